// The axes along which two components may be parted. On each, a row is at 0 when it is like the one, and at 1 when it is like the other.
import { doublesOf, entriesAt, selectQuantile, sum } from '../../common/arrays';
import {
  addMultiple,
  combined,
  dot,
  leastSquares,
  minus,
  solveSpread,
  spreadOf,
  type Column,
  type Spread,
} from '../maths/weighted';
import type { Component, Members } from './members';

export type Pair = readonly [Component, Component];

/** A component's range leaves out this share of its rows at each end. */
const STRAGGLERS = 0.02;

/** Between their covariates. Rows that are heaped on one value were rounded to it, or share its source. Beside a line, that parts nothing. */
export function covariateAxis(members: Members, pair: Pair): Column {
  return covariateDiscriminant(members, 'dithered', unheaped(members, pair), pair);
}

function unheaped({ covariates, responses }: Members, pair: Pair): readonly number[] {
  return covariates.filter((column) => responses.length === 0 || !pair.some(({ heaps }) => heaps.includes(column)));
}

function covariateDiscriminant(
  members: Members,
  kind: keyof Component['spreads'],
  chosen: readonly number[],
  pair: Pair,
): Column {
  const places = chosen.map((column) => members.covariates.indexOf(column));
  const spreads = pair.map(({ spreads: { [kind]: own } }) => ({
    mean: places.map((i) => own.mean[i]),
    covariance: places.map((i) => places.map((j) => own.covariance[i][j])),
  }));
  const columns = chosen.map((column) => members[kind][column]);
  return discriminant(columns, spreads, pair[0].core.length);
}

/**
 * Between their centres. A response is taken as its residual from one line through both,
 * so that neither a curve nor the step from one dose to the next makes a valley.
 */
export function centreAxis(members: Members, pair: Pair): Column {
  const design = [...new Set(pair.flatMap((component) => component.design))];
  const { columns, dithered, responses } = members;
  const regressors = design.map((column) => columns[column]);
  const weights = totalCore(pair);
  const residuals = responses.map((column) => {
    const line = combined(regressors, leastSquares(regressors, columns[column], weights), weights.length);
    return minus(dithered[column], line);
  });
  const all = [...unheaped(members, pair).map((column) => dithered[column]), ...residuals];
  const spreads = pair.map(({ core }) => spreadOf(all, core));
  return discriminant(all, spreads, weights.length);
}

/** Per response, from one line to the other. A row has no place on it unless both components have rows where it is. */
export function lineAxes(members: Members, pair: Pair): Column[] {
  const { dithered, covariates, responses } = members;
  const places = covariateDiscriminant(members, 'columns', covariates, pair);
  const ranges = pair.map(({ rows }) => {
    const own = entriesAt(places, rows).slice();
    return [STRAGGLERS, 1 - STRAGGLERS].map((share) => selectQuantile(own, share));
  });
  const [low, high] = [Math.max(ranges[0][0], ranges[1][0]), Math.min(ranges[0][1], ranges[1][1])];
  const isCommon = (row: number): boolean => Number.isNaN(places[row]) || (places[row] >= low && places[row] <= high);
  return responses.map((column, response) => {
    const [from, to] = pair.map(({ fitted }) => fitted[response]);
    return doublesOf(dithered[column], (value, row) =>
      isCommon(row) ? (value - from[row]) / (to[row] - from[row]) : NaN,
    );
  });
}

/**
 * A subject's place is that of all its rows: between the lines by least squares, and between the covariates their mean.
 * Its first row has it, and the others have none.
 */
export function subjectAxes(members: Members, pair: Pair): Column[] {
  const { components, dithered, responses, subjects = [], sharesCovariates } = members;
  const typical = totalCore(components);
  const placesOf = (values: Column, from: Column, to: Column): Column => {
    const places = values.map(() => NaN);
    for (const rows of subjects) {
      const along = (own: Column): number =>
        sum(rows.map((row) => typical[row] * (own[row] - from[row]) * (to[row] - from[row])));
      places[rows[0]] = along(values) / along(to);
    }
    return places;
  };
  const lines = responses.map((column, at) => placesOf(dithered[column], pair[0].fitted[at], pair[1].fitted[at]));
  if (sharesCovariates) return lines;
  const [zeros, ones] = [0, 1].map((end) => typical.map(() => end));
  return [...lines, placesOf(covariateDiscriminant(members, 'dithered', members.covariates, pair), zeros, ones)];
}

/** Per row, the chance that it is a typical row of any of these. */
function totalCore(components: readonly Component[]): Column {
  const total = new Float64Array(components[0].core.length);
  for (const { core } of components) addMultiple(total, 1, core);
  return total;
}

/** Fisher's. It is NaN where the two have one centre. */
function discriminant(columns: readonly Column[], [one, other]: readonly Spread[], rows: number): Column {
  const difference = other.mean.map((value, column) => value - one.mean[column]);
  const pooled = one.covariance.map((row, i) => row.map((value, j) => value + other.covariance[i][j]));
  const direction = solveSpread(pooled, difference);
  const slopes = direction.map((slope) => slope / dot(direction, difference));
  return combined(columns, [columns.length > 0 ? -dot(slopes, one.mean) : NaN, ...slopes], rows);
}
