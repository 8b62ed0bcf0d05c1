// The axes along which two components may be parted. On each, a row is at 0 when it is like the one, and at 1 when it is like the other.
import { quantileOfSorted, sum, valuesWhere } from '../../common/arrays';
import { combined, dot, leastSquares, solveSpread, spreadOf } from '../maths/weighted';
import type { Column, Component, Members } from './members';

export type Pair = readonly [Component, Component];

/** A component's range leaves out this share of its rows at each end. */
const STRAGGLERS = 0.02;

/** Between their covariates. */
export function covariateAxis({ covariates, dithered }: Members, pair: Pair): Column {
  return discriminant(
    covariates.map((column) => dithered[column]),
    pair,
  );
}

/**
 * Between their centres. A response is taken as its residual from one line through both,
 * so that neither a curve nor the step from one dose to the next makes a valley.
 */
export function centreAxis(members: Members, pair: Pair): Column {
  const design = [...new Set(pair.flatMap((component) => component.design))];
  const { columns, dithered, covariates, responses } = members;
  const [regressors, weights] = [
    design.map((column) => columns[column]),
    pair[0].core.map((z, row) => z + pair[1].core[row]),
  ];
  const residuals = responses.map((column) => {
    const line = combined(regressors, leastSquares(regressors, columns[column], weights), weights.length);
    return line.map((value, row) => dithered[column][row] - value);
  });
  return discriminant([...covariates.map((column) => dithered[column]), ...residuals], pair);
}

/** Per response, from one line to the other. A row has no place on it unless both components have rows where it is. */
export function lineAxes({ columns, dithered, covariates, responses }: Members, pair: Pair): Column[] {
  const places = discriminant(
    covariates.map((column) => columns[column]),
    pair,
  );
  const ranges = pair.map(({ core }) => {
    const own = valuesWhere(places, (_, row) => core[row] > 0.5).sort();
    return [STRAGGLERS, 1 - STRAGGLERS].map((share) => quantileOfSorted(own, share));
  });
  const isCommon = (row: number): boolean =>
    Number.isNaN(places[row]) || ranges.every(([low, high]) => places[row] >= low && places[row] <= high);
  return responses.map((column, response) => {
    const [from, to] = pair.map(({ fitted }) => fitted[response]);
    return dithered[column].map((value, row) => (isCommon(row) ? (value - from[row]) / (to[row] - from[row]) : NaN));
  });
}

/**
 * A subject's place is that of all its rows: between the lines by least squares, and between the covariates their mean.
 * Its first row has it, and the others have none.
 */
export function subjectAxes(members: Members, pair: Pair): Column[] {
  const { components, dithered, responses, subjects = [], sharesCovariates } = members;
  const typical = combined(
    components.map(({ core }) => core),
    [0, ...components.map(() => 1)],
    pair[0].core.length,
  );
  const placesOf = (values: Column, from: Column, to: Column): Column => {
    const places = values.map(() => NaN);
    for (const rows of subjects) {
      const along = (own: Column): number =>
        sum(rows.map((row) => typical[row] * (own[row] - from[row]) * (to[row] - from[row])));
      places[rows[0]] = along(values) / along(to);
    }
    return places;
  };
  const [zeros, ones] = [0, 1].map((end) => typical.map(() => end));
  return [
    ...responses.map((column, response) =>
      placesOf(dithered[column], pair[0].fitted[response], pair[1].fitted[response]),
    ),
    ...(sharesCovariates ? [] : [placesOf(covariateAxis(members, pair), zeros, ones)]),
  ];
}

/** Fisher's. It is NaN where the two have one centre. */
function discriminant(columns: readonly Column[], pair: Pair): Column {
  const [one, other] = pair.map(({ core }) => spreadOf(columns, core));
  const difference = other.mean.map((value, column) => value - one.mean[column]);
  const pooled = one.covariance.map((row, i) => row.map((value, j) => value + other.covariance[i][j]));
  const direction = solveSpread(pooled, difference);
  const slopes = direction.map((slope) => slope / dot(direction, difference));
  return combined(columns, [columns.length > 0 ? -dot(slopes, one.mean) : NaN, ...slopes], pair[0].core.length);
}
