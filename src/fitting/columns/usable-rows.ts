// The rows of a table that have the numbers that are needed of them.
import { countWhere } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted, onLines, quote } from '../../common/words';
import { hasZeros } from '../../model/data/transforms';
import { guessMissingCodes, zerosAreGaps } from '../../table/cells/missing-codes';
import { columnAt, findColumn } from '../../table/columns/references';
import { withoutRows } from '../../table/columns/rows';
import type { NumericColumn, ReadColumn, SkippedRow, Table } from '../../table/columns/table';
import type { FitOptions, GapRule } from '../request/options';
import { rowNamesOf, type RowNames } from './row-names';
import type { Subjects } from './subjects';

/** The values that stand for "missing" in one column, and whether they are our guess. */
export interface Codes {
  readonly values: readonly number[];
  readonly isGuess: boolean;
}

/** Where gaps are used, zeros that stand for them are gaps too, once they are enough to pass for a group. */
export function codesOf(
  table: Table,
  column: ReadColumn,
  { missingCodes: option, missing }: Pick<FitOptions, 'missingCodes' | 'missing'>,
): Codes {
  if (option === 'auto') {
    const { isDate, values } = column;
    const zero = missing === 'use' && hasZeros(values) && zerosAreGaps(values) ? [0] : [];
    return { values: isDate ? [] : [...guessMissingCodes(values), ...zero], isGuess: true };
  }
  const own = option.filter(
    (code) => code.column === undefined || findColumn(table.headings, code.column).position === column.position,
  );
  return { values: own.map(({ value }) => value), isGuess: false };
}

/** What a row has to have. */
export interface Needs {
  /** Per column. */
  readonly codes: readonly Codes[];
  readonly missing: GapRule;
  /** Whether a row is of no use without a number in this column. */
  readonly isRequired: (column: number) => boolean;
  /** The positions of the categories that are fitted. */
  readonly categories: readonly number[];
}

/** Under `use`, codes and unreadable cells become gaps. The notes say what was left out. */
export function usableRows(table: Table, { codes, missing, isRequired, categories }: Needs): Table {
  const { columns } = table;
  const defective = columns.find(({ defect }, index) => defect && isRequired(index));
  if (defective?.defect) throw new InputError(defective.defect.refusal);

  const isStrict = (column: number): boolean => missing === 'skip' || isRequired(column);
  const isCoded = (column: number, row: number): boolean => codes[column].values.includes(columns[column].values[row]);
  const fitted = table.categories.filter(({ position }) => categories.includes(position));
  const reasonToSkip = (row: number): string | undefined => {
    const unread = columns.find(
      ({ values, oddCells }, index) =>
        Number.isNaN(values[row]) && (isRequired(index) || (isStrict(index) && oddCells.has(row))),
    );
    if (unread) return unread.oddCells.get(row) ?? `${quote(unread.name)} is missing.`;
    const coded = columns.find((_, index) => isCoded(index, row) && isStrict(index));
    if (coded) return `${quote(coded.name)} is ${coded.values[row]}, a code for "missing".`;
    const blank = missing === 'skip' && fitted.find(({ ofRow }) => ofRow[row] < 0);
    if (blank) return `${quote(blank.name)} is missing.`;
    const hasCell =
      columns.some(({ values }, index) => !Number.isNaN(values[row]) && !isCoded(index, row)) ||
      fitted.some(({ ofRow }) => ofRow[row] >= 0);
    return hasCell ? undefined : 'None of the chosen columns has a value here.';
  };
  const isDoubtful = new Uint8Array(table.lines.length);
  columns.forEach(({ values }, index) => {
    const own = codes[index].values;
    for (let row = 0; row < values.length; row++)
      if (Number.isNaN(values[row]) || (own.length > 0 && own.includes(values[row]))) isDoubtful[row] = 1;
  });
  const usable = withoutRows(table, (row) => (isDoubtful[row] || fitted.length > 0 ? reasonToSkip(row) : undefined));
  const notes = [
    ...table.notes,
    ...columns.flatMap((column, index) => codeNotes(column, codes[index])),
    ...usable.columns.flatMap((column) => oddCellNotes(column, usable.lines)),
    ...skippedNotes(usable.skipped),
  ];
  return { ...usable, columns: usable.columns.map((column, index) => withoutCodes(column, codes[index])), notes };
}

export function withoutCodes(column: ReadColumn, codes: Codes): ReadColumn {
  if (codes.values.length === 0) return column;
  return { ...column, values: column.values.map((value) => (codes.values.includes(value) ? NaN : value)) };
}

function oddCellNotes({ oddCells }: ReadColumn, lines: Int32Array): string[] {
  if (oddCells.size === 0) return [];
  const [[first, sentence], ...others] = oddCells;
  const likewise =
    others.length > 0
      ? `, and so ${others.length === 1 ? 'does the one' : 'do those'} on ${onLines(others.map(([row]) => lines[row]))}`
      : '';
  return [`On line ${lines[first]}, ${sentence} That cell counts as a gap${likewise}.`];
}

function codeNotes({ name, values }: NumericColumn, codes: Codes): string[] {
  return codes.values.flatMap((code) => {
    const count = countWhere(values.length, (row) => values[row] === code);
    const rows = counted(count, 'row');
    if (codes.isGuess)
      return `${quote(name)} is ${code} in ${rows}, far outside its other values, so that was taken for a code for "missing". If it is data, set --missing-codes none.`;
    return count > 0 ? `${quote(name)} is ${code} in ${rows}, which was read as a code for "missing".` : [];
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
export interface LabelledTable extends Pick<Table, 'lines' | 'lastLines' | 'decimal' | 'skipped'> {
  /** In the file's units, with NaN for a gap. A column that the file lacks has no position. */
  readonly columns: readonly (NumericColumn & { readonly position?: number })[];
  readonly predictors: readonly Float64Array[];
  readonly names?: RowNames;
  /** Per row, the label that the file gives it, or NO_LABEL. */
  readonly knownLabels?: Int8Array;
  readonly subjects?: Subjects;
  readonly exposures?: Float64Array;
}

/** `nameColumn` is a reference. */
export function labelledTable(
  table: Table,
  columns: LabelledTable['columns'],
  predictors: readonly Float64Array[],
  nameColumn?: string,
): LabelledTable {
  const { lines, lastLines, decimal, skipped } = table;
  return {
    lines,
    lastLines,
    decimal,
    skipped,
    columns: columns.map(({ name, values, isDate, position }) => ({ name, values, isDate, position })),
    predictors,
    names: nameColumn === undefined ? undefined : rowNamesOf(columnAt(table, table.categories, nameColumn)),
  };
}
