// From bytes to text, and back.
import { InputError } from '../../common/input-error';
import { checkFileSize } from '../../common/limits';
import { quote } from '../../common/words';
import { findCodec } from './codecs';
import type { Codec, Source } from './dialect';
import { guessEncoding, wideEncodingOf } from './guess-encoding';

export interface Text {
  readonly encoding: string;
  /** What had to be assumed about the encoding. */
  readonly note?: string;
  /** The text in pieces of a bounded size, without the byte-order mark. */
  pieces(): Iterable<string>;
  /** The source's own bytes, and how many of them are its byte-order mark. */
  original(): { readonly bytes: Uint8Array; readonly markLength: number };
  decode(bytes: Uint8Array): string;
  /** Encodes text as the source is encoded, or refuses it. */
  encode(text: string): Uint8Array;
}

/** Small enough for a piece's cells to be garbage before the collector has to move them. */
const PIECE_SIZE = 2 ** 15;
const SNIFFED_BYTES = 4096;

const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, hex: string])[] = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-8', 'efbbbf'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];

const UTF_8: Codec = {
  *decode(pieces: Iterable<Uint8Array>): Iterable<string> {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    for (const piece of pieces) yield decoder.decode(piece);
  },
  encode: (text) => new TextEncoder().encode(text),
};

const SAVE_AS_CSV = 'Open it in its own program and save it as CSV.';
const BINARY_FORMATS: readonly (readonly [hex: string, message: string])[] = [
  ['504b0304', `The file is binary, not text: an Excel workbook (.xlsx) or another zip archive. ${SAVE_AS_CSV}`],
  ['d0cf11e0', `The file is binary, not text: an Excel workbook (.xls) or another Office file. ${SAVE_AS_CSV}`],
  ['1f8b', 'The file is binary, not text: it is compressed with gzip. Unpack it first.'],
  ['255044462d', 'The file is a PDF, not a text table. Export the table from its source as CSV.'],
];

/** Text that is left where a table should be. Some of it would read as a table with nothing wrong in it. */
const STAND_INS: readonly (readonly [opening: RegExp, message: string])[] = [
  [
    /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\//,
    'The file is a Git LFS pointer, and not the table itself. Fetch that with "git lfs pull".',
  ],
  [
    /^(?:\/|(?:\.\.\/)*\.git\/)annex\/objects\//,
    'The file is a git-annex pointer, and not the table itself. Fetch that with "git annex get".',
  ],
  [
    /^\s*<(?:!doctype html|html|\?xml)\b/i,
    'The file is a web page or XML, not a text table. Download it again, or save it as CSV from its own program.',
  ],
];

export function openText(source: Source, chosenEncoding?: string): Text {
  checkFileSize(source.length);
  const text = typeof source === 'string' ? fromString(source) : fromBytes(source, chosenEncoding);
  const [opening = ''] = text.pieces();
  if (looksBinary(opening.slice(0, SNIFFED_BYTES))) {
    throw new InputError(
      `The file is binary, not text in ${text.encoding}. ${chosenEncoding ? 'Choose another encoding.' : SAVE_AS_CSV}`,
    );
  }
  const [, standIn] = STAND_INS.find(([pattern]) => pattern.test(opening)) ?? [];
  if (standIn) throw new InputError(standIn);
  return text;
}

function fromString(source: string): Text {
  const hasMark = source.startsWith('\ufeff');
  return {
    encoding: 'utf-8',
    *pieces(): Iterable<string> {
      for (let at = Number(hasMark); at < source.length; at += PIECE_SIZE) yield source.slice(at, at + PIECE_SIZE);
    },
    original: () => ({ bytes: UTF_8.encode(source), markLength: hasMark ? 3 : 0 }),
    decode: (bytes) => decodeWhole(UTF_8, bytes),
    encode: (text) => UTF_8.encode(text),
  };
}

function fromBytes(bytes: Uint8Array, chosenEncoding: string | undefined): Text {
  const opening = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const binary = BINARY_FORMATS.find(([hex]) => opening.startsWith(hex));
  if (binary) throw new InputError(binary[1]);
  const mark = BYTE_ORDER_MARKS.find(([, hex]) => opening.startsWith(hex));
  const markLength = (mark?.[1].length ?? 0) / 2;
  const { encoding, note } = settleEncoding(bytes, mark?.[0], chosenEncoding?.toLowerCase());
  const codec = /^utf-?8$/.test(encoding) ? UTF_8 : findCodec(encoding);
  if (!codec)
    throw new InputError(`${quote(encoding)} is not a known encoding. Try utf-8, utf-16le, utf-16be or windows-1252.`);
  const encode = (text: string): Uint8Array => {
    const encoded = codec.encode(text);
    if (/^\p{ASCII}*$/u.test(text) || decodeWhole(codec, encoded) === text) return encoded;
    throw new InputError(
      `The export would add ${quote(text)}, which the file's encoding, ${encoding}, cannot hold. Set the right encoding, or save the file as UTF-8 first.`,
    );
  };
  const pieces = (): Iterable<string> => codec.decode(piecesOf(bytes.subarray(markLength)));
  const decode = (some: Uint8Array): string => decodeWhole(codec, some);
  return { encoding, note, pieces, original: () => ({ bytes, markLength }), decode, encode };
}

function decodeWhole(codec: Codec, bytes: Uint8Array): string {
  return [...codec.decode([bytes])].join('');
}

function settleEncoding(
  bytes: Uint8Array,
  marked: string | undefined,
  chosen: string | undefined,
): Pick<Text, 'encoding' | 'note'> {
  const evident = marked ?? wideEncodingOf(bytes.subarray(0, SNIFFED_BYTES));
  // These two names leave the order of the bytes to the file.
  if (chosen) return { encoding: /^utf-?(?:16|32)$/.test(chosen) ? (evident ?? `${chosen}le`) : chosen };
  if (evident && evident !== 'utf-8')
    return { encoding: evident, note: `The file was read as ${evident.toUpperCase()}.` };
  if (isUtf8(bytes)) return { encoding: 'utf-8' };
  const encoding = evident ?? guessEncoding(bytes);
  const name = encoding.toUpperCase().replace('WINDOWS', 'Windows');
  const finding =
    encoding === 'utf-8'
      ? 'The file was read as UTF-8, although some of its bytes are not.'
      : `The file is not UTF-8, so it was read as ${name}.`;
  return { encoding, note: `${finding} If names look wrong, set the encoding (--encoding).` };
}

/** No piece ends inside a character of UTF-8, so each can be decoded alone, which is the faster way. */
function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0, end; at < bytes.length; at = end) {
    end = at + PIECE_SIZE;
    for (let extra = 0; extra < 3 && bytes[end] >> 6 === 0b10; extra++) end++;
    yield bytes.subarray(at, end);
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (const piece of piecesOf(bytes)) decoder.decode(piece);
    return true;
  } catch {
    return false;
  }
}

function looksBinary(opening: string): boolean {
  const content = opening.replace(/\p{Cc}+$/u, '');
  const controls = content.match(/[^\P{Cc}\t\n\r\f\u0080-\u009f]/gu)?.length ?? 0;
  return controls > 1 + content.length / 50 || (content === '' && opening.includes('\0'));
}
