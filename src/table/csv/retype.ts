// The text that gives a cell another value, in the cell's own number format.
import { readNumber } from '../cells/numbers';
import { splitSuffix } from '../cells/suffixes';
import { DECIMAL_MARKS, type CellPlace, type DecimalMark } from '../columns/table';
import { SPACES } from './dialect';

/** What the column and the file show, for what one cell does not. */
export interface NumberStyle {
  readonly decimal: DecimalMark;
  readonly decimals?: number;
}

const DIGITS = /(?:(?<!\p{L})[.,])?\d(?:[\d.,'’\s]*[\d.,])?(?<exponent>[eEdD][-+]?\d+)?(?![^\d]*\d)/u;
const MINUS = /[-−–]/;

/** `value` is what the cell was read as. */
export function retyped(place: CellPlace, value: number, wanted: number, style: NumberStyle): string {
  const { number: text, suffix } = splitSuffix(place.text) ?? { number: place.text, suffix: '' };
  const { delimiter } = place;
  const plain = text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  const found = DIGITS.exec(plain);
  const marks = DECIMAL_MARKS.filter((mark) => readNumber(text, mark) === value);
  const decimal = marks.length === 1 ? marks[0] : style.decimal;
  const digits = digitsOf(Math.abs(wanted), found?.[0] ?? '', decimal, style.decimals);
  const [before, after] = found ? [plain.slice(0, found.index), plain.slice(found.index + found[0].length)] : ['', ''];
  const dressed = withSign(before + digits + after, before.length, value < 0, wanted < 0);
  const written =
    readNumber(dressed, decimal) === wanted ? dressed : String(wanted).replace('.', decimal === 'comma' ? ',' : '.');
  return delimiter !== undefined && written.includes(delimiter) ? `"${written}${suffix}"` : written + suffix;
}

/** Where spaces separate the cells, an empty one has to be seen. */
export function emptied({ delimiter }: CellPlace): string {
  return delimiter === SPACES ? 'NA' : '';
}

function digitsOf(size: number, model: string, decimal: DecimalMark, usualDecimals: number | undefined): string {
  const mark = decimal === 'comma' ? ',' : '.';
  const letter = /[eEdD]/.exec(model)?.[0];
  if (letter) return size.toExponential().replace('.', mark).replace('e', letter);
  const [ownWhole, ownFraction = ''] = model.split(mark);
  const [whole, fraction = ''] = String(size).split('.');
  const separator = /\D/.exec(ownWhole)?.[0];
  const padded = fraction.padEnd(Math.min(ownFraction.length, usualDecimals ?? Infinity), '0');
  return (separator ? whole.replace(/\B(?=(\d{3})+$)/g, separator) : whole) + (padded && mark + padded);
}

function withSign(text: string, digitsAt: number, wasNegative: boolean, isNegative: boolean): string {
  if (wasNegative === isNegative) return text;
  if (isNegative) return `${text.slice(0, digitsAt).replace('+', '')}-${text.slice(digitsAt)}`;
  return text.startsWith('(') ? text.slice(1, -1) : text.replace(MINUS, '');
}
