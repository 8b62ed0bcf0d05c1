// Changes cells in the text of a record. A change is made only if the record then reads as before in every other cell.
import type { Dialect } from './dialect';
import { placeIn, type RecordLines } from './places';
import { recordOf } from './records';

export interface Cell extends RecordLines {
  readonly position: number;
}

/** It is made only where the cell still has the `previous` text. Both texts are content, without the file's quotes. */
export interface Edit {
  readonly cell: Cell;
  readonly previous: string;
  readonly text: string;
}

/** New text for a part of one line of a record. The offsets are in the record's text. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Where an empty cell would vanish, as between spaces, this stands for it. */
const GAP = 'NA';
/** No quotes, CSV's own, and those inside a line that is itself in quotes. */
const QUOTES = ['', '"', '""'];

/** For edits of one record: all of them, the last cell first, or else undefined. */
export function splicesFor(record: string, edits: readonly Edit[], dialect: Dialect): Splice[] | undefined {
  const splices: Splice[] = [];
  for (const edit of edits.toSorted((one, other) => other.cell.position - one.cell.position)) {
    const splice = spliceFor(spliced(record, splices), edit, dialect);
    if (!splice) return undefined;
    splices.push(splice);
  }
  return splices;
}

/** `splices` have the last one first. */
export function spliced(record: string, splices: readonly Splice[]): string {
  return splices.reduce((sofar, { start, end, text }) => sofar.slice(0, start) + text + sofar.slice(end), record);
}

function spliceFor(record: string, { cell, previous, text }: Edit, dialect: Dialect): Splice | undefined {
  const place = placeIn(record, cell.position, dialect);
  if (place?.text !== previous || previous.includes('\n')) return undefined;
  const cellsOf = (whole: string): string[] | undefined => recordOf(whole, dialect)?.cells.map((each) => each.trim());
  const { start, end } = place;
  const ways = text === '' ? ['', GAP].map((gap) => [gap, gap]) : QUOTES.map((mark) => [text, mark + text + mark]);
  // A cell such as ="12" has quotes of its own, which the file may have doubled. Only what is inside them changes.
  const [old, inner] = [previous, text].map((each) => /"([^"]+)"/.exec(each)?.[1]);
  if (old && inner) ways.push([text, record.slice(start, end).replace(old, () => inner)]);
  const way = ways.find(
    ([content, written]) =>
      JSON.stringify(cellsOf(spliced(record, [{ start, end, text: written }]))) ===
      JSON.stringify(cellsOf(record)?.with(cell.position, content)),
  );
  return way && { start, end, text: way[1] };
}
