// What a column is. All of its cells decide, and its name breaks a tie.
import { countWhere, distinctOf, firstAtLeast, groupBy, sortedNumbers, sum, tiesOf } from '../../common/arrays';
import { remembered } from '../../common/remembered';
import type { CategoryColumn, ColumnPreview, ReadColumn } from '../../table/columns/table';
import type { Hint } from '../columns/name-hints';
import { BLANK, FEWEST_LEVEL_ROWS, MOST_LEVELS, rowsOfLevels } from '../columns/predictors';
import { MOST_KINDS, MOSTLY } from '../columns/subjects';

export type ColumnRole =
  | 'measurement'
  | 'category'
  | 'code'
  | 'spiked'
  | 'date'
  | 'place'
  | 'direction'
  | 'identifier'
  | 'text'
  | 'constant'
  | 'empty';

/** A column of few values is a set of levels, if each has this many rows on average. */
const ROWS_PER_CODE = { whole: 4, any: 10 };
/** A column is spiked when one value has more than this share of its rows. */
const SPIKE_SHARE = 0.35;
const FEWEST_SPIKED_ROWS = 10;

const FEWEST_COUNTED = 20;

export interface NumericRole {
  readonly role: ColumnRole;
  /** It puts the rows in order of time: it holds dates, or counts visits, hours or the like. */
  readonly isTime?: boolean;
  /** It is a time or a dose, although it has too few values for a measurement, or only counts. */
  readonly isSetting?: boolean;
  /** It goes round, as the months do. */
  readonly isDatePart?: boolean;
}

/** `values` are in the file's order, with no gaps or codes among them. */
export function numericRole(
  column: Omit<ReadColumn, 'values'>,
  values: Float64Array,
  kind: ColumnPreview['kind'],
  hints: ReadonlySet<Hint>,
): NumericRole {
  const sorted = sortedNumbers(values);
  const numbers = { values, sorted, distinct: distinctOf(sorted), isWhole: values.every(Number.isInteger) };
  const role = roleOf(column, numbers, kind, hints);
  const isClock = hints.has('clock') && role !== 'constant' && (role !== 'measurement' || hasEvenSteps(numbers));
  return {
    role,
    isTime: role === 'date' || isClock,
    isSetting: hints.has('setting') && (kind === 'counter' || (role === 'code' && numbers.distinct.length > 2)),
    isDatePart: hints.has('date part') && numbers.isWhole && liesWithin(numbers, 0, 366),
  };
}

interface Numbers {
  readonly values: Float64Array;
  readonly sorted: Float64Array;
  readonly distinct: Float64Array;
  readonly isWhole: boolean;
}

function roleOf(
  { isDate, notation }: Omit<ReadColumn, 'values'>,
  numbers: Numbers,
  kind: ColumnPreview['kind'],
  hints: ReadonlySet<Hint>,
): ColumnRole {
  const [{ sorted, isWhole }, distinct] = [numbers, numbers.distinct.length];
  if (distinct <= 1) return distinct === 0 ? 'empty' : 'constant';
  const within = (low: number, high: number): boolean => liesWithin(numbers, low, high);
  const mayBeDates = within(1500, 2200) || (isWhole && (within(1.9e7, 2.2e7) || within(1e8, 1e13)));
  if (isDate || kind === 'time' || (mayBeDates && hints.has('date'))) return 'date';
  if (within(-180, 360) ? !isWhole && hints.has('place') : hints.has('grid')) return 'place';
  if (distinct <= Math.min(MOST_KINDS, sorted.length / ROWS_PER_CODE[isWhole ? 'whole' : 'any'])) return 'code';
  // A direction is harmless as a measurement unless it reaches north from both sides.
  const mayWrap = sorted[0] < 45 && sorted[sorted.length - 1] > 315 && hints.has('direction');
  if (within(0, 360) && (mayWrap || wrapsAtNorth(sorted))) return 'direction';
  if (isWhole && (isCounter(numbers) || (kind === 'counter' && distinct >= MOSTLY * sorted.length)))
    return within(1800, 2200) && !hints.has('identifier') && !hints.has('numbering') ? 'date' : 'identifier';
  if (isWhole && isIdentifier(numbers, hints)) return 'identifier';
  const commonest = tiesOf(sorted).reduce((most, { rows }) => Math.max(most, rows), 1);
  return !notation.hasBounds && commonest > SPIKE_SHARE * sorted.length && commonest >= FEWEST_SPIKED_ROWS
    ? 'spiked'
    : 'measurement';
}

