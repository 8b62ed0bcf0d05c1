// Changes and ranges in the file's own units, or under a log in percent.
import { formatNumber, formatterFor, formatValue } from '../../common/format';
import { shorten } from '../../common/words';
import { stretchAt, transformed, untransformed } from '../../model/data/transforms';
import type { Link } from '../../model/distributions/distribution';
import { distributionOf } from '../../model/distributions/list';
import { halfWidth95 } from '../../model/maths/student';
import type { ColumnReport } from '../frame/frame';
import { quantilesOf, type Estimate } from './group-lines';

/** "50%" and "(47 to 53)". Neither has the sign. */
export interface Amount {
  readonly size: string;
  readonly interval: string;
}

/** How far a covariate moves, on its transformed scale, and the words that follow "per". */
export interface Step {
  readonly length: number;
  readonly words: string;
}

/** What is meant by "mostly". */
export const MOSTLY = [0.1, 0.9];
const DAYS_PER_YEAR = 365.25;

export function reachOf({ variance, degreesOfFreedom }: Estimate): number {
  return degreesOfFreedom > 0 ? halfWidth95(degreesOfFreedom) * Math.sqrt(variance) : Infinity;
}

/** Its 95% interval does not hold 0. */
export function isClear(estimate: Estimate): boolean {
  return Math.abs(estimate.value) > reachOf(estimate);
}

/** What a change on a column's transformed scale comes to, from `base` on that scale. */
export function amountOf(column: ColumnReport, base: number, change: Estimate): Amount {
  const link = distributionOf(column)?.link;
  if (link) return ratioOf(link.noun, change);
  const from = untransformed(base, column);
  const isRatio = column.transform === 'log' && from > 0;
  const [size, ...ends] = [0, -1, 1].map((side) => {
    const to = untransformed(base + change.value + side * reachOf(change), column);
    return Math.sign(change.value) * (isRatio ? 100 * (to / from - 1) : to - from);
  });
  const write = formatterFor(Math.max(Math.abs(ends[1] - ends[0]) / 5, size / 1e4));
  return {
    size: write(size) + (isRatio ? '%' : column.isDate ? ' days' : ''),
    interval: `(${write(Math.min(...ends))} to ${write(Math.max(...ends))})`,
  };
}

/** "a rate ratio of 1.27" and "(1.23 to 1.31)". */
function ratioOf(noun: Link['noun'], change: Estimate): Amount {
  const digits = Math.min(8, Math.max(3, 1 + Math.ceil(-Math.log10(reachOf(change)))));
  const [ratio, low, high] = [0, -1, 1].map((side) =>
    formatNumber(Math.exp(change.value + side * reachOf(change)), digits),
  );
  return { size: `${noun === 'odds' ? 'an' : 'a'} ${noun} ratio of ${ratio}`, interval: `(${low} to ${high})` };
}

/** One unit, unless that is far too small or too large a step among these transformed values. */
export function stepOf(column: ColumnReport, values: Float64Array): Step {
  const [low, middle, high] = quantilesOf(values, [MOSTLY[0], 0.5, MOSTLY[1]]).map((value) =>
    untransformed(value, column),
  );
  const name = shorten(column.name);
  if (column.isDate)
    return high - low > DAYS_PER_YEAR ? { length: DAYS_PER_YEAR, words: 'year' } : { length: 1, words: 'day' };
  if (column.transform === 'log' && middle > 0)
    return { length: transformed(1.1 * middle, column) - transformed(middle, column), words: `10% more ${name}` };
  // The rows span between a third of a step and three hundred steps.
  const power = Math.floor(Math.log10(3 * (high - low) || 1));
  const units = 10 ** (power < 0 ? power : Math.max(0, power - 2));
  return {
    length: units * stretchAt(middle, column, high),
    words: units === 1 ? name : `${formatNumber(units)} ${name}`,
  };
}

/** Values on a column's transformed scale, with the digits that it takes to tell them apart. */
export function writtenValues(column: ColumnReport, values: readonly number[]): string[] {
  const own = values.map((value) => distributionOf(column)?.link.mean(value) ?? untransformed(value, column));
  if (column.isDate) return own.map((value) => formatValue(Math.round(value), column));
  const span = Math.max(...own) - Math.min(...own);
  return own.map((value) => formatterFor(Math.min(span, Math.max(Math.abs(value), span / 100)) / 10)(value));
}

/** "15 to 45" */
export function usualRange(column: ColumnReport, values: Float64Array): string {
  return [...new Set(writtenValues(column, quantilesOf(values, MOSTLY)))].join(' to ');
}
