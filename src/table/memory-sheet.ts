// Reads columns that a program holds. Their cells mean what they would in a CSV file with a header.
import { checkColumnCount, checkRowCount } from '../common/limits';
import { previewColumn } from './cells/preview';
import { collectorsFor, readColumns } from './cells/read-columns';
import { suffixStripper } from './cells/suffixes';
import { headingAt } from './columns/references';
import type { ColumnPreview, Notation, Table, WantedColumns } from './columns/table';
import { DELIMITERS, type ReadingOptions } from './csv/dialect';
import { OPENING_LINES } from './csv/layout';
import type { Sheet } from './sheet';

export interface NamedCells {
  readonly name: string;
  /** As many in every column. Empty text is a gap. */
  readonly cells: readonly (string | number)[];
}

/** The line of the first row, as it would be under a header. */
const FIRST_LINE = 2;

export function openColumns(source: readonly NamedCells[], { decimal: chosen }: ReadingOptions): Sheet {
  const headings = source.map(({ name }, position) => headingAt(position, name));
  const rows = source.at(0)?.cells.length ?? 0;
  checkRowCount(rows);
  checkColumnCount(source.length);
  const lines = Int32Array.from({ length: rows }, (_, row) => FIRST_LINE + row);
  const notations: Record<number, Notation> = {};

  const read = (wanted: WantedColumns): Table => {
    const collectors = collectorsFor(headings, wanted, rows);
    for (const { position, cells } of collectors.numbers)
      source[position].cells.forEach((cell, row) =>
        typeof cell === 'number' ? cells.addNumber(row, cell) : cells.add(row, cell),
      );
    for (const { column, add } of collectors.categories)
      source[column.position].cells.forEach((cell, row) => add(row, String(cell)));
    const found = readColumns(collectors, lines, { chosen, hasSemicolons: false, otherColumns: () => [] }, notations);
    return { ...found, headings, lines, lastLines: lines, skipped: [], malformed: [] };
  };
  const previews = (): ColumnPreview[] =>
    headings.map((heading) => {
      const cells = source[heading.position].cells.slice(0, OPENING_LINES).map(String);
      return previewColumn(headings, heading, cells.map(suffixStripper(cells) ?? String), false);
    });
  const written: Sheet['written'] = (wanted) =>
    wanted.map(({ line }) => {
      const cells = source.map((column) => String(column.cells[line - FIRST_LINE]).trim());
      return { cells, end: cells.length, place: (position) => ({ line, start: position, text: cells[position] }) };
    });
  const form: Sheet['form'] = () => ({ delimiter: DELIMITERS.comma, quoting: 'doubled', columns: headings, notations });
  return { headings, hasRows: rows > 0, previews, read, written, form };
}