function liesWithin({ sorted }: Numbers, low: number, high: number): boolean {
  return countWhere(sorted.length, (row) => sorted[row] >= low && sorted[row] <= high) >= MOSTLY * sorted.length;
}

function hasEvenSteps({ distinct }: Numbers): boolean {
  const steps = distinct.subarray(1).map((value, at) => value - distinct[at]);
  return [...groupBy(steps, (step) => step.toPrecision(6)).values()].some(({ length }) => length > 0.9 * steps.length);
}

/** The values crowd up to 360 and again from 0, and thin out in between. */
function wrapsAtNorth(sorted: Float64Array): boolean {
  const between = (low: number, high: number): number => firstAtLeast(sorted, high) - firstAtLeast(sorted, low);
  const [west, east] = [between(340, 360.5), between(0.5, 20)];
  const crowds = west >= (west + east) / 10 || west > between(180, 340);
  return Math.min(west, east) >= 3 && crowds && between(360.5, Infinity) <= 1 && west + east > between(140, 220);
}

/** A measurement ties about half as often as two of its values are 1 apart. A counter does not, however it is sorted or filtered. */
function isCounter({ sorted, distinct }: Numbers): boolean {
  const neighbours = countWhere(distinct.length - 1, (at) => distinct[at + 1] - distinct[at] === 1);
  return neighbours >= FEWEST_COUNTED - 1 && sorted.length - distinct.length <= (1 - MOSTLY) * neighbours;
}

function isIdentifier({ values, distinct }: Numbers, hints: ReadonlySet<Hint>): boolean {
  const [low, high] = [distinct[0], distinct[distinct.length - 1]];
  const areLong = low >= 1000 && String(low).length === String(high).length;
  if (hints.has('identifier') || (hints.has('entity') && (areLong || 2 * distinct.length <= values.length)))
    return true;
  if (hints.has('numbering') && (areLong || distinct.length >= MOSTLY * values.length)) return true;
  // Subjects that are numbered in turn, each with a run of rows.
  const runs = 1 + countWhere(values.length - 1, (row) => values[row] !== values[row + 1]);
  const isInTurn = runs === distinct.length && 2 * runs <= values.length && low <= 1 && high - low < runs / MOSTLY;
  // Serial numbers: all different and all as long, and either in order or too long for amounts.
  const isSerial = areLong && low >= 1e4 && distinct.length === values.length && values.length >= 5 * FEWEST_COUNTED;
  return (
    (isInTurn && runs > MOST_KINDS) ||
    (isSerial && (low >= 1e8 || values.every((value, row) => value === distinct[row])))
  );
}

/** Text is a category when most of its rows are in a few common levels. */
export const textRole = remembered((column: CategoryColumn): ColumnRole => {
  const levels = rowsOfLevels(column);
  levels.delete(BLANK);
  if (levels.size <= 1) return levels.size === 0 ? 'empty' : 'constant';
  const all = [...levels.values()];
  const common = all.filter((rows) => rows >= FEWEST_LEVEL_ROWS);
  return common.length > 1 && common.length <= MOST_LEVELS && 2 * sum(common) > sum(all) ? 'category' : 'text';
});

/** An export adds such columns. They are results, and never data to fit. */
export function isExported(name: string): boolean {
  return name.startsWith('cwm_');
}
