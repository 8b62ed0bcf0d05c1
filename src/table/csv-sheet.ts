// Reads a CSV file, in any of its forms, into a table in memory.
import { once } from '../common/remembered';
import { settleConventions } from './cells/conventions';
import { NumberCollector } from './cells/number-collector';
import { previewColumn } from './cells/preview';
import { readColumn } from './cells/read-column';
import { rowOfLine, withoutRows } from './columns/rows';
import type { ColumnHeading, ColumnPreview, Table, WantedColumns } from './columns/table';
import { readBody } from './csv/body';
import { DELIMITERS, type Dialect, type ReadingOptions, type Source } from './csv/dialect';
import { readLayout, type Layout } from './csv/layout';
import { placeIn, pointAt, recordTexts } from './csv/places';
import { recordOf } from './csv/records';
import { cellAt } from './csv/shape';
import { summaryRows } from './csv/summary-rows';
import type { Sheet, SheetForm, WrittenCell, WrittenRow } from './sheet';

export function openCsv(source: Source, options: ReadingOptions): Sheet {
  const layout = readLayout(source, options);
  const { columns, header, hasRowNames, namedColumns, openingRows, delimiter, quoting } = layout;
  const headerLines = header && { line: header.line, lastLine: header.lastLine };
  let form: SheetForm = { delimiter, quoting, columns, header: headerLines, namedColumns, notations: {} };
  const previews = once((): ColumnPreview[] => {
    const rows = openingRows.filter((row) => row.text !== header?.text);
    const startsUnnamed = hasRowNames || header?.cells[0].trim() === '';
    const cellsOf = ({ position }: ColumnHeading): string[] => rows.map((row) => cellAt(row, position));
    return columns.map((each) => previewColumn(columns, each, cellsOf(each), startsUnnamed && each.position === 0));
  });
  return {
    headings: columns,
    hasRows: openingRows.length > 0,
    previews,
    read(wanted) {
      const table = readCsv(layout, wanted, form.notations);
      const notations = Object.fromEntries(table.columns.map(({ position, notation }) => [position, notation]));
      form = { ...form, notations: { ...form.notations, ...notations } };
      return table;
    },
    written: (rows) => recordTexts(layout.text, rows).map((record, row) => writtenIn(record, rows[row].line, layout)),
    form: () => form,
  };
}

function writtenIn(record: string, line: number, dialect: Dialect): WrittenRow {
  const place = (position: number): WrittenCell => {
    const { text, start } = placeIn(record, position, dialect) ?? { text: '', start: record.length };
    const { lines, character } = pointAt(record, start);
    return { text, line: line + lines, start: character };
  };
  return {
    cells: recordOf(record, dialect)?.cells.map((cell) => cell.trim()) ?? [],
    end: pointAt(record, record.length).character,
    place,
  };
}

function readCsv(layout: Layout, wanted: WantedColumns, settled: SheetForm['notations']): Table {
  const body = readBody(layout, wanted.numbers, wanted.categories);
  const clues = {
    chosen: layout.options.decimal,
    hasSemicolons: layout.delimiter === DELIMITERS.semicolon,
    otherColumns: () => openingColumns(layout),
  };
  const { ofColumn, decimal, notes } = settleConventions(clues, body.numbers);
  const lines = body.lines.subarray(0, body.rows);
  const columns = body.numbers.map((column, index) =>
    readColumn(column, settled[column.position]?.convention ?? ofColumn[index], lines),
  );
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
    malformed: body.malformed,
    decimal,
    notes: [...layout.notes, ...notes, ...body.notes],
  };
  const summaries = summaryRows(
    body,
    columns.filter(({ defect }) => !defect).map(({ values }) => values),
  );
  if (summaries.size === 0) return table;
  const malformed = body.malformed.filter(({ line }) => !summaries.has(rowOfLine(table, line)));
  return withoutRows({ ...table, malformed }, (row) =>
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
