// What follows a number in its cell: a unit, or a statistics office's letters for "estimated" and the like.
import { groupBy, maxBy, sum } from '../../common/arrays';
import { splitBound } from './bounds';
import { isDate } from './dates';
import { currencyOf, isMissing, isNumeric } from './numbers';

const SYMBOL = '[kcmµμndMG]?(?:m|g|s|l|L|mol|Pa|Hz|Wh?|J|N|V|A|B|bar)[23²³]?';
const WORD =
  '(?:kilo|milli|centi|micro)?(?:gram|met(?:er|re)|lit(?:er|re)|second)|unit|count|percent|pct|year|yr|day|hour|hr|h|min|sec|deg(?:ree)?[CF]?|inch(?:es)?|in|ft|mi|lb|oz|mph|rpm|pp[mb]|psi|ha|t|K|C|F|dB|kcal|USD|EUR|GBP|euro|dollar';
export const UNIT = new RegExp(String.raw`^(?:[[(].*[\])]|.{0,6}[/%°\p{Sc}].{0,6}|${SYMBOL}|(?:${WORD})s?)$`, 'u');

const SUFFIXED =
  /^\s*([-+−]?(?:[A-Z]{0,3}\p{Sc} ?)?[\d.,][\d.,' ]{0,30}?(?:[eE][-+]?\d+)?)(\s?(?:[\p{L}°℃‰×][\p{L}\d°/²³^·.-]{0,15}(?: \p{L}{1,6})?|[*†‡]{1,3}|\([a-z]{1,3}\)))\s*$/u;
const STATUS = /^(?:\s[bcdefnprsuz]{1,3}|\s[EP]|[er]|\s?[*†‡]+|\s?\([a-z]{1,3}\))$/;
const MULTIPLE = /^\s?(?:[kKmMB]|[mb]n|thousand|million|billion)$/;
const POWERS: readonly (readonly [RegExp, number])[] = [
  [/^\s?(?:[kK]|thousand)$/, 3],
  [/^\s?(?:[mM]|mn|MM|million)$/, 6],
  [/^\s?(?:[bB]|bn|billion)$/, 9],
  [/^\s?(?:T|tn|trillion)$/, 12],
];
/** By themselves, the others are as likely to be metres, kelvins or tonnes. */
const PLAINLY_MULTIPLE = /^(?:[kKMB]|\s?(?:[mbt]n|thousand|[mb]illion|trillion))$/;
const ORDINAL = /^(?:st|nd|rd|th)$/;
/** A column with no more values than this, such as 2WD and 4WD, holds codes unless its unit is a known one. */
const MOST_CODES = 6;

/** The suffix keeps the space before it. */
export function splitSuffix(cell: string): { readonly number: string; readonly suffix: string } | undefined {
  const parts = SUFFIXED.exec(cell);
  return parts && isNumeric(parts[1]) && !isDate(parts[1]) && !isNumeric(cell)
    ? { number: parts[1], suffix: parts[2] }
    : undefined;
}

/** What a column's suffixes are taken for. A cell with any other is not read. */
export interface SuffixReading {
  readonly kind: 'unit' | 'status' | 'multiple';
  readonly accepted: readonly string[];
  /** The unit may stand for thousands or millions, so a number without it is in another. */
  readonly refusesBare?: boolean;
}

/** `counts` has the number of cells with each suffix, and `bare` that of the numbers without one. */
export function readSuffixes(counts: ReadonlyMap<string, number>, bare: number, isMoney: boolean): SuffixReading {
  const suffixes = [...counts.keys()];
  const cellsWith = (some: readonly string[]): number => sum(some.map((suffix) => counts.get(suffix) ?? 0));
  const multiples = suffixes.filter((suffix) => powerOf(suffix) > 0);
  if (areMultiples(multiples, isMoney) && 2 * cellsWith(multiples) > cellsWith(suffixes))
    return { kind: 'multiple', accepted: multiples.sort((one, other) => powerOf(one) - powerOf(other)) };
  const statuses = suffixes.filter((suffix) => STATUS.test(suffix));
  if (bare > 0 && statuses.length > 0 && (statuses.length === suffixes.length || cellsWith(suffixes) <= bare))
    return { kind: 'status', accepted: statuses };
  const spellings = [...groupBy(suffixes, (suffix) => suffix.trim()).values()];
  const commonest = maxBy(spellings, cellsWith) ?? [];
  const isUnit = cellsWith(commonest) > bare && !ORDINAL.test(commonest[0]);
  return { kind: 'unit', accepted: isUnit ? commonest : [], refusesBare: isUnit && MULTIPLE.test(commonest[0]) };
}

/** The power of ten that a suffix may stand for, or 0. */
export function powerOf(suffix: string): number {
  return POWERS.find(([pattern]) => pattern.test(suffix))?.[1] ?? 0;
}

function areMultiples(suffixes: readonly string[], isMoney: boolean): boolean {
  return (
    new Set(suffixes.map(powerOf)).size > Number(!isMoney) || suffixes.some((suffix) => PLAINLY_MULTIPLE.test(suffix))
  );
}

/** It moves the decimal point, so that 1.1K is 1100 exactly. */
export function scaled(value: number, power: number): number {
  return Number((value * 10 ** power).toPrecision(15));
}

/** Whether a sample of a column's cells are numbers once their suffixes are taken off. */
function hasSuffixes(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => !isMissing(cell));
  const suffixes = filled.flatMap((cell) => splitSuffix(cell)?.suffix ?? []);
  if (suffixes.length === 0) return false;
  const isMost = (count: number): boolean => count > filled.length / 2;
  const statuses = suffixes.filter((suffix) => STATUS.test(suffix)).length;
  if (statuses > 0 && isMost(statuses + filled.filter(isNumeric).length)) return true;
  const multiples = suffixes.filter((suffix) => powerOf(suffix) > 0);
  const areAmounts = multiples.length === suffixes.length && areMultiples(multiples, filled.some(currencyOf));
  if (areAmounts && new Set(filled).size > MOST_CODES && isMost(multiples.length + filled.filter(isNumeric).length))
    return true;
  const units = suffixes.map((suffix) => suffix.trim()).filter((unit) => !ORDINAL.test(unit));
  const commonest = Math.max(0, ...[...groupBy(units, (unit) => unit).values()].map(({ length }) => length));
  // 12A is a seat and 12 Broadway an address, although A is a unit too.
  const areNames =
    filled.every((cell) => !/\d[.,]\d/.test(cell)) && isMost(units.filter((unit) => /^\p{Lu}/u.test(unit)).length);
  const isVaried = !areNames && new Set(filled).size > MOST_CODES;
  const known = units.filter((unit) => UNIT.test(unit) && !/^[A-Z]$/.test(unit)).length;
  return isMost(known) || (isVaried && isMost(commonest) && commonest >= 0.9 * units.length);
}

/** Takes off the suffixes and the signs of limits that a sample of a column shows. A suffix that it has only once may be part of a name, as in "10 min". */
export function suffixStripper(sample: readonly string[]): ((cell: string) => string) | undefined {
  if (sample.some(splitBound) && new Set(sample.filter(isNumeric)).size > MOST_CODES)
    return (cell) => splitBound(cell)?.limit ?? cell;
  if (!hasSuffixes(sample)) return undefined;
  const seen = groupBy(sample, (cell) => splitSuffix(cell)?.suffix);
  const isKnown = (suffix: string): boolean =>
    STATUS.test(suffix) || PLAINLY_MULTIPLE.test(suffix) || (seen.get(suffix)?.length ?? 0) > 1;
  return (cell) => {
    const parts = splitSuffix(cell);
    return parts && isKnown(parts.suffix) ? parts.number : cell;
  };
}
