// Weighted moments and least squares of columns.
import { solvePositive, type Rows } from './matrices';

type Column = Float64Array;

/** Keeps a column that is constant, or follows from the others, from spoiling a solution. */
const RIDGE = 1e-9;

export interface Spread {
  readonly mean: number[];
  readonly covariance: Rows;
}

export function spreadOf(columns: readonly Column[], weights: Column): Spread {
  const total = dot(weights, new Float64Array(weights.length).fill(1));
  const mean = columns.map((values) => dot(values, weights) / total);
  const centred = columns.map((values, column) => values.map((value) => value - mean[column]));
  const covariance: Rows = columns.map(() => []);
  centred.forEach((values, i) => {
    const weighted = values.map((value, row) => value * weights[row]);
    for (let j = 0; j <= i; j++) covariance[i][j] = covariance[j][i] = dot(weighted, centred[j]) / total;
  });
  return { mean, covariance };
}

/** inverse(covariance) * right, or zeros where that overflows. */
export function solveSpread(covariance: Rows, right: readonly number[]): number[] {
  const ridged = covariance.map((row, i) => row.with(i, row[i] + RIDGE * (1 + row[i])));
  return (
    (right.length > 0 &&
      solvePositive(
        ridged,
        right.map((value) => [value]),
      )?.flat()) ||
    right.map(() => 0)
  );
}

/** The intercept, and then the slopes. */
export function leastSquares(design: readonly Column[], target: Column, weights: Column): number[] {
  const { mean, covariance } = spreadOf([...design, target], weights);
  const count = design.length;
  const slopes = solveSpread(
    covariance.slice(0, count).map((row) => row.slice(0, count)),
    covariance[count].slice(0, count),
  );
  return [mean[count] - dot(slopes, mean), ...slopes];
}

/** Per row, the intercept and the slopes times the columns. */
export function combined(columns: readonly Column[], [intercept, ...slopes]: readonly number[], rows: number): Column {
  const totals = new Float64Array(rows).fill(intercept);
  columns.forEach((values, column) => {
    for (let row = 0; row < rows; row++) totals[row] += slopes[column] * values[row];
  });
  return totals;
}

export function dot(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < one.length; index++) total += one[index] * other[index];
  return total;
}
