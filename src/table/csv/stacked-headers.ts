// Headers of several rows, in which the names stand above units, questions or types, or behind a #.
import { sum } from '../../common/arrays';
import { isMissing, isNumeric } from '../cells/numbers';
import { UNIT } from '../cells/suffixes';
import type { TableRecord } from './records';
import { cellAt, filledWidth, isBlank, isComment, looksLikeHeader, type Shape } from './shape';

/** What a data logger did to each reading, a column's type, or a survey tool's JSON. */
const MACHINE_WORD =
  /^(?:smp|avg|tot|std|min|max|wvc|ts|rn|double|float\d*|int(?:eger)?\d*|real|num(?:eric|ber)?|decimal|continuous|(?:open-ended )?response|\d+[nsd]|\{.*\}|<.*>)$/i;
const THIRD_ROW = /^(?:Smp|Avg|Tot|\{.*\})$/;
const STATISTIC = /^(?:avg|std|min|max)$/i;
const NAMES_MARK = /^\s*(?:#|\/\/)+\s*(?:(?:fields|columns|names)\s*[:=]\s*)?/i;
/** Questions and descriptions are at least this many times as long as the names above them. */
const WORDIER = 2;
const MOST_COMMENTS_PASSED = 3;

/** The row of names first, and then each row below it, down to `lowest`. */
export function stackEndingIn(lowest: TableRecord, records: readonly TableRecord[], shape: Shape): TableRecord[] {
  const stack = [lowest];
  const hasThreeRows = lowest.cells.some((cell) => THIRD_ROW.test(cell));
  for (;;) {
    const written = records.findLast((record) => record.line < stack[0].line && !isBlank(record));
    const upper = written && isComment(written, shape) ? uncommented(written, shape) : written;
    if (!upper || upper.cells.length < filledWidth(stack[0])) break;
    // Between the names and such a row there is always one of units or questions, whatever its words.
    const isBetween = stack.length === 2 && isFullRow(upper, shape) && (hasThreeRows || !isFullRow(stack[0], shape));
    // Whatever stands under a row of units, such as the ids of sensors, the names are above them.
    const isUnderUnits = stack.length === 1 && hasUnits(upper, shape) && isUnderNames(upper, records, shape);
    if (!isBetween && !isUnderUnits && !isAnnotation(stack[0], upper, shape)) break;
    stack.unshift(upper);
  }
  const top = stack.findIndex((record) => looksLikeHeader(record, shape) && filledWidth(record) >= filledWidth(lowest));
  return stack.slice(top);
}

function hasUnits(record: TableRecord, { numericColumns }: Shape): boolean {
  const cells = numericColumns.map((column) => cellAt(record, column).trim()).filter((cell) => !isMissing(cell));
  return cells.length > 0 && cells.filter((cell) => UNIT.test(cell)).length >= cells.length / 2;
}

function isUnderNames({ line }: TableRecord, records: readonly TableRecord[], shape: Shape): boolean {
  const upper = records.find(({ lastLine }) => lastLine === line - 1);
  return !!upper && looksLikeHeader(upper, shape) && isFullRow(upper, shape);
}

/** Whether a row says more about the columns that `upper` names. */
export function isAnnotation(record: TableRecord, upper: TableRecord, shape: Shape): boolean {
  const filled = shape.numericColumns.filter((column) => !isMissing(cellAt(record, column)));
  const [cells, names] = [record, upper].map((row) => filled.map((column) => cellAt(row, column).trim()));
  if (cells.length === 0 || cells.some(isNumeric)) return false;
  const isHalf = (test: (cell: string) => boolean): boolean => cells.filter(test).length >= cells.length / 2;
  const lengthOf = (texts: readonly string[]): number => sum(texts.map(({ length }) => length));
  const prose = upper.cells.some((name) => name.trim().includes(' ')) ? /\?$|\s.*\s/ : /\?$|\s/;
  const isWordy = isHalf((cell) => prose.test(cell)) && lengthOf(cells) > WORDIER * lengthOf(names);
  // A table of statistics may well have columns called min, max and avg, but not under units or a full row of names.
  const couldBeNames =
    hasDistinctNames(record) && cells.every((cell) => STATISTIC.test(cell)) && !names.some((name) => UNIT.test(name));
  const isMachines = cells.every((cell) => MACHINE_WORD.test(cell));
  if (hasUnits(record, shape) || (isMachines && !couldBeNames)) return true;
  return (isMachines || isWordy) && isFullRow(upper, shape);
}

export function hasDistinctNames({ cells }: TableRecord): boolean {
  const names = cells.filter((cell) => cell.trim() !== '');
  return new Set(names).size === names.length;
}

/** `# x y`, as NumPy and gnuplot write it, or a header whose first name is `#`. */
export function commentedHeader(
  records: readonly TableRecord[],
  firstRow: TableRecord,
  shape: Shape,
): TableRecord | undefined {
  const above = records
    .filter((record) => record.line < firstRow.line && !isBlank(record))
    .slice(-MOST_COMMENTS_PASSED)
    .reverse();
  for (const [passed, comment] of above.entries()) {
    if (!isComment(comment, shape)) break;
    const header = uncommented(comment, shape);
    // Where spaces separate the cells, any remark of the right length would pass for names.
    const isMarked = passed === 0 || /[,;|\t]|^\W*(?:fields|columns|names)\b/i.test(comment.text);
    if (isMarked && header.cells.length === shape.width && looksLikeHeader(header, shape)) return header;
  }
  return undefined;
}

function uncommented(comment: TableRecord, { width }: Shape): TableRecord {
  const [mark, ...others] = comment.cells;
  const name = mark.replace(NAMES_MARK, '');
  return { ...comment, cells: name === '' && others.length === width ? others : [name || mark, ...others] };
}

function isFullRow(record: TableRecord, { numericColumns }: Shape): boolean {
  return (
    hasDistinctNames(record) && numericColumns.every((column) => column === 0 || cellAt(record, column).trim() !== '')
  );
}
