// A file's lines as its own bytes, so that an export can copy what it could not decode.
import type { Text } from './encoding';

interface RawLine {
  readonly content: Uint8Array;
  /** Its line end, or for the last line any padding. */
  readonly end: Uint8Array;
}

/** The lines of `lineBatches`, one for one, and then empty ones. The first holds any byte-order mark. */
export function* rawLines(text: Text): Generator<RawLine, never> {
  const { bytes, markLength } = text.original();
  const [feed, carriageReturn, ...paddings] = ['\n', '\r', '\u001a', '\0'].map((character) => text.encode(character));
  const unit = feed.length;
  const has = (mark: Uint8Array, at: number): boolean =>
    bytes[at] === mark[0] && mark.every((byte, offset) => bytes[at + offset] === byte);
  let start = 0;
  for (let at = markLength; at < bytes.length; at += unit) {
    if (!has(feed, at) && !has(carriageReturn, at)) continue;
    const next = at + (has(carriageReturn, at) && has(feed, at + unit) ? 2 : 1) * unit;
    yield { content: bytes.subarray(start, at), end: bytes.subarray(at, next) };
    [start, at] = [next, next - unit];
  }
  let end = bytes.length;
  while (end > start && paddings.some((padding) => has(padding, end - unit))) end -= unit;
  yield { content: bytes.subarray(start, end), end: bytes.subarray(end) };
  for (;;) yield { content: new Uint8Array(), end: new Uint8Array() };
}
