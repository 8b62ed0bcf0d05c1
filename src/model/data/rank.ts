// Finds columns that are linear functions of others.
import { QrDecomposition } from 'ml-matrix';
import { positionsWhere, sum, tabulate } from '../../common/arrays';
import { cell, isComplete, selectRows, type Dataset } from './dataset';
import { stepOf } from './rounding';
import { SAMPLE_ROWS, sampleDatasetRows } from './sample';

export interface Dependence {
  readonly column: number;
  readonly on: readonly number[];
}

/** A predictor with less than this share of the largest effect is not named. */
const NEGLIGIBLE_EFFECT = 1e-2;

/** Rounding moves a value by half a step at most, and the slopes that are found here add a little to that. */
const STEPS_ALLOWED = 0.75;
/** A column that the others leave this much of, in units of its spread, is no function of theirs, however coarse they are. */
const LARGEST_RESIDUAL = { own: 0.01, all: 0.05 };

/** Whose rounding a computed column may be off by: its own, or that of all the columns in its formula. */
export type Slack = keyof typeof LARGEST_RESIDUAL;

/** The first column that earlier ones explain. `slacks` has an entry per column, and one without is not examined. */
export function firstDependence(data: Dataset, slacks: readonly (Slack | undefined)[]): Dependence | undefined {
  const gross = new Set(data.grossRows);
  const rows = positionsWhere(data.rows, (row) => !gross.has(row));
  const complete = data.hasGaps ? rows.filter((row) => isComplete(data, row)) : rows;
  const sample = sampleDatasetRows(selectRows(data, complete), SAMPLE_ROWS / 2).map((at) => complete[at]);
  // A few complete rows can follow a formula by chance.
  const columns = Math.min(slacks.findLastIndex(Boolean) + 1, Math.ceil(sample.length / (data.hasGaps ? 2 : 1)) - 1);
  if (columns < 2) return undefined;
  const design = sample.map((row) => [1, ...tabulate(columns, (column) => cell(data, row, column))]);
  const triangle = new QrDecomposition(design).upperTriangularMatrix.to2DArray();
  for (let column = 1; column < columns && triangle[column][column] !== 0; column++) {
    const slack = slacks[column];
    const dependence = slack && dependenceOf(data, column, slack, regression(triangle, column + 1), rows);
    if (dependence) return dependence;
  }
  return undefined;
}

/** The coefficients of one column of a design on those before it, from the triangle of its QR decomposition. */
function regression(triangle: readonly number[][], target: number): number[] {
  const coefficients = tabulate(target, (index) => triangle[index][target]);
  for (let i = target - 1; i >= 0; i--) {
    for (let j = i + 1; j < target; j++) coefficients[i] -= triangle[i][j] * coefficients[j];
    coefficients[i] /= triangle[i][i];
  }
  return coefficients;
}

/** Checks a formula that was found on the sample against all the rows. */
function dependenceOf(
  data: Dataset,
  column: number,
  slack: Slack,
  [intercept, ...slopes]: readonly number[],
  rows: readonly number[],
): Dependence | undefined {
  const inherited = slopes.map((slope, predictor) => Math.abs(slope) * stepOf(data.floors[predictor]));
  const steps = stepOf(data.floors[column]) + (slack === 'all' ? sum(inherited) : 0);
  const limit = Math.min(STEPS_ALLOWED * steps, LARGEST_RESIDUAL[slack]);
  const largest = Math.max(...slopes.map(Math.abs));
  const on = positionsWhere(column, (predictor) => Math.abs(slopes[predictor]) > NEGLIGIBLE_EFFECT * largest);
  const term = (row: number, predictor: number): number =>
    on.includes(predictor) ? cell(data, row, predictor) : cell(data, row, predictor) || 0;
  // It is NaN for a row that lacks a cell of the formula.
  const residual = (row: number): number =>
    slopes.reduce((rest, slope, predictor) => rest - slope * term(row, predictor), cell(data, row, column) - intercept);
  return on.length > 0 && !rows.some((row) => Math.abs(residual(row)) > limit) ? { column, on } : undefined;
}
