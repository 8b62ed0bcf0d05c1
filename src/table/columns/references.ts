// Finds the column that a user means.
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import type { ColumnHeading, Table } from './table';

const MOST_NAMES_LISTED = 12;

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
  const names = listed(
    columns.map((column) => quote(column.name)),
    MOST_NAMES_LISTED,
  );
  throw new InputError(
    `There is no column ${quote(reference)}. The columns are ${names}. Use one of those, or set the delimiter or the header line if they look wrong.`,
  );
}

export function matchingColumns(columns: readonly ColumnHeading[], reference: string): ColumnHeading[] {
  const loose = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim().toLowerCase();
  const tests = [
    (column: ColumnHeading): boolean => column.name === reference,
    (column: ColumnHeading): boolean => loose(column.name) === loose(reference),
    (column: ColumnHeading): boolean => /^\s*\d+\s*$/.test(reference) && column.position + 1 === Number(reference),
  ];
  return tests.map((test) => columns.filter(test)).find((matches) => matches.length > 0) ?? [];
}

/** A reference that finds this column and no other: its name, unless that is shared. */
export function referenceTo(columns: readonly ColumnHeading[], column: ColumnHeading): string {
  const candidates = [column.name, String(column.position + 1), `0${column.position + 1}`];
  const finds = (reference: string): boolean =>
    matchingColumns(columns, reference)
      .map(({ position }) => position)
      .join() === String(column.position);
  return candidates.find(finds) ?? column.name;
}

/** The name, with the position as well when the name is shared. */
export function displayName(columns: readonly ColumnHeading[], column: ColumnHeading): string {
  return columns.some((other) => other !== column && other.name === column.name)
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
  const column = columns.find((each) => each.position === position);
  if (!column) throw new Error(`Column ${quote(reference)} was not read.`);
  return column;
}
