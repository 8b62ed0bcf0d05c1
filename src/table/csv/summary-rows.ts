// Finds the totals and averages in a table, which must not be fitted as rows.
import { indices } from '../../common/arrays';
import { isMissing } from '../cells/numbers';
import type { Body } from './body';
import { confirmedTotals } from './named-totals';
import type { TableRecord } from './records';

const FEWEST_ROWS_SUMMED = 5;
const SUM_TOLERANCE = 1e-4;
const MEAN_TOLERANCE = 1e-2;
const CERTAIN = 2;
/** The first rows, among which a grand total may stand. */
const HEAD_ROWS = 3;

const STATISTIC =
  /^(?:mean|average|avg|median|s\.?d|std(?:\.? ?dev)?|stdev|standard deviation|variance|overall|mittelwert|moyenne|promedio)\.?:?$/i;
/** These are also names and codes, so they count only beside another summary row. */
const WEAK_STATISTIC = /^(?:min(?:imum)?|max(?:imum)?|count|n|range|all)\.?:?$/i;

/** The rows that summarise the others. `columns` holds the chosen columns' values. */
export function summaryRows(body: Body, columns: readonly Float64Array[]): Set<number> {
  const named = new Set(confirmedTotals(body.namedTotals, columns));
  const others =
    named.size === 0 ? columns : columns.map((values) => values.map((value, row) => (named.has(row) ? NaN : value)));
  const head = indices(Math.min(HEAD_ROWS, body.lines.length)).filter((row) =>
    others.some((values) => isSum(values[row], values.subarray(row + 1))),
  );
  return new Set([...named, ...head, ...footRows(body, others, named)]);
}

function footRows({ lines, tail }: Body, columns: readonly Float64Array[], named: ReadonlySet<number>): number[] {
  const first = lines.length - tail.length;
  const strengths = tail.map((record, index) => (named.has(first + index) ? CERTAIN : summaryStrength(record)));
  const total = indices(tail.length).find((index) =>
    columns.some((values) => isSum(values[first + index], values.subarray(0, first + index))),
  );
  if (total !== undefined) {
    strengths[total] = CERTAIN;
    for (let index = total + 1; index < tail.length; index++)
      strengths[index] ||= Number(isMean(columns, first + index, first + total));
  }

  const isEmpty = (index: number): boolean => columns.every((values) => Number.isNaN(values[first + index]));
  const lastOrdinary = strengths.findLastIndex((strength, index) => strength === 0 && !isEmpty(index));
  const foot = indices(tail.length).filter((index) => index > lastOrdinary && strengths[index] > 0);
  const isFoot = lastOrdinary >= 0 && foot.reduce((all, index) => all + strengths[index], 0) >= CERTAIN;
  return [...(isFoot ? foot : []), ...(total === undefined ? [] : [total])].map((index) => first + index);
}

/** CERTAIN for a label that names a statistic, 1 for one that might, else 0. */
function summaryStrength({ cells }: TableRecord): number {
  const label = cells.find((cell) => !isMissing(cell))?.trim() ?? '';
  return STATISTIC.test(label) ? CERTAIN : Number(WEAK_STATISTIC.test(label));
}

/** An unlabelled total is the sum of its parts, and dwarfs each of them. */
function isSum(value: number, parts: Float64Array): boolean {
  const isDwarfed = (part: number): boolean => !(Math.abs(value) <= 2 * Math.abs(part));
  if (parts.length < FEWEST_ROWS_SUMMED || Number.isNaN(value) || !parts.every(isDwarfed)) return false;
  const { sum, size } = totalsOf(parts);
  return Math.abs(value - sum) < SUM_TOLERANCE * size;
}

function isMean(columns: readonly Float64Array[], row: number, rowsAveraged: number): boolean {
  return columns.every((values) => {
    const { count, sum, size } = totalsOf(values.subarray(0, rowsAveraged));
    return Math.abs(values[row] * count - sum) <= MEAN_TOLERANCE * size;
  });
}

/** `size` is the sum of the absolute values. */
function totalsOf(values: Float64Array): Record<'count' | 'sum' | 'size', number> {
  let [count, sum, size] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    count++;
    sum += values[row];
    size += Math.abs(values[row]);
  }
  return { count, sum, size };
}
