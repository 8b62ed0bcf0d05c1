// How a table's columns bear on one another, from which a line is chosen.
import { firstAtLeast, positionsWhere, selectQuantile, sortedNumbers, sum, valuesWhere } from '../../common/arrays';
import { createDatasetToFit } from '../data/dataset';
import { sampleColumns } from '../data/sample';
import { profileColumn } from '../data/scaling';
import { covarianceOfRoot, identity, solvePositive, type Rows } from '../maths/matrices';
import { fitOneGroup } from './one-group';

/** Keeps the correlations of columns that follow from one another invertible. */
const RIDGE = 1e-6;
/** A column is a copy or a sum when the formula leaves less than this share of its spread. */
const LEFT_BY = { copy: 0.4, sum: 0.03 };

/** Of the columns' ranks, so that neither skew nor typos matter. A gap counts as the middle rank. */
export function rankCorrelations(columns: readonly Float64Array[]): Rows {
  const ranks = sampleColumns(columns).map((values) => {
    const centred = centredRanks(values).map((rank) => rank || 0);
    const length = Math.sqrt(centred.reduce((total, rank) => total + rank * rank, 0)) || 1;
    return centred.map((rank) => rank / length);
  });
  return ranks.map((one, i) =>
    ranks.map((other, j) => (i === j ? 1 : one.reduce((total, rank, row) => total + rank * other[row], 0))),
  );
}

/** From -1 to 1. Ties share a rank, and a gap has none. */
function centredRanks(values: Float64Array): Float64Array {
  const sorted = sortedNumbers(values);
  return values.map((value) =>
    Number.isNaN(value)
      ? NaN
      : (firstAtLeast(sorted, value) + firstAtLeast(sorted, justAbove(value))) / sorted.length - 1,
  );
}

function justAbove(value: number): number {
  return value + Math.abs(value) * 2 * Number.EPSILON + Number.MIN_VALUE;
}

/** The share of one column that some others explain. */
export function explainedShare(correlations: Rows, column: number, by: readonly number[]): number {
  if (by.length === 0) return 0;
  const among = by.map((i) => by.map((j) => correlations[i][j] + (i === j ? RIDGE : 0)));
  const slopes = solvePositive(
    among,
    by.map((other) => [correlations[other][column]]),
  );
  return sum(by.map((other, at) => (slopes?.[at][0] ?? 0) * correlations[other][column]));
}

/**
 * Whether two columns hold much the same numbers: one quantity, measured twice. Beside the distance
 * between groups any two numbers are close, so the columns have to put the rows in much the same order too.
 */
export function isCopy(one: Float64Array, other: Float64Array): boolean {
  const pair = sampleColumns([one, other]);
  const [left, right] = pair.map((values) =>
    valuesWhere(values, (_, row) => !Number.isNaN(pair[0][row] + pair[1][row])),
  );
  return (
    2 * left.length > pair[0].length &&
    usualGap(left, right) < LEFT_BY.copy * profileColumn(pair[0]).scale &&
    usualGap(centredRanks(left), centredRanks(right)) < LEFT_BY.copy
  );
}

/** Three quarters of the rows are nearer than this. Between the centred ranks of unrelated columns it is 1. */
function usualGap(one: Float64Array, other: Float64Array): number {
  return selectQuantile(
    one.map((value, row) => Math.abs(value - other[row])),
    0.75,
  );
}

/** The columns that are, in most rows, the sum or the mean of some others. */
export function sumsAmong(columns: readonly Float64Array[]): number[] {
  if (columns.length <= 2) return [];
  const sample = sampleColumns(columns);
  const profiles = sample.map((values) => profileColumn(values));
  const data = sample[0].length > 2 * columns.length && createDatasetToFit(sample, profiles);
  const root = data ? fitOneGroup(data, 0)?.block.root : undefined;
  const precision = root && solvePositive(covarianceOfRoot(root), identity(columns.length));
  if (!precision) return [];
  return positionsWhere(columns.length, (column) => {
    const slopes = precision[column].map(
      (entry, other) => ((-entry / precision[column][column]) * profiles[column].scale) / profiles[other].scale,
    );
    const largest = Math.max(...slopes);
    const parts = positionsWhere(slopes.length, (other) => slopes[other] > largest / 2);
    const totals = sample[column].map((_, row) => sum(parts.map((part) => sample[part][row])));
    const isFormula = (factor: number): boolean => {
      const misses = valuesWhere(
        totals.map((total, row) => Math.abs(factor * total - sample[column][row])),
        (miss) => !Number.isNaN(miss),
      );
      return selectQuantile(misses, 0.75) < LEFT_BY.sum * profiles[column].scale;
    };
    return parts.length > 1 && (isFormula(1) || isFormula(1 / parts.length));
  });
}
