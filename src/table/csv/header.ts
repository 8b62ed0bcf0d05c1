// Finds the header and the first row of data among a file's opening records.
import { InputError } from '../../common/input-error';
import { isMissing, isNumeric, isText, readNumber } from '../cells/numbers';
import type { TableRecord } from './records';
import { cellAt, filledWidth, isBlank, isComment, looksLikeData, looksLikeHeader, type Shape } from './shape';

export interface Heading {
  readonly header?: TableRecord;
  readonly units?: TableRecord;
  /** The line on which the rows begin. */
  readonly bodyLine: number;
}

/** Records below a would-be first row in which a header shows that the row was only metadata. */
const LOOKAHEAD = 4;

const UNIT_SYMBOL = '[kcmµμndMG]?(?:m|g|s|l|L|mol|Pa|Hz|Wh?|J|N|V|A|B|bar)[23²³]?';
const UNIT_WORD =
  '(?:kilo|milli|centi|micro)?(?:gram|met(?:er|re)|lit(?:er|re)|second)|unit|count|percent|pct|year|yr|day|hour|hr|h|min|sec|deg(?:ree)?[CF]?|inch(?:es)?|in|ft|lb|oz|mph|rpm|pp[mb]|psi|ha|t|K|C|F|dB|kcal|USD|EUR|GBP|euro|dollar';
const UNIT = new RegExp(String.raw`^(?:[[(].*[\])]|.{0,6}[/%°\p{Sc}].{0,6}|${UNIT_SYMBOL}|(?:${UNIT_WORD})s?)$`, 'u');

/** A reading that an instrument could not make, such as <5. */
const BEYOND_A_LIMIT = /^\s*(?:[<>≤≥]=? ?(?:[\d.,]+|LO[DQ])|ND|BDL)\s*$/;

export function findHeading(records: readonly TableRecord[], shape: Shape, headerLine: number | undefined): Heading {
  const content = records.filter((record) => !isBlank(record) && !isComment(record, shape));
  if (headerLine) return chosenHeading(records, content, shape, headerLine);
  if (shape.numericColumns.length === 0) return headedBy(headerLine === 0 ? undefined : content.at(0), 1);

  const start = Math.max(
    0,
    content.findIndex((_, index) => beginsRows(content, index, shape)),
  );
  const first = content[start];
  if (headerLine === 0) return { bodyLine: first.line };
  const above = content.slice(0, start);
  const nearest = above.findLastIndex((record) => looksLikeHeader(record, shape));
  if (nearest >= 0) return withUnits(nearest > 0 ? above[nearest - 1] : undefined, above[nearest], shape);

  const firstRow = content[firstOfTable(content, start, shape)];
  const header = namesColumns(firstRow, content.at(content.indexOf(firstRow) + 1), shape) ? firstRow : undefined;
  return headedBy(header ?? commentedHeader(records, firstRow, shape), firstRow.line);
}

function headedBy(header: TableRecord | undefined, otherwise: number): Heading {
  return { header, bodyLine: header ? header.lastLine + 1 : otherwise };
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
  const below = content.find((record) => record.line > line);
  return below && isUnitsRow(below, shape)
    ? { header, units: below, bodyLine: below.lastLine + 1 }
    : headedBy(header, line);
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

/** Two rows of words: the lower is the header, unless it holds units or is a first row with no numbers. */
function withUnits(upper: TableRecord | undefined, lower: TableRecord, shape: Shape): Heading {
  const upperCouldHead = upper && looksLikeHeader(upper, shape) && filledWidth(upper) >= filledWidth(lower);
  if (upperCouldHead && isUnitsRow(lower, shape)) return { header: upper, units: lower, bodyLine: lower.lastLine + 1 };
  const isUnmeasured = shape.numericColumns.every(
    (column) => isMissing(cellAt(lower, column)) || BEYOND_A_LIMIT.test(cellAt(lower, column)),
  );
  const isFull =
    upperCouldHead && shape.numericColumns.every((column) => column === 0 || isText(cellAt(upper, column)));
  return headedBy(
    isFull && hasDistinctNames(upper) && (isUnmeasured || !hasDistinctNames(lower)) && upper.lastLine + 1 === lower.line
      ? upper
      : lower,
    lower.line,
  );
}

function isUnitsRow(record: TableRecord, { numericColumns }: Shape): boolean {
  const cells = numericColumns.map((column) => cellAt(record, column).trim()).filter((cell) => !isMissing(cell));
  return (
    !cells.some(isNumeric) && cells.length > 0 && cells.filter((cell) => UNIT.test(cell)).length >= cells.length / 2
  );
}

function hasDistinctNames({ cells }: TableRecord): boolean {
  const names = cells.filter((cell) => cell.trim() !== '');
  return new Set(names).size === names.length;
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

/** A first row that is partly words, or that counts up as years and pandas' 0, 1, 2 do, names the columns. */
function namesColumns(record: TableRecord, next: TableRecord | undefined, { numericColumns }: Shape): boolean {
  const countsUp = (row: TableRecord): boolean => {
    const values = numericColumns
      .map((column) => cellAt(row, column))
      .filter((cell) => cell !== '')
      .map((cell) => (/^\d+$/.test(cell) ? readNumber(cell, 'point') : NaN));
    const isYears = values.every(
      (value, index) => value >= 1800 && value <= 2200 && (index === 0 || value > values[index - 1]),
    );
    return values.length > 1 && (isYears || values.every((value, index) => value === index));
  };
  const isWhole = next && numericColumns.every((column) => /^\d{1,4}$/.test(cellAt(next, column)));
  return numericColumns.some((column) => isText(cellAt(record, column))) || (countsUp(record) && !isWhole);
}

/** `# x y`, as NumPy and gnuplot write it, or a header whose first name is `#`. */
function commentedHeader(
  records: readonly TableRecord[],
  firstRow: TableRecord,
  shape: Shape,
): TableRecord | undefined {
  const comment = records.findLast((record) => record.line < firstRow.line && !isBlank(record));
  if (!comment || !isComment(comment, shape)) return undefined;
  const [mark, ...others] = comment.cells;
  const name = mark.replace(/^\s*(?:#|\/\/)+\s*/, '');
  const cells = name === '' && others.length === shape.width ? others : [name || mark, ...others];
  const header = { ...comment, cells };
  return cells.length === shape.width && looksLikeHeader(header, shape) ? header : undefined;
}
