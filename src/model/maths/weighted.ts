// Weighted moments and least squares of columns.
import { innerProduct, solveOrZeros, type Rows } from './matrices';

export type Column = Float64Array;

/** Keeps a column that is constant, or follows from the others, from spoiling a solution. */
const RIDGE = 1e-9;
const NEGLIGIBLE_WEIGHT = 1e-12;

export interface Spread {
  readonly mean: number[];
  readonly covariance: Rows;
}

/** Most rows have no weight to speak of in a mixture's component, so the others are gathered first. */
export function spreadOf(columns: readonly Column[], weights: Column): Spread {
  const [rows, roots] = [new Int32Array(weights.length), new Float64Array(weights.length)];
  const count = gather(weights, rows, roots);
  const total = innerProduct(roots, roots, count);
  const centred = columns.map(() => new Float64Array(count));
  const mean = columns.map((values, column) => centre(values, rows, roots, total, centred[column]));
  const covariance: Rows = columns.map(() => []);
  centred.forEach((values, i) => {
    for (let j = 0; j <= i; j++) covariance[i][j] = covariance[j][i] = innerProduct(values, centred[j]) / total;
  });
  return { mean, covariance };
}

/** Writes down the rows that have weight, and the roots of their weights. It returns how many there are. */
function gather(weights: Column, rows: Int32Array, roots: Column): number {
  let count = 0;
  for (let row = 0; row < weights.length; row++) {
    if (weights[row] < NEGLIGIBLE_WEIGHT) continue;
    roots[count] = Math.sqrt(weights[row]);
    rows[count++] = row;
  }
  return count;
}

/** Writes each gathered row's deviation times its root to `target`, and returns the mean. */
function centre(values: Column, rows: Int32Array, roots: Column, total: number, target: Column): number {
  let mean = 0;
  for (let at = 0; at < target.length; at++) mean += roots[at] * roots[at] * values[rows[at]];
  mean /= total;
  for (let at = 0; at < target.length; at++) target[at] = roots[at] * (values[rows[at]] - mean);
  return mean;
}

/** inverse(covariance) * right, or zeros where that overflows. */
export function solveSpread(covariance: Rows, right: readonly number[]): number[] {
  const ridged = covariance.map((row, i) => row.with(i, row[i] + RIDGE * (1 + row[i])));
  return solveOrZeros(ridged, right);
}

/** The intercept, and then the slopes. */
export function leastSquares(design: readonly Column[], target: Column, weights: Column): number[] {
  const { mean, covariance } = spreadOf([...design, target], weights);
  const count = design.length;
  const ofDesign = covariance.slice(0, count).map((row) => row.slice(0, count));
  const slopes = solveSpread(ofDesign, covariance[count].slice(0, count));
  return [mean[count] - dot(slopes, mean), ...slopes];
}

/** Per row, the intercept and the slopes times the columns. */
export function combined(columns: readonly Column[], [intercept, ...slopes]: readonly number[], rows: number): Column {
  const totals = new Float64Array(rows).fill(intercept);
  columns.forEach((values, column) => slopes[column] !== 0 && addMultiple(totals, slopes[column], values));
  return totals;
}

export function addMultiple(totals: Column, factor: number, values: Column): void {
  for (let row = 0; row < totals.length; row++) totals[row] += factor * values[row];
}

/** Row by row. */
export function minus(values: Column, others: Column): Column {
  const differences = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) differences[row] = values[row] - others[row];
  return differences;
}

/** The standard deviation, in one pass (West, 1979). */
export function scatterOf(values: Column, weights: Column): number {
  let [total, mean, squares] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    if (weights[row] < NEGLIGIBLE_WEIGHT) continue;
    const step = values[row] - mean;
    total += weights[row];
    mean += (step * weights[row]) / total;
    squares += weights[row] * step * (values[row] - mean);
  }
  return Math.sqrt(squares / total);
}

export function dot(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < one.length; index++) total += one[index] * other[index];
  return total;
}
