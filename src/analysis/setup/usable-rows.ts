// The rows of a table that have the numbers that are needed of them.
import { countWhere } from '../../common/arrays';
import { counted, onLines, quote } from '../../common/words';
import { guessMissingCodes } from '../../table/cells/missing-codes';
import { findColumn } from '../../table/columns/references';
import { withoutRows } from '../../table/columns/rows';
import type { NumericColumn, ReadColumn, SkippedRow, Table } from '../../table/columns/table';
import type { FitOptions } from './options';
import { ColumnError } from './suggested';

/** The values that stand for "missing" in one column, and whether they are our guess. */
export interface Codes {
  readonly values: readonly number[];
  readonly isGuess: boolean;
}

export function codesOf(table: Table, column: ReadColumn, option: FitOptions['missingCodes']): Codes {
  if (option === 'auto') return { values: column.isDate ? [] : guessMissingCodes(column.values), isGuess: true };
  const own = option.filter(
    (code) => code.column === undefined || findColumn(table.headings, code.column).position === column.position,
  );
  return { values: own.map(({ value }) => value), isGuess: false };
}

/** `codes` has an entry per column. The first `required` columns may have no gap. The notes say what was left out. */
export function usableRows(table: Table, codes: readonly Codes[], required: number = table.columns.length): Table {
  const { columns } = table;
  const defective = columns.slice(0, required).find(({ defect }) => defect);
  if (defective?.defect) throw new ColumnError(defective.position, defective.defect);

  const usable = withoutRows(table, (row) => {
    const unread = columns.find(
      ({ values, oddCells }, index) => Number.isNaN(values[row]) && (index < required || oddCells.has(row)),
    );
    if (unread) return unread.oddCells.get(row) ?? `${quote(unread.name)} is missing.`;
    const coded = columns.find(({ values }, index) => codes[index].values.includes(values[row]));
    return coded && `${quote(coded.name)} is ${coded.values[row]}, a code for "missing".`;
  });
  const notes = [
    ...table.notes,
    ...columns.flatMap((column, index) => codeNotes(column, codes[index])),
    ...skippedNotes(usable.skipped),
  ];
  return { ...usable, notes };
}

function codeNotes({ name, values }: NumericColumn, codes: Codes): string[] {
  return codes.values.flatMap((code) => {
    const rows = counted(
      countWhere(values.length, (row) => values[row] === code),
      'row',
    );
    if (codes.isGuess)
      return `${quote(name)} is ${code} in ${rows}, far outside its other values, so that was taken for a code for "missing". If it is data, set --missing-codes none.`;
    return values.includes(code) ? `${quote(name)} is ${code} in ${rows}, which was read as a code for "missing".` : [];
  });
}

function skippedNotes(skipped: readonly SkippedRow[]): string[] {
  if (skipped.length === 0) return [];
  const lines = onLines(skipped.map(({ line }) => line));
  return [
    `${counted(skipped.length, 'row')} could not be used and ${skipped.length === 1 ? 'was' : 'were'} left out: ${lines}.`,
  ];
}

/** What is kept of a table once it has been fitted or scored. */
export type LabelledTable = Pick<Table, 'lines' | 'lastLines' | 'decimal' | 'skipped'> & {
  readonly columns: readonly NumericColumn[];
};

export function labelledTable({ lines, lastLines, decimal, skipped, columns }: Table): LabelledTable {
  return {
    lines,
    lastLines,
    decimal,
    skipped,
    columns: columns.map(({ name, values, isDate }) => ({ name, values, isDate })),
  };
}
