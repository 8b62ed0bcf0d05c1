// The chosen columns of a file as numbers, each row with its line.
import { positionsWhere } from '../common/arrays';
import { ColumnError, InputError } from '../common/input-error';
import { LIMITS } from '../common/limits';
import { counted, onLines, quote } from '../common/words';
import { readBody, type Body, type CategoryColumn, type SkippedRow } from './body';
import { settleConventions, type NamedColumn } from './conventions';
import type { DecimalMark } from './dialect';
import type { Column, Layout } from './layout';
import { guessMissingCodes } from './missing-codes';
import type { Convention } from './number-column';
import { summaryRows } from './summary-rows';

export interface TableRequest {
  readonly numbers: readonly Column[];
  /** How many of the last `numbers` may be empty in a row, which then holds NaN. */
  readonly optional?: number;
  readonly categories?: readonly Column[];
  /** Per column of `numbers`, the values that stand for "missing". By default there are none. */
  readonly missingCodes?: readonly (readonly number[] | 'guess')[];
}

export interface NumericColumn {
  readonly name: string;
  readonly values: Float64Array;
  /** The values are days since 1970-01-01. */
  readonly isDate: boolean;
  readonly missingCodes?: readonly number[];
}

export interface Table {
  /** Per row, the 1-based lines on which its record starts and ends. */
  readonly lines: Int32Array;
  readonly lastLines: Int32Array;
  readonly columns: readonly NumericColumn[];
  readonly categories: readonly CategoryColumn[];
  readonly skipped: readonly SkippedRow[];
  /** Per column, the rows in which it has no number. */
  readonly gapCounts: readonly number[];
  readonly decimal: DecimalMark;
  readonly notes: readonly string[];
}

export function readTable(
  layout: Layout,
  { numbers, optional = 0, categories = [], missingCodes = [] }: TableRequest,
): Table {
  if (numbers.length > LIMITS.chosenColumns) {
    throw new InputError(
      `${numbers.length} columns are chosen, and the limit is ${LIMITS.chosenColumns}. Choose fewer.`,
    );
  }
  const body = readBody(layout, numbers, categories);
  const conventions = settleConventions(layout, body.numbers);
  const values = body.numbers.map(({ cells }, index) => cells.values(conventions.ofColumn[index], body.rows));
  const required = numbers.length - optional;
  body.numbers
    .slice(0, required)
    .forEach((column, index) => checkReadable(column, values[index], conventions.ofColumn[index], body));

  const codes = values.map((column, index) => {
    const wanted = missingCodes.at(index) ?? [];
    return wanted !== 'guess' ? wanted : conventions.ofColumn[index] === 'date' ? [] : guessMissingCodes(column);
  });
  const codeNotes = codes.flatMap((list, index) =>
    list.flatMap((code) => codeNote(body.numbers[index].name, code, values[index], missingCodes[index] === 'guess')),
  );

  const gapCounts = values.map(
    (column, index) => column.filter((value) => Number.isNaN(value) || codes[index].includes(value)).length,
  );
  const summaries = summaryRows(body, values);
  const skipped = [...body.skipped];
  const kept = positionsWhere(body.rows, (row) => {
    const faulty = values.findIndex(
      (column, index) => Number.isNaN(column[row]) && (index < required || !body.numbers[index].cells.isMissing(row)),
    );
    const coded = codes.findIndex((list, index) => list.includes(values[index][row]));
    if (faulty < 0 && coded < 0 && !summaries.has(row)) return true;
    const reason =
      faulty < 0
        ? coded < 0
          ? 'The row summarises the rows above it.'
          : `${quote(body.numbers[coded].name)} is ${values[coded][row]}, a code for "missing".`
        : `${quote(body.numbers[faulty].name)} ${body.numbers[faulty].cells.complaint(row, conventions.ofColumn[faulty])}.`;
    skipped.push({ line: body.lines[row], reason });
    return false;
  });
  skipped.sort((left, right) => left.line - right.line);

  const keep = <T extends Int32Array | Float64Array>(all: T): T => {
    kept.forEach((source, row) => (all[row] = all[source]));
    return all.slice(0, kept.length) as T;
  };
  const leftOut =
    skipped.length > 0
      ? [
          `${counted(skipped.length, 'row')} could not be used and ${skipped.length === 1 ? 'was' : 'were'} left out: ${onLines(skipped.map(({ line }) => line))}.`,
        ]
      : [];
  return {
    lines: keep(body.lines),
    lastLines: keep(body.lastLines),
    columns: body.numbers.map(({ name }, index) => ({
      name,
      values: keep(values[index]),
      isDate: conventions.ofColumn[index] === 'date',
      missingCodes: codes[index].length > 0 ? codes[index] : undefined,
    })),
    categories: body.categories.map(({ name, names, ofRow }) => ({ name, names, ofRow: keep(ofRow) })),
    skipped,
    gapCounts,
    decimal: conventions.decimal,
    notes: [...layout.notes, ...conventions.notes, ...body.notes, ...codeNotes, ...leftOut],
  };
}

function codeNote(name: string, code: number, values: Float64Array, isGuess: boolean): string[] {
  const rows = values.filter((value) => value === code).length;
  const fact = `${quote(name)} is ${code} in ${counted(rows, 'row')}`;
  if (!isGuess) return rows > 0 ? [`${fact}, which was read as a code for "missing".`] : [];
  return [
    `${fact}, far outside its other values, so that was taken for a code for "missing". If it is data, set --missing-codes none.`,
  ];
}

/** A column that is mostly unreadable is a wrong choice, not a few bad rows. */
function checkReadable({ name, cells }: NamedColumn, values: Float64Array, convention: Convention, body: Body): void {
  let [read, unread, firstUnread] = [0, 0, 0];
  values.forEach((value, row) => {
    if (!Number.isNaN(value)) read++;
    else if (!cells.isMissing(row) && unread++ === 0) firstUnread = row;
  });
  if (body.rows > 0 && read + unread === 0)
    throw new ColumnError(`Column ${quote(name)} is empty in every row. Choose another column.`, name, 'it is empty');
  if (unread <= read) return;
  throw new ColumnError(
    `Column ${quote(name)} holds text, not numbers: on line ${body.lines[firstUnread]} it ${cells.complaint(firstUnread, convention)}. ${remedyFor(cells.oddCell)}`,
    name,
    'it holds text',
  );
}

function remedyFor(oddCell: string | undefined): string {
  if (oddCell === undefined) return 'Set the decimal mark to match the file.';
  if (/^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b/.test(oddCell)) return 'Write dates as 2024-12-31, or choose another column.';
  return /^-?[\d.,]+ ?\p{L}/u.test(oddCell)
    ? 'Move the unit into the header, or choose another column.'
    : 'Choose a numeric column.';
}
