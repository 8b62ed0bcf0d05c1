// Where a cell is in the text of its record.
import { tabulate } from '../../common/arrays';
import { SPACES, type Dialect } from './dialect';
import type { Text } from './encoding';
import { lineBatches } from './lines';
import { recordOf, type TableRecord } from './records';

/** The 1-based lines on which a record starts and ends. */
export type RecordLines = Pick<TableRecord, 'line' | 'lastLine'>;

/** A cell's content, without its quotes or padding, and where that starts and ends in the record's text. */
export interface Place {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Each record's text, with its lines joined by LF. */
export function recordTexts(text: Text, records: readonly RecordLines[]): string[] {
  const wanted = new Map<number, string>();
  for (const { line, lastLine } of records) for (let each = line; each <= lastLine; each++) wanted.set(each, '');
  let next = 1;
  for (const batch of records.length > 0 ? lineBatches(text) : []) {
    for (const content of batch) {
      if (wanted.has(next)) wanted.set(next, content);
      next++;
    }
  }
  return records.map(({ line, lastLine }) =>
    tabulate(lastLine - line + 1, (offset) => wanted.get(line + offset)).join('\n'),
  );
}

/** Parsing only ever drops characters, so each cell's own are found in turn in the text, whatever its dialect. */
export function placeIn(record: string, position: number, dialect: Dialect): Place | undefined {
  const { delimiter } = dialect;
  let at = 0;
  for (const [index, cell] of recordOf(record, dialect)?.cells.entries() ?? []) {
    const text = cell.trim();
    let start = -1;
    for (const character of text) {
      at = Math.max(at, record.indexOf(character, at));
      if (start < 0) start = at;
      at += character.length;
    }
    if (index === position) return { text, start: start < 0 ? at : start, end: at };
    const next =
      delimiter === SPACES ? at + record.slice(at).search(/(?<=[ \t])[^ \t]|$/) : record.indexOf(delimiter, at) + 1;
    at = Math.max(at, next);
  }
  return undefined;
}

/** An offset in a record's text, as a line after its first and a character on that line. */
export function pointAt(record: string, offset: number): { lines: number; character: number } {
  const before = record.slice(0, offset).split('\n');
  return { lines: before.length - 1, character: before[before.length - 1].length };
}
