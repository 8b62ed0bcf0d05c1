// Chooses the delimiter that turns the most of a file into a consistent table of numbers.
import { maxBy, sum } from '../../common/arrays';
import { isNumeric } from '../cells/numbers';
import { DELIMITERS, SPACES, type Quoting } from './dialect';
import { recordBatches, type TableRecord } from './records';
import { cellAt, looksLikeHeader, shapeOf, suffixRemover } from './shape';

/** Excel's way of naming the delimiter, on the first line. */
const SEP_LINE = /^"?sep=(.)"?[\s,;]*$/i;

/** A header as wide as the rows is worth this much, where reading every digit as a number is worth 1. */
const HEADER_BONUS = 0.5;
/** Spaces also occur inside cells, so they have to do clearly better than a proper delimiter. */
const SPACES_HANDICAP = 0.8;
const ONE_COLUMN_HANDICAP = 0.75;
const LINES_AT_ENDS = 100;

export function declaredDelimiter(lines: readonly string[]): string | undefined {
  const declared = SEP_LINE.exec(lines.at(0) ?? '')?.[1];
  return declared === '"' ? undefined : declared;
}

export function openingRecords(lines: readonly string[], delimiter: string, quoting: Quoting): TableRecord[] {
  const fromLine = declaredDelimiter(lines) ? 2 : 1;
  return [...recordBatches([lines], { delimiter, quoting }, { lenient: true, fromLine })].flat();
}

export function chooseDelimiter(lines: readonly string[], quoting: Quoting): string {
  const present = Object.values(DELIMITERS).filter((mark) => lines.some((line) => line.includes(mark)));
  // A semicolon also stands for a single column, whose commas are decimal marks.
  const mayBeOneColumn = !lines.slice(lines.length >> 1).some((line) => /,.*,/.test(line));
  const candidates = [...new Set([...present, ...(mayBeOneColumn ? [DELIMITERS.semicolon] : [])])];
  if (candidates.length === 1) return candidates[0];
  const bestIn = (some: readonly string[]): string =>
    maxBy(candidates, (delimiter) => score(openingRecords(some, delimiter, quoting), delimiter)) ?? DELIMITERS.comma;
  // Where both ends agree, the lines between them need not be read.
  const ends = lines.length > 2 * LINES_AT_ENDS ? [lines.slice(0, LINES_AT_ENDS), lines.slice(-LINES_AT_ENDS)] : [];
  const [first, last] = ends.map(bestIn);
  return ends.length > 0 && first === last ? first : bestIn(lines);
}

function score(written: readonly TableRecord[], delimiter: string): number {
  const records = written.map(suffixRemover(written));
  const shape = shapeOf(records);
  if (shape.numericColumns.length === 0) return textTableScore(records, delimiter);
  const digits = (text: string): number => text.replace(/\D/g, '').length;
  const cells = shape.rows.flatMap((row) => shape.numericColumns.map((column) => cellAt(row, column)));
  const coverage = sum(cells.filter(isNumeric).map(digits)) / sum(shape.rows.map((row) => digits(row.text)));
  const consistency = shape.rows.filter((row) => row.cells.length === shape.width).length / shape.rows.length;
  const middle = shape.rows[shape.rows.length >> 1].line;
  const headed = records.some(
    (record) => record.line < middle && record.cells.length >= shape.width && looksLikeHeader(record, shape),
  );
  const merit = (coverage * (1 + consistency)) / 2 + (headed ? HEADER_BONUS : 0);
  const handicap = delimiter === SPACES ? SPACES_HANDICAP : 1;
  return merit * shape.share * handicap * (shape.width === 1 ? ONE_COLUMN_HANDICAP : 1);
}

/** With no numbers in sight, a delimiter that splits every line still gives the better message. */
function textTableScore(records: readonly TableRecord[], delimiter: string): number {
  const split = records.filter(({ cells }) => cells.length > 1).length;
  return delimiter === SPACES ? 0 : split / Math.max(1, records.length) / 100;
}
