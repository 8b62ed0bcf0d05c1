// A fit in two dimensions: where each row goes, and each group's line or ellipse.
import { responseDeviations } from '../../src/analysis/report/explain';
import type { Labelled } from '../../src/analysis/report/labelled';
import { indices, maxBy, positionsWhere, sum, tabulate } from '../../src/common/arrays';
import { shorten } from '../../src/common/words';
import { BLANK, compareLevels } from '../../src/fitting/columns/predictors';
import { powerAt, termsOf, termValues } from '../../src/fitting/frame/frame';
import { transformed } from '../../src/model/data/transforms';
import { LABELS, type Label, type Labelling } from '../../src/model/labels/labels';
import { halfWidth95 } from '../../src/model/maths/student';
import type { Axis, Range } from './view';

export interface Projection {
  readonly x: Axis;
  readonly y: Axis;
  /** Per group. Undefined for one that has no rows to draw it over. */
  readonly shapes: readonly (Line | Ellipse | undefined)[];
}

/** The band, `halfWidth` to each side, holds 95% of the group's typical rows. */
export interface Line {
  readonly kind: 'line';
  /** The range of the group's rows without, and with, its good leverage rows. */
  readonly over: Range;
  readonly reach: Range;
  readonly at: (x: number) => number;
  readonly halfWidth: number;
}

/** Holds 95% of the group's typical rows. */
export interface Ellipse {
  readonly kind: 'ellipse';
  readonly outline: readonly (readonly [number, number])[];
}

/** The radius that holds 95% of a standard normal in two dimensions. */
const RADIUS_95 = Math.sqrt(-2 * Math.log(0.05));
const ELLIPSE_POINTS = 64;

/** Finding what a row's gaps would be is slow, so with more such rows than this they are left out of an adjusted plot. */
const MOST_FILLED_ROWS = 3000;

/** One of the fitted columns, on its own scale. */
export function columnAxis({ subject, table }: Labelled, column: number): Axis & { readonly values: Float64Array } {
  const { name, isDate, transform, shift } = subject.columns[column];
  const values = table.columns[column].values.map((value) => transformed(value, subject.columns[column]));
  return { title: name, isDate, transform, shift, values: values.map((value) => (value === -Infinity ? NaN : value)) };
}

/** The slopes that a plot against one covariate cannot show: all that there are, but for its own and those of its powers. */
export function otherTerms({ subject, model }: Labelled, covariate: number): number[] {
  const owners = [...indices(subject.covariates.length), ...(subject.powers ?? []).map((term) => term.covariate)];
  return positionsWhere(
    subject.covariates.length + termsOf(subject).length,
    (term) => owners[term] !== covariate && !model.withoutSlope?.includes(term),
  );
}

/**
 * Each line is drawn with the other covariates at the group's mean. With `adjusted`, each row is moved
 * there too (a partial residual), so that its height above the line is its true residual.
 */
export function projectRegression(
  labelled: Labelled,
  covariate: number,
  response: number,
  adjusted: boolean,
): Projection {
  const { subject, model, table, rows } = labelled;
  const y = columnAxis(labelled, subject.covariates.length + response);
  if (subject.covariates.length === 0) return { x: predictorAxis(labelled), y, shapes: [] };
  const x = columnAxis(labelled, covariate);
  const design = [
    ...subject.covariates.map((_, column) => columnAxis(labelled, column).values),
    ...termValues(subject, table),
  ];
  const powers = (subject.powers ?? [])
    .map((term, index) => ({ ...term, index: subject.covariates.length + index }))
    .filter((term) => term.covariate === covariate);
  const others = otherTerms(labelled, covariate);
  const slopes = model.groups.map(({ responses }) => responses.coefficients.slice(1).map((row) => row[response]));
  const means = model.groups.map(({ covariates: { mean } }, group) =>
    design.map((values, column) => mean[column] ?? typicalMean(values, rows, group)),
  );
  const lines = model.groups.map(({ responses: { coefficients } }, group) => {
    const intercept =
      coefficients[0][response] + sum(others.map((other) => slopes[group][other] * means[group][other]));
    return (value: number): number =>
      intercept +
      slopes[group][covariate] * value +
      sum(powers.map((term) => slopes[group][term.index] * powerAt(term, value)));
  });

  const heights = y.values.slice();
  for (const other of adjusted ? others : []) {
    for (let row = 0; row < heights.length; row++) {
      const group = rows.groups[row];
      heights[row] -= slopes[group][other] * (design[other][row] - means[group][other]);
    }
  }
  const unfilled = positionsWhere(
    heights.length,
    (row) => Number.isNaN(heights[row]) && !Number.isNaN(x.values[row] + y.values[row]),
  );
  for (const row of unfilled.length > MOST_FILLED_ROWS ? [] : unfilled)
    heights[row] =
      lines[rows.groups[row]](x.values[row]) +
      y.values[row] -
      transformed(responseDeviations(labelled, row)[response].expected, y);

  const reaches = ownRanges(labelled, x.values, ['typical', 'outlier', 'good leverage']);
  const shapes = ownRanges(labelled, x.values, ['typical', 'outlier']).map((over, group): Line | undefined => {
    const halfWidth = halfWidth95() * Math.sqrt(model.groups[group].responses.covariance[response][response]);
    return over.min <= over.max
      ? { kind: 'line', over, reach: reaches[group], at: lines[group], halfWidth }
      : undefined;
  });
  return {
    x,
    y: { ...y, isAdjusted: adjusted && others.length > 0, values: heights },
    shapes,
  };
}

