// Where a cell is in the text of a file.
import { tabulate } from '../../common/arrays';
import type { CellAddress, CellPlace } from '../columns/table';
import { SPACES } from './dialect';
import type { Layout } from './layout';
import { lineBatches } from './lines';
import { recordBatches, type TableRecord } from './records';

/** The cells' places, in their order. Only the lines that hold them are parsed. */
export function placesOf({ text, delimiter, quoting }: Layout, cells: readonly CellAddress[]): CellPlace[] {
  const wanted = new Map<number, string>();
  for (const { line, lastLine } of cells) for (let each = line; each <= lastLine; each++) wanted.set(each, '');
  let line = 1;
  for (const batch of cells.length > 0 ? lineBatches(text) : []) {
    for (const content of batch) {
      if (wanted.has(line)) wanted.set(line, content);
      line++;
    }
  }
  return cells.map((cell) => {
    const lines = tabulate(cell.lastLine - cell.line + 1, (offset) => wanted.get(cell.line + offset) ?? '');
    const [record] = [...recordBatches([lines], { delimiter, quoting, lenient: true })].flat();
    const [start, end] = spanOf(record, cell.position, delimiter);
    const before = record.text.slice(0, start).split('\n');
    return {
      line: cell.line + before.length - 1,
      start: before[before.length - 1].length,
      text: record.text.slice(start, end),
      delimiter: /"\s*$/.test(record.text.slice(0, start)) ? undefined : delimiter,
    };
  });
}

/**
 * A cell's content, without quotes or padding. Parsing only ever drops characters, so each cell's
 * own are found in turn in the text, whatever its dialect.
 */
function spanOf({ text, cells }: TableRecord, position: number, delimiter: string): [number, number] {
  let at = 0;
  for (const [index, cell] of cells.entries()) {
    let start = -1;
    for (const character of cell.trim()) {
      at = Math.max(at, text.indexOf(character, at));
      if (start < 0) start = at;
      at += character.length;
    }
    if (index === position) return [start < 0 ? at : start, at];
    const next =
      delimiter === SPACES ? at + text.slice(at).search(/(?<=[ \t])[^ \t]|$/) : text.indexOf(delimiter, at) + 1;
    at = Math.max(at, next);
  }
  return [at, at];
}
