// Finds totals and averages at the foot of a table, which must not be fitted as rows.
import { indices } from '../../common/arrays';
import type { Body } from './body';
import { summaryStrength } from './row-kinds';

const FEWEST_ROWS_SUMMED = 5;
const SUM_TOLERANCE = 1e-4;
const MEAN_TOLERANCE = 1e-2;
const CERTAIN = 2;

interface Totals {
  readonly count: number;
  readonly sum: number;
  /** The sum, and the largest, of the absolute values. */
  readonly size: number;
  readonly largest: number;
}

/** The rows that summarise the others. `columns` holds the chosen columns' values. */
export function summaryRows({ rows, tail }: Body, columns: readonly Float64Array[]): Set<number> {
  const first = rows - tail.length;
  const strengths = tail.map(summaryStrength);
  const total = indices(tail.length).find((index) => isSumOfRowsAbove(columns, first + index));
  if (total !== undefined) {
    strengths[total] = CERTAIN;
    for (let index = total + 1; index < tail.length; index++)
      strengths[index] ||= Number(isMean(columns, first + index, first + total));
  }

  const isEmpty = (index: number): boolean => columns.every((values) => Number.isNaN(values[first + index]));
  const lastOrdinary = strengths.findLastIndex((strength, index) => strength === 0 && !isEmpty(index));
  const foot = indices(tail.length).filter((index) => index > lastOrdinary && strengths[index] > 0);
  const isFoot = lastOrdinary >= 0 && foot.reduce((all, index) => all + strengths[index], 0) >= CERTAIN;
  return new Set([...(isFoot ? foot : []), ...(total === undefined ? [] : [total])].map((index) => first + index));
}

/** An unlabelled total: in some column it is the sum of the rows above, and dwarfs each of them. */
function isSumOfRowsAbove(columns: readonly Float64Array[], row: number): boolean {
  return columns.some((values) => {
    // A total dwarfs its neighbour too, which spares most rows the summing.
    if (row < FEWEST_ROWS_SUMMED || Math.abs(values[row]) <= 2 * Math.abs(values[row - 1])) return false;
    const { sum, size, largest } = totalsOf(values.subarray(0, row));
    return Math.abs(values[row] - sum) <= SUM_TOLERANCE * size && Math.abs(sum) > 2 * largest;
  });
}

function isMean(columns: readonly Float64Array[], row: number, rowsAveraged: number): boolean {
  return columns.every((values) => {
    const { count, sum, size } = totalsOf(values.subarray(0, rowsAveraged));
    return Math.abs(values[row] * count - sum) <= MEAN_TOLERANCE * size;
  });
}

function totalsOf(values: Float64Array): Totals {
  let [count, sum, size, largest] = [0, 0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    count++;
    sum += values[row];
    size += Math.abs(values[row]);
    largest = Math.max(largest, Math.abs(values[row]));
  }
  return { count, sum, size, largest };
}
