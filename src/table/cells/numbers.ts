// One cell as a number. A cell that is not wholly a number is never read as one.
import type { DecimalMark } from '../columns/table';
import { isDate } from './dates';
import { readDuration } from './durations';
import { readPlainNumber } from './plain-number';

const LONGEST_NUMBER = 400;

/** Plain or full-width. Every number and every date has one. */
export const DIGIT = /[\d\uff10-\uff19]/;
const MISSING =
  /^(|na|n\/a|n\.[ad]\.?|nan|null|none|nil|missing|<na>|\\n|[-–—.?*]+|:(?: [a-z]{1,3})?|#n\/?[av]|#[a-z/0]+[!?])$/i;
const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|SEK|NOK|DKK|PLN|INR|BRL|kr\.?|zł|Kč)`;
const ANY_CURRENCY = new RegExp(CURRENCY, 'u');
const DECORATED = new RegExp(
  String.raw`^([-+]?) ?(?:${CURRENCY} ?)?([-+]?) ?([\d.,' ]*[\d.,])(?:[eEdD]([-+]?\d+))? ?(?:${CURRENCY}|%)?(-?)$`,
  'u',
);
/** Digits in groups of three, or of two above the last three as in India. */
const DIGITS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};
const PLAIN: Record<DecimalMark, RegExp> = { point: /^-?\d+(?:\.\d+)?$/, comma: /^-?\d+(?:,\d+)?$/ };
/** Credit and debit, as a bank statement marks them. */
export const CREDIT_OR_DEBIT = /(?: ?(CR|DR)| ([CD]r|[cd]r))\.?$/;

/** The cell's value under one decimal mark, or NaN. 12.5% is 12.5, and (3) and 3 DR are -3. */
export function readNumber(cell: string, decimal: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return NaN;
  const value = PLAIN[decimal].test(cell)
    ? Number(decimal === 'comma' ? cell.replace(',', '.') : cell)
    : readDecorated(cell, decimal);
  return Number.isFinite(value) ? value : NaN;
}

function readDecorated(cell: string, decimal: DecimalMark): number {
  const marked = undress(cell);
  const side = CREDIT_OR_DEBIT.exec(marked)?.[0].trim().toUpperCase();
  const text = side ? marked.replace(CREDIT_OR_DEBIT, '') : marked;
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const parts = DECORATED.exec(bracketed ? text.slice(1, -1).trim() : text);
  const digits = parts && DIGITS[decimal].exec(parts[3]);
  if (!parts || !digits) return NaN;
  const signs = `${side?.startsWith('D') ? '-' : ''}${bracketed ? '-' : ''}${parts[1]}${parts[2]}${parts[5]}`;
  const [whole, fraction] = [digits[1].replace(/\D/g, ''), digits.at(3) ?? ''];
  if (signs.length > 1 || whole + fraction === '') return NaN;
  return Number(`${signs}0${whole}.${fraction}e${parts.at(4) ?? 0}`);
}

/** Undoes what typography and spreadsheets do to a number: ="12", '12, a true minus, narrow spaces, wide digits. */
function undress(cell: string): string {
  if (/^[\w.,:/-]*$/.test(cell)) return cell;
  return cell
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(.*?)'?$/, '$1$2')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'");
}

/** The currency sign or code in a cell that is a number. */
export function currencyOf(cell: string): string | undefined {
  return ANY_CURRENCY.exec(cell)?.[0];
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** A spreadsheet writes these where a formula has failed. Its #N/A is only a gap. */
export function isFormulaError(cell: string): boolean {
  return /^#(?:[a-z/0]+[!?]|#+)$/i.test(cell.trim());
}

/** Whether some convention reads the cell. */
export function isNumeric(cell: string): boolean {
  if (!Number.isNaN(readPlainNumber(cell))) return true;
  if (!DIGIT.test(cell)) return false;
  return (
    !Number.isNaN(readNumber(cell, 'point')) ||
    !Number.isNaN(readNumber(cell, 'comma')) ||
    isDate(cell) ||
    !Number.isNaN(readDuration(cell))
  );
}

/** Neither a number nor a way of saying that one is missing. */
export function isText(cell: string): boolean {
  return !isMissing(cell) && !isNumeric(cell);
}
