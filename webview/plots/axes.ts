// A table's columns as the axes of a plot.
import type { Labelled } from '../../src/analysis/report/labelled';
import { spread, sum, tabulate } from '../../src/common/arrays';
import { shorten } from '../../src/common/words';
import { BLANK, compareLevels } from '../../src/fitting/columns/predictors';
import { isImpossible, transformed } from '../../src/model/data/transforms';
import type { Point } from './pen';
import type { Axis } from './view';

export type ColumnAxis = Axis & { readonly values: Float64Array };

const axesOfTable = new WeakMap<Labelled['table'], ColumnAxis[]>();

/** One of the fitted columns, on its own scale. Every model shares its values, so they must not be changed. */
export function columnAxis({ subject, table }: Labelled, column: number): ColumnAxis {
  const axes = axesOfTable.get(table) ?? [];
  axesOfTable.set(table, axes);
  const { name, isDate, transform, shift } = subject.columns[column];
  const onScale = (value: number): number =>
    isImpossible(value, { transform, shift }) ? NaN : transformed(value, { transform, shift });
  return (axes[column] ??= {
    title: name,
    isDate,
    transform,
    shift,
    values: table.columns[column].values.map(onScale),
  });
}

/** The first predictor stands in where there is no numeric covariate. */
export function predictorAxis({ subject, table }: Labelled): Axis {
  const [{ name, isDate, baseLevel, terms }] = subject.predictors ?? [];
  if (baseLevel === undefined) return { title: name, isDate, values: table.predictors[0] };
  const own = [baseLevel, ...terms.map(({ level }) => level ?? BLANK)];
  const levels = own.toSorted(compareLevels);
  const values = table.predictors[0].map((cell) => (Number.isNaN(cell) ? NaN : levels.indexOf(own[cell])));
  return { title: name, levels: levels.map((level) => shorten(level || '(blank)', 12)), values };
}

/** Per group, at most `count` of its typical rows. */
export function typicalRows({ model, rows: { groups, labels } }: Labelled, count: number): (readonly number[])[] {
  const members = tabulate(model.k, (): number[] => []);
  for (let row = 0; row < groups.length; row++) if (labels[row] === 0) members[groups[row]].push(row);
  return members.map((own) => spread(own, count));
}

/** The means, variances and covariance of two axes, over the rows that are on both. */
export interface Moments {
  readonly x: number;
  readonly y: number;
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

export function momentsOf(all: readonly Point[]): Moments {
  const points = all.filter(([x, y]) => Number.isFinite(x + y));
  const mean = (term: (point: Point) => number): number => sum(points.map(term)) / Math.max(1, points.length);
  const [x, y] = [mean(([own]) => own), mean(([, own]) => own)];
  return {
    x,
    y,
    xx: mean(([u]) => (u - x) ** 2),
    xy: mean(([u, v]) => (u - x) * (v - y)),
    yy: mean(([, v]) => (v - y) ** 2),
  };
}
