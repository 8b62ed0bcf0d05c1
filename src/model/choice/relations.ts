// How a table's columns bear on one another, from which a line is chosen.
import { firstAtLeast, selectQuantile, sortedNumbers, sum, valuesWhere } from '../../common/arrays';
import { sampleColumns } from '../data/sample';
import { profileColumn } from '../data/scaling';
import { solvePositive, type Rows } from '../maths/matrices';

/** Keeps the correlations of columns that follow from one another invertible. */
const RIDGE = 1e-6;
/** A column is a copy when it differs by less than this share of its spread. */
const LEFT_BY_COPY = 0.4;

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
 * Whether two sampled columns hold much the same numbers: one quantity, measured twice. Beside the distance
 * between groups any two numbers are close, so the columns have to put the rows in much the same order too.
 */
export function isCopy(one: Float64Array, other: Float64Array): boolean {
  const [left, right] = [one, other].map((values) =>
    valuesWhere(values, (_, row) => !Number.isNaN(one[row] + other[row])),
  );
  return (
    2 * left.length > one.length &&
    usualGap(left, right) < LEFT_BY_COPY * profileColumn(one).scale &&
    usualGap(centredRanks(left), centredRanks(right)) < LEFT_BY_COPY
  );
}

/** Three quarters of the rows are nearer than this. Between the centred ranks of unrelated columns it is 1. */
function usualGap(one: Float64Array, other: Float64Array): number {
  return selectQuantile(
    one.map((value, row) => Math.abs(value - other[row])),
    0.75,
  );
}
