// What a column is, going by its name and by all of its cells.
import { countWhere, distinctOf, firstAtLeast, sortedNumbers, sum, tiesOf } from '../../common/arrays';
import { wordsOf } from '../../common/words';
import type { CategoryColumn, ColumnPreview, ReadColumn } from '../../table/columns/table';
import { BLANK, FEWEST_LEVEL_ROWS, levelsOf, MOST_LEVELS } from '../columns/predictors';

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

/** A column with no more values than this is a set of levels, if each has enough rows on average. */
const MOST_CODES = 12;
const ROWS_PER_CODE = { whole: 4, any: 10 };
/** A column is spiked when one value has more than this share of its rows. */
const SPIKE_SHARE = 0.35;
const FEWEST_SPIKED_ROWS = 10;

const FEWEST_COUNTED = 20;
/** The share of a column that has to follow a pattern, so that a few slips do not change its role. */
const MOSTLY = 0.95;

const IDENTIFIER_WORDS = /^(?:id|uid|key|code|zip|zipcode|postcode|postal|fips|phone|sku|isbn|serial)$/;
const NUMBERING_WORDS = /^(?:no|nr|num|number|index|row|rownames?|obs|case|subject)$/;
const PLACE_WORDS = /^(?:lat|latitude|lon|long|lng|longitude|easting|northing)$/;
const DIRECTION_WORDS = /^(?:\w*dir|\w*direction|bearing|heading|azimuth|aspect|course|wd)$/;
const TIME_WORDS = /^(?:\w*year|yr|\w*date|timestamp|epoch|built|born|founded)$/;

/** `values` are in the file's order, with no gaps or codes among them. */
export function numericRole(
  { name, position, isDate, notation }: Omit<ReadColumn, 'values'>,
  values: Float64Array,
  kind: ColumnPreview['kind'],
): ColumnRole {
  const sorted = sortedNumbers(values);
  const distinct = distinctOf(sorted).length;
  const commonest = tiesOf(sorted).reduce((most, { rows }) => Math.max(most, rows), 1);
  if (distinct <= 1) return distinct === 0 ? 'empty' : 'constant';
  const words = wordsOf(name);
  const isWhole = values.every(Number.isInteger);
  const within = (low: number, high: number): boolean =>
    countWhere(sorted.length, (row) => sorted[row] >= low && sorted[row] <= high) >= MOSTLY * sorted.length;

  const isTime =
    words.some((word) => TIME_WORDS.test(word)) &&
    (within(1500, 2200) || (isWhole && (within(1.9e7, 2.2e7) || within(1e8, 1e13))));
  if (isDate || isTime || kind === 'time') return 'date';
  const isPlace = words.some((word) => PLACE_WORDS.test(word) && (word !== 'long' || words.length === 1));
  if (isPlace && (within(-180, 360) ? !isWhole : words.some((word) => word.endsWith('ing')))) return 'place';
  if (distinct <= Math.min(MOST_CODES, values.length / ROWS_PER_CODE[isWhole ? 'whole' : 'any'])) return 'code';
  if (within(0, 360) && (wrapsAtNorth(sorted) || (words.some((word) => DIRECTION_WORDS.test(word)) && !within(0, 180))))
    return 'direction';
  if (isWhole && isIdentifier(words, values, sorted, distinct, position)) return 'identifier';
  // A counter is still one when the table has been sorted by something else.
  const isUnbroken =
    isWhole &&
    distinct === values.length &&
    distinct >= FEWEST_COUNTED &&
    MOSTLY * (sorted[distinct - 1] - sorted[0]) < distinct;
  if (isUnbroken || (kind === 'counter' && distinct >= MOSTLY * values.length))
    return within(1800, 2200) ? 'date' : 'identifier';
  return !notation.hasBounds && commonest > SPIKE_SHARE * values.length && commonest >= FEWEST_SPIKED_ROWS
    ? 'spiked'
    : 'measurement';
}

/** The values crowd up to 360 and again from 0, and thin out in between. */
function wrapsAtNorth(sorted: Float64Array): boolean {
  const between = (low: number, high: number): number => firstAtLeast(sorted, high) - firstAtLeast(sorted, low);
  const [west, east] = [between(340, 360.5), between(0.5, 20)];
  const crowds = west >= (west + east) / 10 || west > between(180, 340);
  return Math.min(west, east) >= 3 && crowds && between(360.5, Infinity) <= 1 && west + east > between(140, 220);
}

function isIdentifier(
  words: readonly string[],
  values: Float64Array,
  sorted: Float64Array,
  distinct: number,
  position: number,
): boolean {
  const last = words.at(-1) ?? '';
  if (IDENTIFIER_WORDS.test(last) || words[0] === 'id') return true;
  if (distinct === values.length && (NUMBERING_WORDS.test(last) || /^.id$/.test(last))) return true;
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  // Subjects that are numbered in turn, each with a run of rows.
  const runs = 1 + countWhere(values.length - 1, (row) => values[row] !== values[row + 1]);
  if (
    distinct > MOST_CODES &&
    runs === distinct &&
    2 * runs <= values.length &&
    low <= 1 &&
    high - low < distinct / MOSTLY
  )
    return true;
  // A first column of long numbers, all different and all as long.
  return (
    position === 0 &&
    distinct === values.length &&
    distinct >= 100 &&
    low >= 1e4 &&
    String(low).length === String(high).length
  );
}

/** Text is a category when most of its rows are in a few common levels. */
export function textRole(column: CategoryColumn): ColumnRole {
  const levels = levelsOf(column).filter(({ level }) => level !== BLANK);
  if (levels.length <= 1) return levels.length === 0 ? 'empty' : 'constant';
  const common = levels.filter(({ rows }) => rows >= FEWEST_LEVEL_ROWS);
  const rowsIn = (some: typeof levels): number => sum(some.map(({ rows }) => rows));
  return common.length > 1 && common.length <= MOST_LEVELS && 2 * rowsIn(common) > rowsIn(levels) ? 'category' : 'text';
}

/** An export adds such columns. They are results, and never data to fit. */
export function isExported(name: string): boolean {
  return name.startsWith('cwm_');
}
