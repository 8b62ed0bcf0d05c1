// One row under several models at once. Their log densities are averaged, so that no single k decides.
import { mapped, positionsWhere } from '../../common/arrays';
import type { CellScale } from '../../fitting/frame/frame';
import { standardise } from '../../model/data/scaling';
import { isImpossible, stretchAt, transformed, untransformed } from '../../model/data/transforms';
import { SLIPS } from '../slips/list';
import type { Origin, Slip, WrittenValue } from '../slips/slip';
import type { JointModel } from './components';
import { logForecast, spanOf, type Forecast } from './forecast';
import { RowDensity } from './row-density';

/** Each array has an entry per modelled column. */
export interface RowCells {
  /** In the file's units, with NaN for a gap. */
  readonly values: Float64Array;
  /** What the row's predictors add, on the column's scale. */
  readonly shifts: Float64Array;
  /** The row of the dataset, with its fixed columns. */
  readonly standardised: Float64Array;
  readonly knownGroup: number;
}

/** How much likelier a cell is as a mistake than as the models say. */
export interface Weighed {
  readonly cell: number;
  readonly logRatio: number;
  /** The slips that could explain it, each with its share of the mistake's density. */
  readonly origins: readonly WeighedOrigin[];
}

export interface WeighedOrigin {
  readonly slip: Slip;
  readonly origin: Origin;
  share: number;
}

/** A cell whose density given the others is above this is too ordinary for any slip to matter. */
const ORDINARY_LOG_DENSITY = Math.log(0.1);
/** A value from anywhere has a Cauchy distribution of this scale. */
const ANYWHERE_SCALE = 8;
/** The shares of the mistakes that no slip explains: a value that would suit another row, and one from anywhere. */
const UNEXPLAINED = { anotherRow: 0.15, anywhere: 0.35 };
/** A value that the column's transform cannot take has no density. It is always listed, but it may be a true 0. */
const IMPOSSIBLE_LOG_RATIO = 16;

export class RowTrial {
  /** The cells that are in. */
  cells: number[] = [];
  private readonly densities: RowDensity[];
  private readonly modelled: readonly number[];
  private row!: RowCells;

  constructor(
    models: readonly JointModel[],
    readonly scales: readonly CellScale[],
  ) {
    this.densities = mapped(models, (model) => new RowDensity(model));
    this.modelled = models[0].modelled;
  }

  load(row: RowCells, without: readonly number[] = []): this {
    this.row = row;
    this.cells = positionsWhere(row.values.length, (cell) => !Number.isNaN(row.values[cell]));
    for (const density of this.densities) density.load(row.standardised, row.knownGroup);
    for (const cell of without) this.leaveOut(cell);
    return this;
  }

  leaveOut(cell: number): void {
    this.cells = this.cells.filter((other) => other !== cell);
    for (const density of this.densities) density.leaveOut(cell);
  }

  logDensity(): number {
    let total = 0;
    for (const density of this.densities) total += density.logDensity();
    return total / this.densities.length;
  }

  forecast(cell: number): Forecast {
    return mapped(this.densities, (density) => density.partsOf(cell));
  }

  /** The likeliest mistake first. */
  weighAll(): Weighed[] {
    const whole = this.logDensity();
    // Nothing can be said of the other cells while such a one is in.
    const impossible = this.cells.filter((cell) => this.isImpossible(cell));
    return mapped(impossible.length > 0 ? impossible : this.cells, (cell) => this.weigh(cell, whole)).sort(
      (left, right) => right.logRatio - left.logRatio,
    );
  }

  /** A slip makes the value as likely as the one that was meant, so it counts when that one fits. */
  weigh(cell: number, whole: number = this.logDensity()): Weighed {
    let logDensity = whole;
    for (const density of this.densities) logDensity -= density.logDensityWithout(cell) / this.densities.length;
    const own = this.standardised(cell);
    let total =
      (UNEXPLAINED.anotherRow * Math.exp(-(own ** 2) / 2)) / Math.sqrt(2 * Math.PI) +
      UNEXPLAINED.anywhere / (Math.PI * ANYWHERE_SCALE * (1 + (own / ANYWHERE_SCALE) ** 2));
    const origins: WeighedOrigin[] = [];
    if (logDensity < ORDINARY_LOG_DENSITY && !this.scales[cell].isDate && !this.scales[cell].isDuration) {
      const [written, forecast] = [this.written(cell), this.forecast(cell)];
      const reach = Math.max(...spanOf(forecast).map((end) => Math.abs(this.fileValue(cell, end))));
      for (const slip of SLIPS) {
        total += slip.erasure?.(written) ?? 0;
        for (const origin of (written.value !== 0 && slip.origins?.(written, reach)) || []) {
          const logMeant = logForecast(forecast, this.standardOf(cell, origin.meant));
          if (logMeant === -Infinity) continue;
          const share = origin.share * (origin.factor ?? 1) * this.stretch(cell, origin.meant) * Math.exp(logMeant);
          origins.push({ slip, origin, share });
          total += share;
        }
      }
    }
    for (const each of origins) each.share /= total;
    const logRatio = this.isImpossible(cell) ? IMPOSSIBLE_LOG_RATIO : Math.log(total) - logDensity;
    return { cell, logRatio, origins };
  }

  written(cell: number): WrittenValue {
    const { decimals, hasZeros } = this.scales[cell];
    return { value: this.row.values[cell], decimals, hasZeros };
  }

  isImpossible(cell: number): boolean {
    return isImpossible(this.row.values[cell], this.scales[cell]);
  }

  standardised(cell: number): number {
    return this.row.standardised[this.modelled[cell]];
  }

  /** What another value of the file would be in this cell. */
  standardOf(cell: number, value: number): number {
    return standardise(transformed(value, this.scales[cell]) - this.row.shifts[cell], this.scales[cell]);
  }

  fileValue(cell: number, standardised: number): number {
    const scale = this.scales[cell];
    return untransformed(scale.centre + scale.scale * standardised + this.row.shifts[cell], scale);
  }

  /** How much more the column's transform stretches another value than the cell's own. */
  stretch(cell: number, value: number): number {
    const scale = this.scales[cell];
    const ratio = stretchAt(value, scale, scale.scale ** 2) / stretchAt(this.row.values[cell], scale, scale.scale ** 2);
    return ratio > 0 && ratio < Infinity ? ratio : 1;
  }

  /** The row, had two of its cells changed places. */
  swapped(first: number, second: number): RowCells {
    const { values, shifts, knownGroup } = this.row;
    const standardised = this.row.standardised.slice();
    standardised[this.modelled[first]] = this.standardOf(first, values[second]);
    standardised[this.modelled[second]] = this.standardOf(second, values[first]);
    return { values: values.with(first, values[second]).with(second, values[first]), shifts, standardised, knownGroup };
  }
}
