// One number as the text of a cell, dressed like the text that it replaces.
import { groupBy, maxBy } from '../../common/arrays';
import type { DecimalMark, NumberStyle } from '../columns/table';
import { readNumber } from './numbers';
import { splitSuffix } from './suffixes';

const DIGITS = /(?:(?<!\p{L})[.,])?\d(?:[\d.,'’\s]*[\d.,])?(?:[eEdD][-+]?\d+)?(?![^\d]*\d)/u;
const EXPONENT = /[eEdD]/;
const MINUS = /[-−–]/;
const MARKS: Readonly<Record<DecimalMark, string>> = { point: '.', comma: ',' };

export function writeNumber(value: number, like: string, decimal: DecimalMark, style: NumberStyle): string {
  const { before, digits, after, suffix } = partsOf(like);
  const letter = EXPONENT.exec(digits)?.[0];
  const size = letter
    ? Math.abs(value).toExponential().replace('.', MARKS[decimal]).replace('e', letter)
    : digitsOf(Math.abs(value), decimal, { ...style, separator: separatorIn(digits, decimal) ?? style.separator });
  const wasNegative = readNumber(before + digits + after, decimal) < 0;
  const dressed = withSign(before + size + after, before.length, wasNegative, value < 0);
  return (readNumber(dressed, decimal) === value ? dressed : String(value).replace('.', MARKS[decimal])) + suffix;
}

/** What a sample of a column's cells shows, and one cell need not. */
export function styleOf(cells: readonly string[], decimal: DecimalMark): NumberStyle {
  const numbers = cells.map((cell) => partsOf(cell).digits).filter((digits) => digits && !EXPONENT.test(digits));
  const fractions = numbers.map((digits) => digits.split(MARKS[decimal]).at(1) ?? '');
  const usual = maxBy([...groupBy(fractions, ({ length }) => length).values()], ({ length }) => length) ?? [];
  return {
    paddedTo: usual.find((fraction) => fraction.endsWith('0'))?.length ?? 0,
    separator: numbers.map((digits) => separatorIn(digits, decimal)).find(Boolean),
  };
}

function partsOf(cell: string): Record<'before' | 'digits' | 'after' | 'suffix', string> {
  const { number, suffix } = splitSuffix(cell) ?? { number: cell, suffix: '' };
  const plain = number.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  const found = DIGITS.exec(plain);
  if (!found) return { before: '', digits: '', after: '', suffix };
  const [digits] = found;
  return { before: plain.slice(0, found.index), digits, after: plain.slice(found.index + digits.length), suffix };
}

function separatorIn(digits: string, decimal: DecimalMark): string | undefined {
  return /\d(\D)\d{3}$/.exec(digits.split(MARKS[decimal])[0])?.[1];
}

function digitsOf(size: number, decimal: DecimalMark, { paddedTo, separator = '' }: NumberStyle): string {
  const [whole, fraction = ''] = String(size).split('.');
  const padded = fraction.padEnd(paddedTo, '0');
  return whole.replace(/\B(?=(\d{3})+$)/g, separator) + (padded && MARKS[decimal] + padded);
}

function withSign(text: string, digitsAt: number, wasNegative: boolean, isNegative: boolean): string {
  if (wasNegative === isNegative) return text;
  if (isNegative) return `${text.slice(0, digitsAt).replace('+', '')}-${text.slice(digitsAt)}`;
  return text.startsWith('(') ? text.slice(1, -1) : text.replace(MINUS, '');
}
