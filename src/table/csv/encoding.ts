// From bytes to text.
import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import type Iconv from 'iconv-lite';
import { InputError } from '../../common/input-error';
import { checkFileSize } from '../../common/limits';
import { quote } from '../../common/words';
import type { Source } from './dialect';

export interface Text {
  readonly encoding: string;
  readonly hasByteOrderMark: boolean;
  /** The text in pieces of a bounded size, without the byte-order mark. */
  pieces(): Iterable<string>;
}

const PIECE_SIZE = 2 ** 18;
const SNIFFED_BYTES = 4096;

const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, hex: string])[] = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-8', 'efbbbf'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];

const SAVE_AS_CSV = 'Open it in its own program and save it as CSV.';
const BINARY_FORMATS: readonly (readonly [hex: string, message: string])[] = [
  ['504b0304', `The file is binary, not text: an Excel workbook (.xlsx) or another zip archive. ${SAVE_AS_CSV}`],
  ['d0cf11e0', `The file is binary, not text: an Excel workbook (.xls) or another Office file. ${SAVE_AS_CSV}`],
  ['1f8b', 'The file is binary, not text: it is compressed with gzip. Unpack it first.'],
  ['255044462d', 'The file is a PDF, not a text table. Export the table from its source as CSV.'],
];

export function openText(source: Source, chosenEncoding?: string): Text {
  checkFileSize(source.length);
  const text =
    typeof source === 'string'
      ? fromString(source)
      : fromBytes(Buffer.from(source.buffer, source.byteOffset, source.length), chosenEncoding);
  const [opening = ''] = text.pieces();
  if (looksBinary(opening.slice(0, SNIFFED_BYTES))) {
    throw new InputError(
      `The file is binary, not text in ${text.encoding}. ${chosenEncoding ? 'Choose another encoding.' : SAVE_AS_CSV}`,
    );
  }
  return text;
}

/** Encodes text as its source was encoded. */
export function encoderFor({ encoding, hasByteOrderMark }: Text): (text: string) => Uint8Array {
  const encoder = iconv().getEncoder(encoding, { addBOM: hasByteOrderMark });
  return (text) => encoder.write(text);
}

/** Loaded on demand: its tables take longer to load than a small UTF-8 file takes to read. */
function iconv(): typeof Iconv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would make all reading asynchronous
  return require('iconv-lite') as typeof Iconv;
}

function fromString(source: string): Text {
  const hasByteOrderMark = source.startsWith('\ufeff');
  return {
    encoding: 'utf-8',
    hasByteOrderMark,
    *pieces(): Iterable<string> {
      for (let at = Number(hasByteOrderMark); at < source.length; at += PIECE_SIZE)
        yield source.slice(at, at + PIECE_SIZE);
    },
  };
}

function fromBytes(bytes: Buffer, chosenEncoding: string | undefined): Text {
  const opening = bytes.toString('hex', 0, 8);
  const binary = BINARY_FORMATS.find(([hex]) => opening.startsWith(hex));
  if (binary) throw new InputError(binary[1]);
  const mark = BYTE_ORDER_MARKS.find(([, hex]) => opening.startsWith(hex));
  const encoding = chosenEncoding?.toLowerCase() ?? mark?.[0] ?? guessEncoding(bytes);
  if (encoding !== 'utf-8' && !iconv().encodingExists(encoding)) {
    throw new InputError(`${quote(encoding)} is not a known encoding. Try utf-8, utf-16le, utf-16be or windows-1252.`);
  }
  return {
    encoding,
    hasByteOrderMark: mark !== undefined,
    *pieces(): Iterable<string> {
      const decoder =
        encoding === 'utf-8' ? new StringDecoder(encoding) : iconv().getDecoder(encoding, { stripBOM: false });
      for (let at = (mark?.[1].length ?? 0) / 2; at < bytes.length; at += PIECE_SIZE)
        yield decoder.write(bytes.subarray(at, at + PIECE_SIZE));
      yield decoder.end() ?? '';
    },
  };
}

/** A table is mostly ASCII, so in UTF-16 every other byte is zero. */
function guessEncoding(bytes: Buffer): string {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 4) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function looksBinary(opening: string): boolean {
  const content = opening.replace(/\p{Cc}+$/u, '');
  const controls = content.match(/[^\P{Cc}\t\n\r\f\u0080-\u009f]/gu)?.length ?? 0;
  return controls > 1 + content.length / 50 || (content === '' && opening.includes('\0'));
}
