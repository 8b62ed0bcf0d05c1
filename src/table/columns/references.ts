// Finds the column that a user means.
import { groupBy } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { remembered } from '../../common/remembered';
import { listed, quote } from '../../common/words';
import type { ColumnHeading, Table } from './table';

const MOST_NAMES_LISTED = 12;

/** Each table's names are indexed once, so that a wide one costs no more per column than a narrow one. */
const indexOf = remembered((columns: readonly ColumnHeading[]) => ({
  exactly: groupBy(columns, ({ name }) => name),
  loosely: groupBy(columns, ({ name }) => loose(name)),
}));

/** A column with no name is called by its 1-based position. */
export function headingAt(position: number, name: string = ''): ColumnHeading {
  return { name: name.trim() || `column ${position + 1}`, position };
}

/** A reference is a header name (exactly, else ignoring case and outer spaces), else a 1-based position. */
export function findColumn(columns: readonly ColumnHeading[], reference: string): ColumnHeading {
  const matches = matchingColumns(columns, reference);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const positions = listed(matches.map((column) => column.position + 1));
    throw new InputError(
      `Columns ${positions} are all named ${quote(reference)}. Choose one by its position, or rename it.`,
    );
  }
  const names = columns.map((column) => quote(column.name));
  throw new InputError(
    `There is no column ${quote(reference)}. The columns are ${listed(names, MOST_NAMES_LISTED)}. Use one of those, or set the delimiter or the header line if they look wrong.`,
  );
}

export function matchingColumns(columns: readonly ColumnHeading[], reference: string): ColumnHeading[] {
  const { exactly, loosely } = indexOf(columns);
  const byPosition = /^\s*\d+\s*$/.test(reference) ? columns[Number(reference) - 1] : undefined;
  return exactly.get(reference) ?? loosely.get(loose(reference)) ?? (byPosition ? [byPosition] : []);
}

function loose(name: string): string {
  return name.normalize().replace(/\s+/g, ' ').trim().toLowerCase();
}

/** A reference that finds this column and no other: its name, unless that is shared. */
export function referenceTo(columns: readonly ColumnHeading[], column: ColumnHeading): string {
  const candidates = [column.name, String(column.position + 1), `0${column.position + 1}`];
  const finds = (reference: string): boolean => {
    const matches = matchingColumns(columns, reference);
    return matches.length === 1 && matches[0].position === column.position;
  };
  return candidates.find(finds) ?? column.name;
}

/** The name, with the position as well when the name is shared. */
export function displayName(columns: readonly ColumnHeading[], column: ColumnHeading): string {
  return matchingColumns(columns, column.name).length > 1
    ? `${column.name} (column ${column.position + 1})`
    : column.name;
}

/** The one of a table's read `columns` that a reference means. */
export function columnAt<T extends { readonly position: number }>(
  table: Table,
  columns: readonly T[],
  reference: string,
): T {
  const { position } = findColumn(table.headings, reference);
  const column = atPosition(columns, position);
  if (!column) throw new Error(`Column ${quote(reference)} was not read.`);
  return column;
}

export function atPosition<T extends { readonly position: number }>(
  columns: readonly T[],
  position: number,
): T | undefined {
  return columns.find((column) => column.position === position);
}
