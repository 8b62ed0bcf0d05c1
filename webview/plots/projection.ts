// A fit in two dimensions: where each row goes, and each group's line or ellipse.
import { responseDeviations } from '../../src/analysis/report/explain';
import type { Labelled } from '../../src/analysis/report/labelled';
import { indices, positionsWhere, sum, tabulate } from '../../src/common/arrays';
import { subjectMeansOf } from '../../src/fitting/fitted/line-columns';
import { levelAt } from '../../src/fitting/fitted/subject-levels';
import { curveAt, curveTermsOf, termsAt, termsOf, termValues } from '../../src/fitting/frame/frame';
import { transformed } from '../../src/model/data/transforms';
import { distributionOf } from '../../src/model/distributions/list';
import { LEVERAGE, OUTLYING } from '../../src/model/labels/labels';
import { halfWidth95 } from '../../src/model/maths/student';
import { columnAxis, groupSpans, momentsOf, predictorAxis, typicalRows } from './axes';
import type { Point } from './pen';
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
  readonly outline: readonly Point[];
}

/** The radius that holds 95% of a standard normal in two dimensions. */
const RADIUS_95 = Math.sqrt(-2 * Math.log(0.05));
const ELLIPSE_POINTS = 64;
const CURVE_STEPS = 48;

/** Finding what a row's gaps would be is slow, so with more such rows than this they are left out of an adjusted plot. */
const MOST_FILLED_ROWS = 3000;

const SAMPLED_ROWS = 1000;

/** Among the covariates, and among the responses if there are any. */
export interface PlottedColumns {
  readonly x: number;
  readonly y: number;
  readonly adjusted?: boolean;
}

export function project(labelled: Labelled, { x, y, adjusted = false }: PlottedColumns): Projection {
  return labelled.subject.responses.length > 0
    ? projectRegression(labelled, x, y, adjusted)
    : projectClusters(labelled, x, y);
}

/** The slopes that a plot against one covariate cannot show: all that there are, but for its own and those of its curve. */
export function otherTerms({ subject, model }: Labelled, covariate: number): number[] {
  const owners = [...indices(subject.covariates.length), ...curveTermsOf(subject).map((term) => term.covariate)];
  return positionsWhere(
    subject.covariates.length + termsOf(subject).length,
    (term) => owners[term] !== covariate && !model.withoutSlope?.includes(term),
  );
}

/**
 * Points stand where the file has them. Along a group's line, what the other terms add follows its regression on x within
 * the group. With `adjusted`, it stays at its mean instead, and each row is moved to match: a partial residual.
 */
function projectRegression(labelled: Labelled, covariate: number, response: number, adjusted: boolean): Projection {
  const { subject, model, rows } = labelled;
  const y = columnAxis(labelled, subject.covariates.length + response);
  if (subject.covariates.length === 0) return { x: predictorAxis(labelled), y, shapes: [] };
  const x = columnAxis(labelled, covariate);
  const addedAt = otherTermsAt(labelled, covariate, response);
  const added = typicalRows(labelled, SAMPLED_ROWS).map((own) =>
    momentsOf(own.map((row) => [x.values[row], addedAt(row)])),
  );
  const [over, reach] = [LEVERAGE, LEVERAGE | OUTLYING].map((kinds) => groupSpans(labelled, x.values, kinds));
  const link = distributionOf(model)?.link;
  const inverseLink = link?.mean ?? Number;
  const curveTerms = curveTermsOf(subject);
  const lines = model.groups.map(({ responses: { coefficients, covariance } }, group): Line => {
    const [intercept, ...slopes] = coefficients.map((row) => row[response]);
    const { xx, xy, yy, ...means } = added[group];
    // Subjects that lie further along may lie higher, which is no part of any subject's line.
    const drift = adjusted || xx === 0 || subject.subjectColumn?.hasLevels ? 0 : xy / xx;
    const bend = (value: number): number =>
      sum(
        curveTerms.map((term, index) =>
          term.covariate === covariate ? slopes[subject.covariates.length + index] * curveAt(term, value) : 0,
        ),
      );
    return {
      kind: 'line',
      over: over[group],
      reach: reach[group],
      at: (value) =>
        inverseLink(intercept + slopes[covariate] * value + bend(value) + means.y + drift * (value - means.x)),
      halfWidth: link
        ? 0
        : halfWidth95() * Math.sqrt(covariance[response][response] + (adjusted ? 0 : yy - drift * xy)),
    };
  });
  const shapes = lines.map((line) => (line.over.min <= line.over.max ? line : undefined));
  if (!adjusted) return { x, y, shapes };
  const heights = y.values.map((value, row) => value - addedAt(row) + added[rows.groups[row]].y);
  const unfilled = positionsWhere(
    heights.length,
    (row) => Number.isNaN(heights[row]) && !Number.isNaN(x.values[row] + y.values[row]),
  );
  for (const row of unfilled.length > MOST_FILLED_ROWS ? [] : unfilled)
    heights[row] =
      lines[rows.groups[row]].at(x.values[row]) +
      y.values[row] -
      transformed(responseDeviations(labelled, row)[response].expected, y);
  return { x, y: { ...y, isAdjusted: true, values: heights }, shapes };
}

/** What its subject's level, and the terms that a plot cannot show, add to a row's response, in its own group. */
function otherTermsAt(labelled: Labelled, covariate: number, response: number): (row: number) => number {
  const { subject, model, table, rows } = labelled;
  const others = otherTerms(labelled, covariate);
  const columns = subject.covariates.map((_, column) =>
    others.includes(column) ? columnAxis(labelled, column).values : [],
  );
  const means = subjectMeansOf(subject, table, rows);
  return (row) => {
    const [group, terms] = [model.groups[rows.groups[row]], termsAt(subject, table, row)];
    const shareOf = (term: number): number =>
      group.responses.coefficients[1 + term][response] * (columns[term]?.[row] ?? terms[term - columns.length]);
    return (means ? levelAt(means, group, response, row) : 0) + sum(others.map(shareOf));
  };
}

/** With no response: two of the columns, or the only one against the line number. */
function projectClusters(labelled: Labelled, first: number, second: number): Projection {
  const { subject, model, table } = labelled;
  const [terms, termColumns] = [termsOf(subject), termValues(subject, table)];
  const axis = (column: number): Axis => {
    const own = columnAxis(labelled, column);
    if (terms.length === 0) return own;
    const values = own.values.slice();
    terms.forEach(({ effects, centre }, term) =>
      termColumns[term].forEach((value, row) => (values[row] -= effects[column] * (value - centre))),
    );
    return { ...own, values, isAdjusted: true };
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

/** Points along a group's line (0), or along an edge of its band (1 or -1), as far as `within` reaches. */
export function pathOf({ over, at, halfWidth }: Line, within: Range, edge: number = 0): Point[] {
  const [from, to] = [Math.max(over.min, within.min), Math.min(over.max, within.max)];
  const steps = from > to ? [] : tabulate(CURVE_STEPS + 1, (step) => from + ((to - from) * step) / CURVE_STEPS);
  return steps.map((x) => [x, at(x) + edge * halfWidth]);
}

export function outlineOf(shape: Line | Ellipse, within: Range): readonly Point[] {
  return shape.kind === 'ellipse' ? [...shape.outline, shape.outline[0]] : pathOf(shape, within);
}
