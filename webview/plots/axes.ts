// A table's columns as the axes of a plot.
import type { Labelled } from '../../src/analysis/report/labelled';
import { sum, tabulate } from '../../src/common/arrays';
import { remembered } from '../../src/common/remembered';
import { shorten } from '../../src/common/words';
import { BLANK, compareLevels } from '../../src/fitting/columns/predictors';
import { quantilesOf } from '../../src/fitting/fitted/group-lines';
import { isImpossible, transformed } from '../../src/model/data/transforms';
import { distributionOf } from '../../src/model/distributions/list';
import { seededRandom } from '../../src/model/maths/random';
import type { Point } from './pen';
import type { Axis, Range } from './view';

export type ColumnAxis = Axis & { readonly values: Float64Array };

const JITTER = { count: 0.5, answer: 0.1 };

const axesOfTable = remembered<Labelled['table'], ColumnAxis[]>(() => []);

/** One of the fitted columns, on its own scale. Every model shares its values, so they must not be changed. */
export function columnAxis(labelled: Labelled, column: number): ColumnAxis {
  const axisOf = labelled.subject.columns[column].distribution ? jitteredAxis : scaledAxis;
  return (axesOfTable(labelled.table)[column] ??= axisOf(labelled, column));
}

function scaledAxis({ subject, table }: Labelled, column: number): ColumnAxis {
  const { name, isDate, transform, shift } = subject.columns[column];
  const onScale = (value: number): number =>
    isImpossible(value, { transform, shift }) ? NaN : transformed(value, { transform, shift });
  return { title: name, isDate, transform, shift, values: table.columns[column].values.map(onScale) };
}

/** Whole numbers would hide one another. A count is shown per unit of its exposure. */
function jitteredAxis({ subject: { columns, offset }, table }: Labelled, column: number): ColumnAxis {
  const [{ name, answers }, isCount] = [columns[column], distributionOf(columns[column])?.isCount];
  const [random, width] = [seededRandom(0), isCount ? JITTER.count : JITTER.answer];
  const [exposures, unit] = [table.exposures, table.exposures ? quantilesOf(table.exposures, [0.5])[0] : 1];
  return {
    title: isCount ? name + (offset ? ` per ${offset.name}` : '') : `Probability that ${name} is ${answers?.[1] ?? 1}`,
    values: table.columns[column].values.map(
      (value, row) => value / (exposures?.[row] ?? 1) + (width * (random() - 0.5)) / unit,
    ),
    leastReach: isCount ? undefined : 1 + width,
  };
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
  const sizes = new Int32Array(model.k);
  for (let row = 0; row < groups.length; row++) if (labels[row] === 0) sizes[groups[row]]++;
  const [members, seen] = [tabulate(model.k, (): number[] => []), new Int32Array(model.k)];
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    if (labels[row] === 0 && seen[group]++ * count >= members[group].length * sizes[group]) members[group].push(row);
  }
  return members;
}

/** Per group, the range of its finite values, but for the rows whose label has all these bits. With none, it is inside out. */
export function groupSpans(
  { model, rows: { groups, labels } }: Labelled,
  values: Float64Array,
  kinds: number,
): Range[] {
  const [least, greatest] = [Infinity, -Infinity].map((start) => new Float64Array(model.k).fill(start));
  for (let row = 0; row < groups.length; row++) {
    if ((labels[row] & kinds) === kinds || !Number.isFinite(values[row])) continue;
    if (values[row] < least[groups[row]]) least[groups[row]] = values[row];
    if (values[row] > greatest[groups[row]]) greatest[groups[row]] = values[row];
  }
  return tabulate(model.k, (group) => ({ min: least[group], max: greatest[group] }));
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