/** The first predictor stands in where there is no numeric covariate. */
function predictorAxis({ subject, table }: Labelled): Axis {
  const [{ name, isDate, baseLevel, terms }] = subject.predictors ?? [];
  if (baseLevel === undefined) return { title: name, isDate, values: table.predictors[0] };
  const own = [baseLevel, ...terms.map(({ level }) => level ?? BLANK)];
  const levels = own.toSorted(compareLevels);
  const values = table.predictors[0].map((cell) => (Number.isNaN(cell) ? NaN : levels.indexOf(own[cell])));
  return { title: name, levels: levels.map((level) => shorten(level || '(blank)', 12)), values };
}

/** With no response: two of the columns, or the only one against the line number. */
export function projectClusters(labelled: Labelled, first: number, second: number): Projection {
  const { subject, model, table } = labelled;
  const [terms, termColumns] = [termsOf(subject), termValues(subject, table)];
  const axis = (column: number): Axis => {
    const own = columnAxis(labelled, column);
    terms.forEach(({ effects, centre }, term) =>
      termColumns[term].forEach((value, row) => (own.values[row] -= effects[column] * (value - centre))),
    );
    return { ...own, isAdjusted: terms.length > 0 };
  };
  if (table.columns.length === 1) return { x: { title: 'Line', values: table.lines }, y: axis(0), shapes: [] };
  const shapes = model.groups.map(({ covariates: { mean, covariance } }): Ellipse => {
    const across = Math.sqrt(covariance[first][first]);
    const tilt = covariance[first][second] / across;
    const rest = Math.sqrt(Math.max(0, covariance[second][second] - tilt ** 2));
    const outline = tabulate(ELLIPSE_POINTS, (index) => {
      const [u, v] = [Math.cos, Math.sin].map((wave) => RADIUS_95 * wave((2 * Math.PI * index) / ELLIPSE_POINTS));
      return [mean[first] + across * u, mean[second] + tilt * u + rest * v] as const;
    });
    return { kind: 'ellipse', outline };
  });
  return { x: axis(first), y: axis(second), shapes };
}

/** What is not modelled has no fitted mean, so that of the group's typical rows stands in. */
function typicalMean(values: Float64Array, { groups, labels }: Labelling, group: number): number {
  const own = values.filter((value, row) => groups[row] === group && labels[row] === 0 && !Number.isNaN(value));
  return sum(own) / Math.max(1, own.length);
}

/** Per group, the range of its rows of some kinds. */
function ownRanges({ model, rows }: Labelled, values: Float64Array, kinds: readonly Label[]): Range[] {
  const counts = LABELS.map((label) => kinds.includes(label));
  const ranges = model.groups.map(() => ({ min: Infinity, max: -Infinity }));
  for (let row = 0; row < values.length; row++) {
    if (!counts[rows.labels[row]] || Number.isNaN(values[row])) continue;
    const range = ranges[rows.groups[row]];
    range.min = Math.min(range.min, values[row]);
    range.max = Math.max(range.max, values[row]);
  }
  return ranges;
}

/** The covariate over whose spread the first response moves most, which makes the best first picture. */
export function tellingCovariate({ subject, model }: Labelled): number {
  const pull = (covariate: number): number =>
    sum(
      model.groups.map(
        ({ weight, responses }) => weight * Math.abs(responses.coefficients.at(1 + covariate)?.[0] ?? 0),
      ),
    ) * subject.columns[covariate].scale;
  return maxBy(indices(subject.covariates.length), pull) ?? 0;
}
