// Rows that were edited after their file was read. Nothing about them is guessed: they have that file's form.
import { positionsWhere } from '../common/arrays';
import { quote } from '../common/words';
import { categoryCollector } from './cells/category-collector';
import { formatOf } from './cells/format';
import { isFormulaError, isMissing } from './cells/numbers';
import { displayName } from './columns/references';
import { isDateOrder, type CategoryColumn, type ColumnHeading, type ReadColumn } from './columns/table';
import { writtenIn } from './csv-sheet';
import { recordOf } from './csv/records';
import { isAligned, malformation } from './csv/row-kinds';
import { cellAt, isBlank, isComment } from './csv/shape';
import type { Sheet, SheetForm } from './sheet';

export interface EditedRows {
  readonly form: SheetForm;
  /** In order, each with the line on which it started when the file was read. */
  readonly records: readonly { readonly line: number; readonly text: string }[];
  /** The same, together with the rows around them. */
  readonly around?: EditedRows['records'];
}

export function openEdited({ form, records }: EditedRows): Sheet {
  const { columns: headings, decimal } = form;
  const all = records.flatMap(({ line, text }) => {
    const record = recordOf(text, form);
    return record && !isBlank(record) && !isComment(record, form.shape)
      ? { ...record, line, lastLine: line + record.lastLine - 1 }
      : [];
  });
  const rows = all.filter((record) => isAligned(record, form));
  const malformed = all.flatMap((record) => {
    const reason = malformation(record, form);
    return reason ? { line: record.line, lastLine: record.lastLine, reason } : [];
  });
  const numbersOf = (heading: ColumnHeading): ReadColumn => {
    const [name, { position }] = [displayName(headings, heading), heading];
    const notation = form.notations[position] ?? { convention: decimal, suffixes: [], paddedTo: 0 };
    const [format, cells] = [formatOf(notation), rows.map((row) => cellAt(row, position))];
    const values = Float64Array.from(cells, (cell) => format.read(cell));
    const unread = positionsWhere(rows.length, (row) => Number.isNaN(values[row]) && !isMissing(cells[row]));
    const oddCells = new Map(unread.map((row) => [row, `${quote(name)} is not written like the rest of the column.`]));
    const errorLines = rows.filter((_, row) => isFormulaError(cells[row])).map(({ line }) => line);
    return { name, position, notation, values, isDate: isDateOrder(notation.convention), oddCells, errorLines };
  };
  const categoryOf = (heading: ColumnHeading): CategoryColumn => {
    const { add, ...column } = categoryCollector(displayName(headings, heading), heading.position, rows.length);
    rows.forEach((record, row) => add(row, cellAt(record, heading.position)));
    return column;
  };
  return {
    headings,
    hasRows: rows.length > 0,
    previews: () => [],
    read: ({ numbers, categories }) => ({
      headings,
      columns: numbers.map(numbersOf),
      categories: categories.map(categoryOf),
      lines: Int32Array.from(rows, ({ line }) => line),
      lastLines: Int32Array.from(rows, ({ lastLine }) => lastLine),
      skipped: [],
      malformed,
      decimal,
      notes: [],
    }),
    written: (wanted) =>
      wanted.map(({ line }) => writtenIn(all.find((row) => row.line === line)?.text ?? '', line, form)),
    form: () => form,
  };
}
