// Finds the header and the first row of data among a file's opening records.
import { InputError } from '../../common/input-error';
import { isDate } from '../cells/dates';
import { isMissing, isText, readNumber } from '../cells/numbers';
import type { TableRecord } from './records';
import { cellAt, filledWidth, isBlank, isComment, looksLikeData, looksLikeHeader, type Shape } from './shape';
import { commentedHeader, hasDistinctNames, isAnnotation, stackEndingIn } from './stacked-headers';

export interface Heading {
  readonly header?: TableRecord;
  /** The rows under the header that say more about each column, such as its unit. */
  readonly annotations: readonly TableRecord[];
  /** The line on which the rows begin. */
  readonly bodyLine: number;
}

/** Records below a would-be first row in which a header shows that the row was only metadata. */
const LOOKAHEAD = 4;

/** A reading that an instrument could not make, such as <5. */
const BEYOND_A_LIMIT = /^\s*(?:[<>≤≥]=? ?(?:[\d.,]+|LO[DQ])|ND|BDL)\s*$/;

export function findHeading(records: readonly TableRecord[], shape: Shape, headerLine: number | undefined): Heading {
  const content = records.filter((record) => !isBlank(record) && !isComment(record, shape));
  if (headerLine) return chosenHeading(records, content, shape, headerLine);
  if (shape.numericColumns.length === 0) return headedBy(headerLine === 0 ? undefined : content.at(0), 1);

  const found = content.findIndex((_, index) => beginsRows(content, index, shape));
  const start = Math.max(0, found);
  if (headerLine === 0) return headedBy(undefined, content[start].line);
  const above = content.slice(0, start);
  const nearest = above.findLastIndex((record) => looksLikeHeader(record, shape));
  const stacked = (lowest: TableRecord): Heading => {
    const [header, ...annotations] = stackEndingIn(lowest, records, shape);
    return { header, annotations, bodyLine: lowest.lastLine + 1 };
  };
  if (nearest >= 0) {
    // A row of units may have too few of them to look like a header.
    const below = above.at(nearest + 1);
    const heading = stacked(below && isAnnotation(below, above[nearest], shape) ? below : above[nearest]);
    return heading.annotations.length > 0 ? heading : upperOrLower(above[nearest - 1], above[nearest], shape);
  }

  const firstRow = content[firstOfTable(content, start, shape)];
  const header = namesColumns(firstRow, content.at(content.indexOf(firstRow) + 1), shape) ? firstRow : undefined;
  const commented = header ? undefined : commentedHeader(records, firstRow, shape);
  return commented ? stacked(commented) : headedBy(header, firstRow.line);
}

function headedBy(header: TableRecord | undefined, otherwise: number): Heading {
  return { header, annotations: [], bodyLine: header ? header.lastLine + 1 : otherwise };
}

function chosenHeading(
  records: readonly TableRecord[],
  content: readonly TableRecord[],
  shape: Shape,
  line: number,
): Heading {
  const header = records.find((record) => record.line === line);
  if (!header || isBlank(header))
    throw new InputError(`Line ${line} holds no column names. Give the header's line, or 0 if there is no header.`);
  const below = content.filter((record) => record.line > line);
  const firstRow = below.findIndex((record) => !isAnnotation(record, header, shape));
  const annotations = below.slice(0, Math.max(0, firstRow));
  return { header, annotations, bodyLine: (annotations.at(-1) ?? header).lastLine + 1 };
}

/** A line of metadata, such as `Range,0,100`, can look like a row. A header soon after it gives it away. */
function beginsRows(content: readonly TableRecord[], index: number, shape: Shape): boolean {
  if (!looksLikeData(content[index], shape)) return false;
  const later = content
    .slice(index + 1, index + 1 + LOOKAHEAD)
    .findIndex(
      (record) => looksLikeHeader(record, shape) && hasDistinctNames(record) && record.cells.length >= shape.width - 1,
    );
  if (later < 0) return true;
  const [beforeRival, rival] = content.slice(index + later, index + later + 2);
  const hasOwnHeader =
    index > 0 && looksLikeHeader(content[index - 1], shape) && filledWidth(content[index - 1]) >= filledWidth(rival);
  const isLast = content.slice(index + later + 2).filter((record) => looksLikeData(record, shape)).length <= later + 1;
  return (
    isLast || (hasOwnHeader && (rival.line === beforeRival.lastLine + 1 || rival.text === content[index - 1].text))
  );
}

/** Two rows of words: the lower is the header, unless it is a first row with no numbers. */
function upperOrLower(upper: TableRecord | undefined, lower: TableRecord, shape: Shape): Heading {
  const isUnmeasured = shape.numericColumns.every(
    (column) => isMissing(cellAt(lower, column)) || BEYOND_A_LIMIT.test(cellAt(lower, column)),
  );
  const upperCouldHead =
    upper?.lastLine === lower.line - 1 &&
    looksLikeHeader(upper, shape) &&
    filledWidth(upper) >= filledWidth(lower) &&
    hasDistinctNames(upper) &&
    shape.numericColumns.every((column) => column === 0 || isText(cellAt(upper, column)));
  return headedBy(upperCouldHead && (isUnmeasured || !hasDistinctNames(lower)) ? upper : lower, lower.line);
}

/** Rows just above the first complete one belong to the table if they are as wide, and have a number or a gap for one. */
function firstOfTable(content: readonly TableRecord[], start: number, shape: Shape): number {
  const belongs = (record: TableRecord): boolean =>
    record.cells.length === shape.width &&
    filledWidth(record) > 1 &&
    shape.numericColumns.some((column) => !isText(cellAt(record, column)));
  let first = start;
  while (first > 0 && belongs(content[first - 1])) first--;
  return first;
}

/** A first row that is partly words or dates, or that counts up as years and pandas' 0, 1, 2 do, names the columns. */
function namesColumns(record: TableRecord, next: TableRecord | undefined, { numericColumns }: Shape): boolean {
  const isYear = (row: TableRecord, column: number): boolean =>
    /^(?:1[89]|2[01])\d\d$/.test(cellAt(row, column).trim());
  const countsUp = (row: TableRecord): boolean => {
    const values = numericColumns
      .map((column) => cellAt(row, column).trim())
      .filter((cell) => cell !== '')
      .map((cell) => (/^\d+$/.test(cell) ? readNumber(cell, 'point') : NaN));
    const isYears = values.every(
      (value, index) => value >= 1800 && value <= 2200 && (index === 0 || value > values[index - 1]),
    );
    return values.length > 1 && (isYears || values.every((value, index) => value === index));
  };
  const isWhole = next && numericColumns.every((column) => /^\d{1,4}$/.test(cellAt(next, column).trim()));
  const isYearsOverCounts =
    next !== undefined && numericColumns.every((column) => isYear(record, column) && !isYear(next, column));
  const isBareNumber = (cell: string): boolean => /^[-\d.,]+$/.test(cell) && !isDate(cell);
  const isName = (column: number): boolean =>
    isText(cellAt(record, column)) ||
    (isDate(cellAt(record, column)) && next !== undefined && isBareNumber(cellAt(next, column)));
  return numericColumns.some(isName) || (countsUp(record) && (!isWhole || isYearsOverCounts));
}
