// Reads columns that a program holds. Their cells mean what they would in a CSV file with a header.
import { checkColumnCount, checkRowCount } from '../common/limits';
import { categoryCollector } from './cells/category-collector';
import { settleConventions } from './cells/conventions';
import { NumberCollector } from './cells/number-collector';
import { previewColumn } from './cells/preview';
import { readColumn } from './cells/read-column';
import { suffixStripper } from './cells/suffixes';
import { displayName } from './columns/references';
import type { ColumnPreview, Notation, Table, WantedColumns } from './columns/table';
import { DELIMITERS, type ReadingOptions } from './csv/dialect';
import type { Sheet } from './sheet';

export interface NamedCells {
  readonly name: string;
  /** As many in every column. Empty text is a gap. */
  readonly cells: readonly (string | number)[];
}

const OPENING_ROWS = 2000;
/** The line of the first row, as it would be under a header. */
const FIRST_LINE = 2;

export function openColumns(source: readonly NamedCells[], { decimal: chosen }: ReadingOptions): Sheet {
  const headings = source.map(({ name }, position) => ({ name: name.trim() || `column ${position + 1}`, position }));
  const rows = source.at(0)?.cells.length ?? 0;
  checkRowCount(rows);
  checkColumnCount(source.length);
  const lines = Int32Array.from({ length: rows }, (_, row) => FIRST_LINE + row);
  const notations: Record<number, Notation> = {};

  const read = (wanted: WantedColumns): Table => {
    const collected = wanted.numbers.map((heading) => {
      const cells = new NumberCollector(rows);
      source[heading.position].cells.forEach((cell, row) =>
        typeof cell === 'number' ? cells.addNumber(row, cell) : cells.add(row, cell),
      );
      return { name: displayName(headings, heading), position: heading.position, cells };
    });
    const categories = wanted.categories.map((heading) => {
      const { add, ...column } = categoryCollector(displayName(headings, heading), heading.position, rows);
      source[heading.position].cells.forEach((cell, row) => add(row, String(cell)));
      return column;
    });
    const { ofColumn, decimal, notes } = settleConventions(
      { chosen, hasSemicolons: false, otherColumns: () => [] },
      collected,
    );
    const columns = collected.map((column, index) =>
      readColumn(column, notations[column.position]?.convention ?? ofColumn[index], lines),
    );
    for (const { position, notation } of columns) notations[position] = notation;
    return { headings, columns, categories, lines, lastLines: lines, skipped: [], malformed: [], decimal, notes };
  };
  const previews = (): ColumnPreview[] =>
    headings.map((heading) => {
      const cells = source[heading.position].cells.slice(0, OPENING_ROWS).map(String);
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
