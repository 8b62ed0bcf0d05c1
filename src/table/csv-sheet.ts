// Reads a CSV file, in any of its forms, into a table in memory.
import { once } from '../common/remembered';
import { NumberCollector } from './cells/number-collector';
import { previewColumn } from './cells/preview';
import { readColumns } from './cells/read-columns';
import { rowOfLine, withoutRows } from './columns/rows';
import type { ColumnHeading, ColumnPreview, Notation, Table, WantedColumns } from './columns/table';
import { readBody } from './csv/body';
import { DELIMITERS, type Dialect, type ReadingOptions, type Source } from './csv/dialect';
import { readLayout, type Layout } from './csv/layout';
import { placeIn, pointAt, recordTexts } from './csv/places';
import { recordOf } from './csv/records';
import { cellAt } from './csv/shape';
import { summaryRows } from './csv/summary-rows';
import type { Sheet, WrittenCell, WrittenRow } from './sheet';

export function openCsv(source: Source, options: ReadingOptions): Sheet {
  const layout = readLayout(source, options);
  const { columns, header, hasRowNames, namedColumns, openingRows, delimiter, quoting } = layout;
  const headerLines = header && { line: header.line, lastLine: header.lastLine };
  const notations: Record<number, Notation> = {};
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
    read: (wanted) => readCsv(layout, wanted, notations),
    written: (rows) => recordTexts(layout.text, rows).map((record, row) => writtenIn(record, rows[row].line, layout)),
    form: () => ({ delimiter, quoting, columns, header: headerLines, namedColumns, notations }),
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

function readCsv(layout: Layout, wanted: WantedColumns, notations: Record<number, Notation>): Table {
  const body = readBody(layout, wanted);
  const { lines, lastLines, skipped } = body;
  const clues = {
    chosen: layout.options.decimal,
    hasSemicolons: layout.delimiter === DELIMITERS.semicolon,
    otherColumns: () => openingColumns(layout),
  };
  const found = readColumns(body, lines, clues, notations);
  const usable = found.columns.filter(({ defect }) => !defect).map(({ values }) => values);
  const summaries = summaryRows(body, usable);
  const malformed = body.malformed.filter(({ line }) => !summaries.has(rowOfLine(body, line)));
  const notes = [...layout.notes, ...found.notes, ...body.notes];
  const table = { ...found, headings: layout.columns, lines, lastLines, skipped, malformed, notes };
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
