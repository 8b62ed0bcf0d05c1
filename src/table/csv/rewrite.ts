// Writes a file out again, with columns added or rows dropped. The original bytes are copied, and only what is added is encoded.
import Papa from 'papaparse';
import { joinBytes, tabulate } from '../../common/arrays';
import { DELIMITERS, SPACES } from './dialect';
import type { Layout } from './layout';
import { lineBatches } from './lines';
import { rawLines } from './raw-lines';
import { QUOTED_LINE, recordBatches, type TableRecord } from './records';

export interface Rewriting {
  /** Names for the added columns. */
  readonly headings: readonly string[];
  /** The cells to add to the record that starts on this line, 'drop' to leave it out, or undefined to copy it. */
  readonly change: (line: number) => readonly string[] | 'drop' | undefined;
}

/** What a spreadsheet would take for a formula. A negative number is only a number. */
const FORMULA = /^(?!-[\d.,]+(?:e[-+]?\d+)?$)[=+\-@\t\r]/;

/** The new file's bytes, in pieces. It has the source's encoding, delimiter and line ends. */
export function* rewriteTable(layout: Layout, { headings, change }: Rewriting): Generator<Uint8Array> {
  const { text, header, annotations, bodyLine } = layout;
  const lines = rawLines(text);
  const width = Math.max(layout.columns.length, headings.length > 0 ? widestRow(layout, change) : 0);
  const copy = (record: TableRecord, cellCount: number, cells: ReturnType<Rewriting['change']>): Uint8Array[] => {
    const own = tabulate(record.lastLine - record.line + 1, () => lines.next().value);
    if (cells === 'drop') return record.line === 1 ? [own[0].content.subarray(0, text.original().markLength)] : [];
    const pieces = own.flatMap(({ content, end }) => [content, end]);
    if (!cells?.length) return pieces;
    const padded = [...new Array<string>(Math.max(0, width - cellCount)).fill(''), ...cells];
    return pieces.toSpliced(-2, 1, ...extended(layout, record, own[own.length - 1].content, padded));
  };

  for (let line = 1; line < bodyLine; line++) {
    const record = [header, ...annotations].find((each) => each?.line === line);
    const cells = record === header ? unusedNames(headings, layout) : headings.map(() => '');
    yield joinBytes(
      record
        ? copy(record, record.cells.length + Number(layout.hasRowNames), cells)
        : copy({ line, lastLine: line, cells: [], text: '' }, 0, undefined),
    );
    line = record?.lastLine ?? line;
  }
  for (const records of bodyRecords(layout))
    yield joinBytes(records.flatMap((record) => copy(record, record.cells.length, change(record.line))));
  const { content, end } = lines.next().value;
  yield joinBytes([content, end]);
}

/** The last line of a record, with cells added. They go inside any quotes that hold the whole line. */
function extended(
  { text, delimiter, quoting }: Layout,
  record: TableRecord,
  line: Uint8Array,
  cells: string[],
): Uint8Array[] {
  // Where spaces separate the cells, an empty one has to be seen.
  const quotes = (cell: string): boolean => delimiter === SPACES && cell === '';
  const escapeChar = quoting === 'backslash' ? '\\' : '"';
  const added = delimiter + Papa.unparse([cells], { delimiter, quotes, escapeChar, escapeFormulae: FORMULA });
  const closing = quoting === 'whole lines' ? QUOTED_LINE.exec(record.text)?.[2] : undefined;
  if (closing === undefined) return [line, text.encode(added)];
  const at = line.length - text.encode(closing).length;
  return [line.subarray(0, at), text.encode(added.replaceAll('"', '""')), line.subarray(at)];
}

function bodyRecords(layout: Layout): Generator<TableRecord[]> {
  return recordBatches(lineBatches(layout.text), layout, { fromLine: layout.bodyLine, lenient: true });
}

/** Added cells go to the right of every row, so that in a ragged table they still form columns. */
function widestRow(layout: Layout, change: Rewriting['change']): number {
  let widest = (layout.header?.cells.length ?? 0) + Number(layout.hasRowNames);
  for (const records of bodyRecords(layout)) {
    for (const { line, cells } of records) if (cells.length > widest && change(line)) widest = cells.length;
  }
  return widest;
}

function unusedNames(names: readonly string[], { columns }: Layout): string[] {
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()));
  return names.map((name) => {
    let candidate = name;
    for (let copy = 2; taken.has(candidate.toLowerCase()); copy++) candidate = `${name}_${copy}`;
    return candidate;
  });
}

/** A new table that opens wherever the source does: it has the source's delimiter and line end, in UTF-8. */
export function writeTable({ text, delimiter }: Layout, rows: string[][]): Uint8Array {
  const [opening = ''] = text.pieces();
  const newline = /\r?\n|\r/.exec(opening)?.[0] ?? '\n';
  const separator = delimiter === SPACES ? DELIMITERS.comma : delimiter;
  const written = Papa.unparse(rows, { delimiter: separator, newline, escapeFormulae: FORMULA });
  // Without the mark, a spreadsheet takes the file for one in its own code page.
  return new TextEncoder().encode(`${/\P{ASCII}/u.test(written) ? '\ufeff' : ''}${written}${newline}`);
}
