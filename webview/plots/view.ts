// Which part of the plane a plot shows, and which of its rows.
import type { Labelled } from '../../src/analysis/report/labelled';
import { ofEachGroup, weightsOf } from '../../src/analysis/report/row-sample';
import { doublesOf, quantileOfSorted, spread, tabulate } from '../../src/common/arrays';
import { sampleRows } from '../../src/model/data/sample';
import type { Transformation } from '../../src/model/data/transforms';

/** Its values are transformed, and its ticks are in the file's units. */
export interface Axis extends Transformation {
  readonly title: string;
  readonly isDate?: boolean;
  /** The effects of other columns are taken out. */
  readonly isAdjusted?: boolean;
  /** What the values 0, 1, 2… stand for. */
  readonly levels?: readonly string[];
  /** Per row. NaN for a row that cannot be drawn. */
  readonly values: ArrayLike<number>;
  /** No value up to this one counts as remote. */
  readonly leastReach?: number;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface View {
  readonly x: Range;
  readonly y: Range;
}

export interface Thinned {
  readonly rows: readonly number[];
  /** Thinned alike. */
  readonly outOfView: readonly number[];
  /** Of the table's rows, which may be more than those at hand: how many are in view, and beyond it. */
  readonly counts: { readonly inView: number; readonly outOfView: number };
}

const TAIL = 0.05;
/** The first view reaches at most this many widths of the bulk beyond it. */
const REACH = 3;
/** An atypical row widens it by at most this share, on each side. */
const NEARBY = 0.75;
const PADDING = 0.05;
/** A long table's rows take much of a frame to go through, which leaves less of it for the points. */
const MOST_POINTS = { short: 2000, long: 1000 };
const LONG_TABLE = 20_000;

/** All the values. */
export function wholeRange({ values }: Axis): Range {
  return padded(spanOf(values, () => true));
}

/** All but those that would squeeze the rest flat. Given `labels`, an atypical row is taken in only if it is near the others. */
export function firstRange({ values, leastReach = -Infinity }: Axis, labels?: Uint8Array): Range {
  const bulk = reachOfBulk(values);
  const reach = { min: bulk.min, max: Math.max(bulk.max, leastReach) };
  const core = spanOf(values, (row) => !labels?.[row] && contains(reach, values[row]));
  const margin = NEARBY * (core.max - core.min);
  const near = labels && margin > 0 ? { min: core.min - margin, max: core.max + margin } : reach;
  return padded(spanOf(values, (row) => contains(near, values[row])));
}

/** The range of the finite values of some rows. With none, it is inside out. */
function spanOf(values: ArrayLike<number>, counts: (row: number) => boolean): Range {
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row]) || !counts(row)) continue;
    min = Math.min(min, values[row]);
    max = Math.max(max, values[row]);
  }
  return { min, max };
}

function padded({ min, max }: Range): Range {
  if (min > max) return { min: 0, max: 1 };
  const padding = PADDING * (max - min || Math.abs(max) || 1);
  return { min: min - padding, max: max + padding };
}

/** A value beyond the range stands just inside its edge. */
export function atEdge({ min, max }: Range, value: number): number {
  const inset = (PADDING / 2) * (max - min);
  return value < min ? min + inset : value > max ? max - inset : value;
}

/** How far a value lies outside a range, in its widths. It is negative within. */
export function beyond({ min, max }: Range, value: number): number {
  return Math.max(min - value, value - max) / (max - min);
}

function reachOfBulk(values: ArrayLike<number>): Range {
  const sample = doublesOf(sampleRows([values]), (row) => values[row]).filter(Number.isFinite);
  const tail = Math.max(TAIL, 1 / Math.max(4, sample.length - 1));
  const [low, high] = [quantileOfSorted(sample, tail), quantileOfSorted(sample, 1 - tail)];
  return high > low
    ? { min: low - REACH * (high - low), max: high + REACH * (high - low) }
    : { min: -Infinity, max: Infinity };
}

export function contains({ min, max }: Range, value: number): boolean {
  return value >= min && value <= max;
}

/** As many of the rows in view as can be drawn quickly. Every group is kept, and atypical rows have the share that they have in the table. */
export function thin(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  labelled: Pick<Labelled, 'model' | 'rows'>,
  view: View,
): Thinned {
  const [{ rows }, weights] = [labelled, weightsOf(labelled)];
  const [inView, outOfView] = tabulate(2, (): number[][] => [[], []]);
  for (let row = 0; row < rows.labels.length; row++) {
    const kind = rows.labels[row] === 0 ? 0 : 1;
    if (contains(view.x, x[row]) && contains(view.y, y[row])) inView[kind].push(row);
    else if (!Number.isNaN(x[row] + y[row])) outOfView[kind].push(row);
  }
  const count = ([typical, atypical]: number[][]): number =>
    Math.round(weights[0] * typical.length + weights[1] * atypical.length);
  const points = MOST_POINTS[rows.labels.length > LONG_TABLE ? 'long' : 'short'];
  const share = Math.min(points / count(inView), 1 / Math.max(...weights));
  const kept = (own: number[], kind: number): number[] => spread(own, share * weights[kind] * own.length);
  return {
    rows: [...ofEachGroup(inView[0], rows, share * weights[0]), ...kept(inView[1], 1)],
    outOfView: outOfView.flatMap(kept),
    counts: { inView: count(inView), outOfView: count(outOfView) },
  };
}
