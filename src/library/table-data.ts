// The forms in which the library takes a table and a report.
import { InputError } from '../common/input-error';
import { checkFileSize } from '../common/limits';
import { counted, quote } from '../common/words';
import type { TableInput } from '../table/open';

/** `null`, `undefined`, `NaN` and empty text are gaps. Other text is read as it would be in a CSV file. */
export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** CSV text or bytes, an array of records, or an object of columns. */
export type TableData = string | Uint8Array | readonly object[] | Readonly<Record<string, ArrayLike<Cell>>>;

const FORMS = 'Pass CSV text or bytes, an array of records, or an object of columns.';

export function tableInputOf(table: unknown): TableInput {
  const source = typeof table === 'string' ? table : bytesOf(table);
  if (source !== undefined) {
    checkFileSize(source.length);
    return source;
  }
  if (!isObject(table))
    throw new InputError(`The table is of type ${table === null ? 'null' : typeof table}. ${FORMS}`);
  const columns = Array.isArray(table) ? columnsOfRecords(table) : Object.entries(table).map(checkedColumn);
  if (columns.length === 0) throw new InputError(`The table has no columns. ${FORMS}`);
  const [[firstName, { length }]] = columns;
  return columns.map(([name, cells]) => {
    if (cells.length !== length)
      throw new InputError(
        `Column ${quote(name)} has ${counted(cells.length, 'cell')}, and ${quote(firstName)} has ${length}. Give every column a cell for each row.`,
      );
    return { name, cells: Array.from(cells, (cell, row) => plainCell(cell, name, row)) };
  });
}

/** A report's rows are not needed to score others. */
export function reportBytes(report: unknown): Uint8Array {
  return (
    bytesOf(report) ??
    new TextEncoder().encode(isObject(report) ? JSON.stringify({ ...report, rows: undefined }) : String(report))
  );
}

/** `instanceof` would fail on an array from another realm, such as a test runner's sandbox. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  return ArrayBuffer.isView(value) && Object.prototype.toString.call(value) === '[object Uint8Array]'
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : undefined;
}

function columnsOfRecords(records: readonly unknown[]): [string, ArrayLike<unknown>][] {
  const names = new Set<string>();
  const rows = Array.from(records, (record, index) => {
    if (!isObject(record) || Array.isArray(record))
      throw new InputError(
        `The table's entry ${index} is not a record. Give each row as an object, with a key per column.`,
      );
    for (const name of Object.keys(record)) names.add(name);
    return record;
  });
  return [...names].map((name) => [name, rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))]);
}

function checkedColumn([name, cells]: [string, unknown]): [string, ArrayLike<unknown>] {
  if (isObject(cells) && typeof cells.length === 'number') return [name, cells as unknown as ArrayLike<unknown>];
  throw new InputError(`Column ${quote(name)} is not an array. ${FORMS}`);
}

function plainCell(cell: unknown, column: string, row: number): string | number {
  if (cell === null || cell === undefined || Number.isNaN(cell)) return '';
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString();
  if (typeof cell === 'number' && Number.isFinite(cell)) return cell;
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'number' || typeof cell === 'bigint' || typeof cell === 'boolean') return String(cell);
  throw new InputError(
    `Column ${quote(column)} holds a value of type ${typeof cell} at index ${row}. A cell must be a number, text, a date or empty.`,
  );
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
