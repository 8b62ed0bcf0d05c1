// Finds totals and averages at the foot of a table, which must not be fitted as rows.
import type { Body } from './body';
import { summaryStrength } from './row-kinds';

const FEWEST_ROWS_SUMMED = 5;
const SUM_TOLERANCE = 1e-4;

/** How many of the last rows summarise the others. `columns` holds the chosen columns' values. */
export function countSummaryRows({ rows, tail }: Body, columns: readonly Float64Array[]): number {
  const strengths = tail.map(summaryStrength);
  const isEmpty = (back: number): boolean => columns.every((values) => Number.isNaN(values[rows - 1 - back]));
  let [count, certain] = [0, 0];
  for (let back = 0; back < tail.length; back++) {
    const strength = isSumOfRowsAbove(columns, rows - 1 - back) ? 2 : strengths[tail.length - 1 - back];
    if (strength === 0 && !isEmpty(back)) break;
    if (strength > 0) count = back + 1;
    certain += strength;
  }
  return certain >= 2 && count < tail.length ? count : 0;
}

/** An unlabelled total: in some column it is the sum of the rows above, and dwarfs each of them. */
function isSumOfRowsAbove(columns: readonly Float64Array[], row: number): boolean {
  if (row < FEWEST_ROWS_SUMMED) return false;
  const findings = columns
    .filter((values) => !Number.isNaN(values[row]))
    .map((values) => {
      let [total, size, largest] = [0, 0, 0];
      for (const value of values.subarray(0, row)) {
        if (Number.isNaN(value)) continue;
        total += value;
        size += Math.abs(value);
        largest = Math.max(largest, Math.abs(value));
      }
      return { matches: Math.abs(values[row] - total) <= SUM_TOLERANCE * size, dwarfs: Math.abs(total) > 2 * largest };
    });
  return findings.some(({ matches, dwarfs }) => matches && dwarfs);
}
