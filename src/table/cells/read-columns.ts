// From the collected cells of the wanted columns to their values, whatever their source.
import { countWhere, positionsWhere } from '../../common/arrays';
import { quote } from '../../common/words';
import { displayName } from '../columns/references';
import { isDateOrder, type ColumnHeading, type Convention, type Notation } from '../columns/table';
import type { ReadColumn, Table, WantedColumns } from '../columns/table';
import { categoryCollector, type CategoryCollector } from './category-collector';
import { settleConventions, type DecimalClues, type NamedColumn } from './conventions';
import { NumberCollector } from './number-collector';

export interface Collectors {
  readonly numbers: readonly NamedColumn[];
  readonly categories: readonly CategoryCollector[];
}

export function collectorsFor(headings: readonly ColumnHeading[], wanted: WantedColumns, capacity: number): Collectors {
  const named = (column: ColumnHeading): ColumnHeading => ({ ...column, name: displayName(headings, column) });
  return {
    numbers: wanted.numbers.map((column) => ({ ...named(column), cells: new NumberCollector(capacity) })),
    categories: wanted.categories.map((column) => categoryCollector(named(column), capacity)),
  };
}

/**
 * `lines` has the line of each row that was collected. `notations` has, by position, those of the columns that the
 * sheet has read so far, which keep their conventions. It gains those of these columns.
 */
export function readColumns(
  { numbers, categories }: Collectors,
  lines: Int32Array,
  clues: DecimalClues,
  notations: Partial<Record<number, Notation>>,
): Pick<Table, 'columns' | 'categories' | 'decimal' | 'notes'> {
  const { ofColumn, decimal, notes } = settleConventions(clues, numbers);
  const columns = numbers.map((column, index) =>
    readColumn(column, notations[column.position]?.convention ?? ofColumn[index], lines),
  );
  for (const { position, notation } of columns) notations[position] = notation;
  const filled = categories.map(({ column }) => ({ ...column, ofRow: column.ofRow.subarray(0, lines.length) }));
  return { columns, categories: filled, decimal, notes };
}

function readColumn({ name, position, cells }: NamedColumn, convention: Convention, lines: Int32Array): ReadColumn {
  const values = cells.values(convention, lines.length);
  const notation = cells.notation(convention);
  const column = {
    name,
    position,
    notation,
    values,
    isDate: isDateOrder(convention),
    unit: cells.unit,
    errorLines: cells.errorRows.map((row) => lines[row]),
  };
  const unusable = (cause: string, refusal: string): ReadColumn => {
    const defect = { refusal, note: `${quote(name)} was left out, because ${cause}.` };
    return { ...column, oddCells: new Map(), defect };
  };
  if (column.isDate && cells.isOrderOpen) {
    const doubt = `dates such as ${quote(cells.ambiguousDate ?? '')} do not show whether the day or the month comes first`;
    return unusable(doubt, `In column ${quote(name)}, ${doubt}. Write them as 2024-12-31, or choose another column.`);
  }
  const unread = positionsWhere(lines.length, (row) => Number.isNaN(values[row]) && !cells.isMissing(row));
  const numbers = countWhere(lines.length, (row) => !Number.isNaN(values[row]));
  const complaint = (row: number): string => cells.complaint(name, row, convention);
  // A column that is mostly unreadable is a wrong choice, not a few bad rows.
  if (unread.length > numbers) {
    const example = `On line ${lines[unread[0]]}, ${complaint(unread[0])} ${remedyFor(cells.oddCell)}`;
    return unusable('it holds text', `Column ${quote(name)} holds text, not numbers. ${example}`);
  }
  if (lines.length > 0 && numbers === 0)
    return unusable('it is empty', `Column ${quote(name)} is empty in every row. Choose another column.`);
  return { ...column, oddCells: new Map(unread.map((row) => [row, complaint(row)])) };
}

function remedyFor(oddCell: string | undefined): string {
  if (oddCell === undefined) return 'Set the decimal mark to match the file.';
  if (/^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b/.test(oddCell)) return 'Write dates as 2024-12-31, or choose another column.';
  return /^-?[\d.,]+ ?\p{L}/u.test(oddCell)
    ? 'Convert the cells to one unit, or choose another column.'
    : 'Choose a numeric column.';
}
