// Reads a CSV file, in any of its forms, into a table in memory.
import { settleConventions } from '../cells/conventions';
import { NumberCollector } from '../cells/number-collector';
import { previewColumn } from '../cells/preview';
import { readColumn } from '../cells/read-column';
import { withoutRows } from '../columns/rows';
import type { ColumnPreview, Table, TableReader, WantedColumns } from '../columns/table';
import { readBody } from './body';
import { DELIMITERS, type ReadingOptions, type Source } from './dialect';
import { readLayout, type Layout } from './layout';
import { placesOf } from './places';
import { cellAt } from './shape';
import { summaryRows } from './summary-rows';

export function openCsv(source: Source, options: ReadingOptions): TableReader {
  const layout = readLayout(source, options);
  const { columns, header, hasRowNames, openingRows } = layout;
  let previewed: ColumnPreview[] | undefined;
  const previews = (): ColumnPreview[] => {
    const rows = openingRows.filter((row) => row.text !== header?.text);
    const startsUnnamed = hasRowNames || header?.cells[0].trim() === '';
    return (previewed ??= columns.map((column) =>
      previewColumn(
        columns,
        column,
        rows.map((row) => cellAt(row, column.position)),
        startsUnnamed && column.position === 0,
      ),
    ));
  };
  return {
    headings: columns,
    hasRows: openingRows.length > 0,
    previews,
    read: (wanted) => readCsv(layout, wanted),
    placesOf: (cells) => placesOf(layout, cells),
  };
}

function readCsv(layout: Layout, wanted: WantedColumns): Table {
  const body = readBody(layout, wanted.numbers, wanted.categories);
  const clues = {
    chosen: layout.options.decimal,
    hasSemicolons: layout.delimiter === DELIMITERS.semicolon,
    otherColumns: () => openingColumns(layout),
  };
  const { ofColumn, decimal, notes } = settleConventions(clues, body.numbers);
  const lines = body.lines.subarray(0, body.rows);
  const columns = body.numbers.map((column, index) => readColumn(column, ofColumn[index], lines));
  const table = {
    headings: layout.columns,
    columns,
    categories: body.categories.map(({ name, position, names, ofRow }) => ({
      name,
      position,
      names,
      ofRow: ofRow.subarray(0, body.rows),
    })),
    lines,
    lastLines: body.lastLines.subarray(0, body.rows),
    skipped: body.skipped,
    decimal,
    notes: [...layout.notes, ...notes, ...body.notes],
  };
  const summaries = summaryRows(
    body,
    columns.filter(({ defect }) => !defect).map(({ values }) => values),
  );
  if (summaries.size === 0) return table;
  return withoutRows(table, (row) =>
    summaries.has(row) ? 'The row holds totals or averages of other rows.' : undefined,
  );
}

/** The columns that were not chosen can settle the matter too. */
function openingColumns({ shape, openingRows }: Layout): NumberCollector[] {
  return shape.numericColumns.map((position) => {
    const column = new NumberCollector(openingRows.length);
    openingRows.forEach((row, index) => column.add(index, cellAt(row, position)));
    return column;
  });
}
