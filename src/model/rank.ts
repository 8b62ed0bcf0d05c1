// Finds columns that are linear functions of others.
import { Matrix, QrDecomposition } from 'ml-matrix';
import { indices, positionsWhere, spread } from './arrays';
import { cell, type Dataset } from './dataset';
import { stepOf } from './floor';

export interface Dependence {
  readonly column: number;
  readonly on: readonly number[];
}

const FIRST_LOOK_ROWS = 500;
/** A predictor with less than this share of the largest effect is not named. */
const NEGLIGIBLE_EFFECT = 1e-2;

/** The first of the leading `columns` that earlier ones explain to within its own rounding. */
export function firstDependence(data: Dataset, columns: number): Dependence | undefined {
  const gross = new Set(data.grossRows);
  const rows = positionsWhere(data.rows, (row) => !gross.has(row));
  const sample = spread(rows, FIRST_LOOK_ROWS);
  for (let column = 1; column < columns; column++) {
    const dependence = dependenceOf(data, column, sample, rows);
    if (dependence) return dependence;
  }
  return undefined;
}

/** Solves on the sample, then checks the solution against all the rows. */
function dependenceOf(
  data: Dataset,
  column: number,
  sample: readonly number[],
  rows: readonly number[],
): Dependence | undefined {
  if (sample.length <= column + 1) return undefined;
  const design = (row: number): number[] => [1, ...indices(column).map((predictor) => cell(data, row, predictor))];
  const decomposition = new QrDecomposition(sample.map(design));
  if (!decomposition.isFullRank()) return undefined;
  const [intercept, ...slopes] = decomposition
    .solve(Matrix.columnVector(sample.map((row) => cell(data, row, column))))
    .to1DArray();

  // Rounding cannot move a value by more than half a step.
  const limit = Math.min(0.75 * stepOf(data.floors[column]), NEGLIGIBLE_EFFECT);
  const residual = (row: number): number =>
    slopes.reduce(
      (rest, slope, predictor) => rest - slope * cell(data, row, predictor),
      cell(data, row, column) - intercept,
    );
  if (!rows.every((row) => Math.abs(residual(row)) <= limit)) return undefined;
  const largest = Math.max(...slopes.map(Math.abs));
  const on = positionsWhere(column, (predictor) => Math.abs(slopes[predictor]) > NEGLIGIBLE_EFFECT * largest);
  return on.length > 0 ? { column, on } : undefined;
}
