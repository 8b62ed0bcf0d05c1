import { entriesAt, firstAtLeast, positionsWhere } from '../../common/arrays';
import type { ReadColumn, Table } from './table';

/** The table without each row that has a reason to be left out. Those rows join the skipped ones. */
export function withoutRows(table: Table, reasonToSkip: (row: number) => string | undefined): Table {
  const skipped = [...table.skipped];
  const kept = positionsWhere(table.lines.length, (row) => {
    const reason = reasonToSkip(row);
    if (reason !== undefined) skipped.push({ line: table.lines[row], reason });
    return reason === undefined;
  });
  const oddCellsOf = ({ oddCells }: ReadColumn): Map<number, string> =>
    new Map(
      [...oddCells].flatMap(([row, sentence]) => {
        const now = firstAtLeast(kept, row);
        return kept[now] === row ? [[now, sentence] as const] : [];
      }),
    );
  return {
    ...table,
    columns: table.columns.map((column) => ({
      ...column,
      values: entriesAt(column.values, kept),
      oddCells: oddCellsOf(column),
    })),
    categories: table.categories.map((column) => ({ ...column, ofRow: entriesAt(column.ofRow, kept) })),
    lines: entriesAt(table.lines, kept),
    lastLines: entriesAt(table.lastLines, kept),
    skipped: skipped.sort((left, right) => left.line - right.line),
  };
}

/** The row that starts on a line, or -1. */
export function rowOfLine({ lines }: Pick<Table, 'lines'>, line: number): number {
  const row = firstAtLeast(lines, line);
  return lines[row] === line ? row : -1;
}
