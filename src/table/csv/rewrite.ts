// Writes a file out again, with columns added or rows dropped. The original text is copied, never re-encoded cell by cell.
import Papa from 'papaparse';
import { DELIMITERS, SPACES } from './dialect';
import { encoderFor } from './encoding';
import type { Layout } from './layout';
import { lineBatches, lineEnds, openingLines } from './lines';
import { recordBatches, type TableRecord } from './records';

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
  const { text, delimiter, header, units, bodyLine } = layout;
  const [encode, ends] = [encoderFor(text), lineEnds(text)];
  const nextEnd = (): string => ends.next().value;
  const width = Math.max(layout.columns.length, headings.length > 0 ? widestRow(layout, change) : 0);
  const extend = (line: string, cellCount: number, cells: readonly string[]): string => {
    if (cells.length === 0) return line;
    const added = [...new Array<string>(Math.max(0, width - cellCount)).fill(''), ...cells];
    // Where spaces separate the cells, an empty one has to be seen.
    const quotes = (cell: string): boolean => delimiter === SPACES && cell === '';
    return `${line}${delimiter}${Papa.unparse([added], { delimiter, quotes, escapeFormulae: FORMULA })}`;
  };
  const named = (record: TableRecord): number => record.cells.length + Number(layout.hasRowNames);

  const opening = openingText(layout).map((line, index) => {
    if (index + 1 === header?.lastLine) return extend(line, named(header), unusedNames(headings, layout));
    return index + 1 === units?.lastLine
      ? extend(
          line,
          named(units),
          headings.map(() => ''),
        )
      : line;
  });
  yield encode(opening.map((line) => line + nextEnd()).join(''));
  for (const records of recordBatches(lineBatches(text), { delimiter, fromLine: bodyLine, lenient: true })) {
    const lines = records.map((record) => {
      const cells = change(record.line);
      const [original, end] = [record.text.replaceAll('\n', nextEnd), nextEnd()];
      return cells === 'drop' ? '' : extend(original, record.cells.length, cells ?? []) + end;
    });
    yield encode(lines.join(''));
  }
}

function openingText({ text, bodyLine }: Layout): string[] {
  return bodyLine > 1 ? openingLines(text, bodyLine - 1, Infinity) : [];
}

/** Added cells go to the right of every row, so that in a ragged table they still form columns. */
function widestRow({ text, delimiter, bodyLine, header, hasRowNames }: Layout, change: Rewriting['change']): number {
  let widest = (header?.cells.length ?? 0) + Number(hasRowNames);
  for (const records of recordBatches(lineBatches(text), { delimiter, fromLine: bodyLine, lenient: true })) {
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
  const newline = lineEnds(text).next().value;
  const written = Papa.unparse(rows, {
    delimiter: delimiter === SPACES ? DELIMITERS.comma : delimiter,
    newline,
    escapeFormulae: FORMULA,
  });
  // Without the mark, a spreadsheet takes the file for one in its own code page.
  return new TextEncoder().encode(`${/\P{ASCII}/u.test(written) ? '\ufeff' : ''}${written}${newline}`);
}
