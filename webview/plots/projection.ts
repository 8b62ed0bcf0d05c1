// A fit in two dimensions: where each row goes, and each group's line or ellipse.
import type { Labelled } from '../../src/analysis/report/labelled';
import type { GroupReport } from '../../src/analysis/report/report';
import { indices, sum, tabulate } from '../../src/common/arrays';
import { LABELS, type Label } from '../../src/model/labels/labels';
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
  const [x, y] = [table.columns[covariate], table.columns[subject.covariates.length + response]];
  const others = indices(subject.covariates.length).filter((index) => index !== covariate);
  const slopes = model.groups.map(({ responses }) => responses.coefficients.slice(1).map((row) => row[response]));
  const means = model.groups.map((group, index) => meanCovariates(labelled, group, index));

  const heights = y.values.slice();
  for (const other of adjusted ? others : []) {
    const { values } = table.columns[other];
    for (let row = 0; row < heights.length; row++) {
      const group = rows.groups[row];
      heights[row] -= slopes[group][other] * (values[row] - means[group][other]);
    }
  }
  const reaches = ownRanges(labelled, x.values, ['typical', 'outlier', 'good leverage']);
  const shapes = ownRanges(labelled, x.values, ['typical', 'outlier']).map((over, group): Line | undefined => {
    const { coefficients, covariance } = model.groups[group].responses;
    const intercept =
      coefficients[0][response] + sum(others.map((other) => slopes[group][other] * means[group][other]));
    const halfWidth = halfWidth95() * Math.sqrt(covariance[response][response]);
    return over.min <= over.max
      ? {
          kind: 'line',
          over,
          reach: reaches[group],
          at: (value) => intercept + slopes[group][covariate] * value,
          halfWidth,
        }
      : undefined;
  });
  const title = adjusted && others.length > 0 ? `${y.name}, adjusted` : y.name;
  return { x: { ...x, title: x.name }, y: { title, isDate: y.isDate, values: heights }, shapes };
}

/** With no response: two of the columns, or the only one against the line number. */
export function projectClusters({ model, table }: Labelled, first: number, second: number): Projection {
  const axis = (column: number): Axis => ({ ...table.columns[column], title: table.columns[column].name });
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

/** Fixed covariates have no fitted mean, so that of the group's typical rows stands in. */
function meanCovariates({ subject, table, rows }: Labelled, group: GroupReport, index: number): number[] {
  if (group.covariates.mean.length > 0) return group.covariates.mean;
  return subject.covariates.map((_, column) => {
    const own = table.columns[column].values.filter(
      (_value, row) => rows.groups[row] === index && rows.labels[row] === 0,
    );
    return sum(own) / Math.max(1, own.length);
  });
}

/** Per group, the range of its rows of some kinds. */
function ownRanges({ model, rows }: Labelled, values: Float64Array, kinds: readonly Label[]): Range[] {
  const counts = LABELS.map((label) => kinds.includes(label));
  const ranges = model.groups.map(() => ({ min: Infinity, max: -Infinity }));
  for (let row = 0; row < values.length; row++) {
    if (!counts[rows.labels[row]]) continue;
    const range = ranges[rows.groups[row]];
    range.min = Math.min(range.min, values[row]);
    range.max = Math.max(range.max, values[row]);
  }
  return ranges;
}
