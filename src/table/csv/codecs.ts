// The encodings other than UTF-8, as Node has them. A browser build takes codecs.browser.ts instead.
import type Iconv from 'iconv-lite';
import type { Codec } from './dialect';

export function findCodec(encoding: string): Codec | undefined {
  // Loaded on demand: its tables take longer to load than a small UTF-8 file takes to read.
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would make all reading asynchronous
  const iconv = require('iconv-lite') as typeof Iconv;
  if (!iconv.encodingExists(encoding)) return undefined;
  return {
    *decode(pieces: Iterable<Uint8Array>): Iterable<string> {
      const decoder = iconv.getDecoder(encoding, { stripBOM: false });
      for (const piece of pieces) yield decoder.write(Buffer.from(piece.buffer, piece.byteOffset, piece.length));
      yield decoder.end() ?? '';
    },
    encode: (text) => iconv.encode(text, encoding, { addBOM: false }),
  };
}
