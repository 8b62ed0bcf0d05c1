// The encodings other than UTF-8, as a browser has them: it can decode them, but not encode.
import type { Codec } from './dialect';

const QUESTION_MARK = 0x3f;

export function findCodec(encoding: string): Codec | undefined {
  // VS Code and iconv write the same names without their hyphens.
  const label = encoding
    .replace(/^(windows|utf|euc|koi8)(?!-)/, '$1-')
    .replace(/^iso8859/, 'iso-8859-')
    .replace('shiftjis', 'shift_jis')
    .replace(/^cp950$|^big5hkscs$/, 'big5');
  try {
    new TextDecoder(label);
  } catch {
    return undefined;
  }
  let table: Map<string, number[]> | undefined;
  const bytesOf = (character: string): number[] => {
    const code = character.charCodeAt(0);
    if (label.startsWith('utf-16')) return label.endsWith('be') ? [code >> 8, code & 0xff] : [code & 0xff, code >> 8];
    return code < 0x80 ? [code] : ((table ??= reverseTable(label)).get(character) ?? [QUESTION_MARK]);
  };
  return {
    *decode(pieces: Iterable<Uint8Array>): Iterable<string> {
      const decoder = new TextDecoder(label, { ignoreBOM: true });
      for (const piece of pieces) yield decoder.decode(piece, { stream: true });
      yield decoder.decode();
    },
    encode: (text) => Uint8Array.from(text.split('').flatMap(bytesOf)),
  };
}

/** The bytes of each character that takes one or two. */
function reverseTable(label: string): Map<string, number[]> {
  const [decoder, table] = [new TextDecoder(label), new Map<string, number[]>()];
  for (let code = 0xffff; code >= 0x80; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    table.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  table.delete('\ufffd');
  return table;
}
