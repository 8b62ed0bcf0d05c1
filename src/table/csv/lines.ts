// From text to lines, counted as an editor counts them: CR LF, LF and CR each end one.
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import type { Text } from './encoding';

const LINE_END = /\r\n|\r|\n/;
/** Old programs end a file with Ctrl-Z, and some loggers pad it with zeros. */
const PADDING = new Set(['\u001a', '\0']);

/** The lines in batches, without their ends. */
export function* lineBatches(text: Text): Generator<string[]> {
  let rest = '';
  for (const piece of text.pieces()) {
    const joined = rest + piece;
    // A final CR may be half of a CR LF, so it waits for the next piece.
    const waiting = joined.endsWith('\r') ? '\r' : '';
    const lines = joined.slice(0, joined.length - waiting.length).split(joined.includes('\r') ? LINE_END : '\n');
    rest = (lines.pop() ?? '') + waiting;
    if (rest.length > LIMITS.charactersInLine) {
      throw new InputError(
        'The file has a line of more than 4 million characters, so it is not a table with a row per line. Export it as CSV.',
      );
    }
    if (lines.length > 0) yield lines;
  }
  let end = rest.endsWith('\r') ? rest.length - 1 : rest.length;
  while (end > 0 && PADDING.has(rest[end - 1])) end--;
  if (end > 0) yield [rest.slice(0, end)];
}

/** The first lines, up to a number of them or of characters. */
export function openingLines(text: Text, mostLines: number, mostCharacters: number): string[] {
  const lines: string[] = [];
  let characters = 0;
  for (const batch of lineBatches(text)) {
    for (const line of batch) {
      characters += line.length;
      if (lines.push(line) === mostLines || characters > mostCharacters) return lines;
    }
  }
  return lines;
}

/** At least the number of lines, and quick to find. */
export function countLines(text: Text): number {
  let count = 1;
  for (const piece of text.pieces()) {
    for (let at = piece.indexOf('\n'); at >= 0; at = piece.indexOf('\n', at + 1)) count++;
    for (let at = piece.indexOf('\r'); at >= 0; at = piece.indexOf('\r', at + 1)) if (piece[at + 1] !== '\n') count++;
  }
  return count;
}
