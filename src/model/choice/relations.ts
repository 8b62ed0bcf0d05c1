// How a table's columns bear on one another, from which a line is chosen.
import { doublesOf, firstAtLeast, sortedNumbers, valuesWhere } from '../../common/arrays';
import { sampleColumns } from '../data/sample';
import { profileColumn } from '../data/scaling';
import { innerProduct, solveOrZeros, type Rows } from '../maths/matrices';
import { dot } from '../maths/weighted';

/** Keeps the correlations of columns that follow from one another invertible. */
const RIDGE = 1e-6;
/** A column is a copy when it differs by less than this share of its spread. */
const LEFT_BY_COPY = 0.4;

/** Of the columns' ranks, so that neither skew nor typos matter. A gap counts as the middle rank. */
export function rankCorrelations(columns: readonly Float64Array[]): Rows {
  const ranks = sampleColumns(columns).map((values) => doublesOf(centredRanks(values), (rank) => rank || 0));
  const lengths = ranks.map((own) => Math.sqrt(innerProduct(own, own)) || 1);
  return ranks.map((one, i) =>
    ranks.map((other, j) => (i === j ? 1 : innerProduct(one, other) / (lengths[i] * lengths[j]))),
  );
}

/** From -1 to 1. Ties share a rank, and a gap has none. */
function centredRanks(values: Float64Array): Float64Array {
  const [sorted, ranks] = [sortedNumbers(values), values.slice()];
  for (let row = 0; row < values.length; row++)
    if (!Number.isNaN(values[row]))
      ranks[row] =
        (firstAtLeast(sorted, values[row]) + firstAtLeast(sorted, justAbove(values[row]))) / sorted.length - 1;
  return ranks;
}

function justAbove(value: number): number {
  return value + Math.abs(value) * 2 * Number.EPSILON + Number.MIN_VALUE;
}

/** The share of one column that some others explain. */
export function explainedShare(correlations: Rows, column: number, by: readonly number[]): number {
  const among = by.map((i) => by.map((j) => correlations[i][j] + (i === j ? RIDGE : 0)));
  const withColumn = by.map((other) => correlations[other][column]);
  return dot(solveOrZeros(among, withColumn), withColumn);
}

/**
 * Whether two sampled columns hold much the same numbers: one quantity, measured twice. Beside the distance
 * between groups any two numbers are close, so the columns have to put the rows in much the same order too.
 */
export function isCopy(one: Float64Array, other: Float64Array): boolean {
  if (!areNear(one, other, LEFT_BY_COPY * profileColumn(one).scale)) return false;
  const [left, right] = [one, other].map((values) =>
    centredRanks(valuesWhere(values, (_, row) => !Number.isNaN(one[row] + other[row]))),
  );
  return 2 * left.length > one.length && areNear(left, right, LEFT_BY_COPY);
}

/** Whether three quarters of the rows that have both are nearer than `gap`. The centred ranks of unrelated columns need 1. */
function areNear(one: Float64Array, other: Float64Array, gap: number): boolean {
  let [near, far] = [0, 0];
  for (let row = 0; row < one.length; row++) {
    near += Number(Math.abs(one[row] - other[row]) < gap);
    far += Number(Math.abs(one[row] - other[row]) >= gap);
  }
  return near > Math.round(0.75 * (near + far - 1));
}
