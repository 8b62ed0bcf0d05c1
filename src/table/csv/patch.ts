// A copy of a file with some cells edited. Every other byte stays, also those that its encoding cannot read.
import { groupBy, joinBytes } from '../../common/arrays';
import type { Dialect } from './dialect';
import { splicesFor, type Edit } from './edits';
import type { Text } from './encoding';
import { pointAt, recordTexts } from './places';
import { rawLines } from './raw-lines';

/** `made` are the edits that could be made. */
export function patched(text: Text, dialect: Dialect, edits: readonly Edit[]): { bytes: Uint8Array; made: Edit[] } {
  const byRecord = [...groupBy(edits, ({ cell }) => cell.line).values()];
  const firstCells = byRecord.map(([{ cell }]) => cell);
  const records = recordTexts(text, firstCells);
  const splices = byRecord.map((own, index) => splicesFor(records[index], own, dialect));
  const changes = splices.flatMap((own = [], index) =>
    own.map(({ start, end, text: written }) => {
      const { lines, character } = pointAt(records[index], start);
      return { line: firstCells[index].line + lines, from: character, to: character + end - start, written };
    }),
  );

  const { bytes, markLength } = text.original();
  const [lines, pieces] = [rawLines(text), [] as Uint8Array[]];
  let [line, copied] = [0, 0];
  let content = bytes;
  for (const change of changes.sort((one, other) => one.line - other.line || one.from - other.from)) {
    for (; line < change.line; line++) content = lines.next().value.content.subarray(line === 0 ? markLength : 0);
    const at = (characters: number): number =>
      content.byteOffset - bytes.byteOffset + bytesOf(text, content, characters);
    pieces.push(bytes.subarray(copied, at(change.from)), text.encode(change.written));
    copied = at(change.to);
  }
  return {
    bytes: joinBytes([...pieces, bytes.subarray(copied)]),
    made: byRecord.filter((_, at) => splices[at]).flat(),
  };
}

/** How many of a line's bytes its first characters take. Encoding them again would not tell, if any byte was unreadable. */
function bytesOf(text: Text, line: Uint8Array, characters: number): number {
  const opening = text.decode(line).slice(0, characters);
  let [low, high] = [0, line.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (text.decode(line.subarray(0, middle)).startsWith(opening)) high = middle;
    else low = middle + 1;
  }
  return low;
}
