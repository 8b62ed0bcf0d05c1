// Finds the column that a user means.
import { InputError } from '../common/input-error';
import { listed, quote } from '../common/words';
import type { Column, Layout } from './layout';

const MOST_NAMES_LISTED = 12;

/** A reference is a header name (exactly, else ignoring case and outer spaces), else a 1-based position. */
export function findColumn(layout: Layout, reference: string): Column {
  const matches = matchingColumns(layout.columns, reference);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const positions = listed(matches.map((column) => column.position + 1));
    throw new InputError(
      `Columns ${positions} are all named ${quote(reference)}. Choose one by its position, or rename it.`,
    );
  }
  const names = listed(
    layout.columns.map((column) => quote(column.name)),
    MOST_NAMES_LISTED,
  );
  throw new InputError(
    `There is no column ${quote(reference)}. The columns are ${names}. Use one of those, or set the delimiter or the header line if they look wrong.`,
  );
}

export function matchingColumns(columns: readonly Column[], reference: string): Column[] {
  const loose = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim().toLowerCase();
  const tests = [
    (column: Column): boolean => column.name === reference,
    (column: Column): boolean => loose(column.name) === loose(reference),
    (column: Column): boolean => /^\s*\d+\s*$/.test(reference) && column.position + 1 === Number(reference),
  ];
  return tests.map((test) => columns.filter(test)).find((matches) => matches.length > 0) ?? [];
}

/** A reference that finds this column and no other: its name, unless that is shared. */
export function referenceTo(columns: readonly Column[], column: Column): string {
  const candidates = [column.name, String(column.position + 1), `0${column.position + 1}`];
  const finds = (reference: string): boolean =>
    matchingColumns(columns, reference)
      .map(({ position }) => position)
      .join() === String(column.position);
  return candidates.find(finds) ?? column.name;
}

/** The name, with the position as well when the name is shared. */
export function displayName(columns: readonly Column[], column: Column): string {
  return columns.some((other) => other !== column && other.name === column.name)
    ? `${column.name} (column ${column.position + 1})`
    : column.name;
}
