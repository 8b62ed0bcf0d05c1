// The table that a sample of records seems to hold: how wide it is, and which columns have numbers.
import { maxBy, positionsWhere, spread, tabulate } from '../../common/arrays';
import { isMissing, isNumeric, isText } from '../cells/numbers';
import { suffixStripper } from '../cells/suffixes';
import type { TableRecord } from './records';

export interface Shape {
  /** The commonest number of cells in a row with numbers. */
  readonly width: number;
  /** Rows of other widths are the file's custom, as when empty cells at the end are left off. */
  readonly isRagged: boolean;
  readonly numericColumns: readonly number[];
  /** Whether a leading # marks a comment. It does not when every row has one, as in #1, #2, #3. */
  readonly hasComments: boolean;
  /** The sampled records that have numbers and are not comments. */
  readonly rows: readonly TableRecord[];
  /** Their share of the sample. */
  readonly share: number;
}

const SAMPLED_ROWS = 100;
/** More rows than this, and than this share, are a custom. */
const RAGGED = { rows: 2, share: 0.1 };

export function shapeOf(records: readonly TableRecord[]): Shape {
  const filled = records.filter((record) => !isBlank(record));
  const hasComments = filled.some((record) => !hasCommentMark(record) && hasNumber(record));
  const uncommented = filled.filter((record) => !isComment(record, { hasComments }));
  const sample = spread(uncommented, SAMPLED_ROWS);
  const rows = sample.filter(hasNumber);
  const widths = rows.map(({ cells }) => cells.length);
  const width = maxBy(widths.toReversed(), (candidate) => widths.filter((other) => other === candidate).length) ?? 0;
  const numericColumns = positionsWhere(Math.max(0, ...widths), (column) => {
    const cells = rows.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
    return cells.length > rows.length / 2 && cells.filter(isNumeric).length > cells.length / 2;
  });
  const others = sample.filter(({ cells }) => cells.length !== (width || sample[0].cells.length)).length;
  const isRagged = others > Math.max(RAGGED.rows, RAGGED.share * sample.length);
  return { width, isRagged, numericColumns, hasComments, rows, share: rows.length / Math.max(1, sample.length) };
}

/** Takes units and status letters off the cells of the columns that have them, so that a row looks like numbers. */
export function suffixRemover(records: readonly TableRecord[]): (record: TableRecord) => TableRecord {
  const sample = spread(records, SAMPLED_ROWS);
  const width = Math.max(0, ...sample.map(({ cells }) => cells.length));
  const strippers = tabulate(width, (column) => suffixStripper(sample.map((record) => cellAt(record, column))));
  if (!strippers.some(Boolean)) return (record) => record;
  return (record) => ({ ...record, cells: record.cells.map((cell, column) => strippers.at(column)?.(cell) ?? cell) });
}

export function cellAt({ cells }: TableRecord, column: number): string {
  return column >= 0 && column < cells.length ? cells[column] : '';
}

/** The number of cells, not counting empty ones at the end. */
export function filledWidth({ cells }: TableRecord): number {
  return cells.findLastIndex((cell) => cell.trim() !== '') + 1;
}

/** Empty, or only a rule such as ------. */
export function isBlank({ cells }: TableRecord): boolean {
  return cells.every((cell) => /^\s*(?:[-=_+:]{3,}\s*)?$/.test(cell));
}

/** A spreadsheet's #N/A is a missing value and no comment. */
function hasCommentMark(record: TableRecord): boolean {
  const first = record.cells[0].trim();
  return /^\s*(?:#|\/\/)/.test(record.text) && !(first.length > 1 && isMissing(first));
}

export function isComment(record: TableRecord, shape: Pick<Shape, 'hasComments'>): boolean {
  return shape.hasComments && hasCommentMark(record);
}

/** Has numbers in most of the places where the table has them. */
export function looksLikeData(record: TableRecord, { numericColumns }: Shape): boolean {
  return numericColumns.filter((column) => isNumeric(cellAt(record, column))).length > numericColumns.length / 2;
}

/** Has words in most of the places where the table has numbers. R leaves out the first name, so either alignment will do. */
export function looksLikeHeader(record: TableRecord, shape: Shape): boolean {
  const offset = record.cells.length === shape.width - 1 ? 1 : 0;
  const cells = shape.numericColumns.map((column) => cellAt(record, column - offset));
  // The first column is often an index with no name.
  const expected = shape.numericColumns.filter((column, index) => column > 0 || cells[index].trim() !== '').length;
  return cells.filter(isText).length > expected / 2 && !(shape.width > 1 && filledWidth(record) === 1 && offset === 0);
}

function hasNumber({ cells }: TableRecord): boolean {
  return cells.some(isNumeric);
}
