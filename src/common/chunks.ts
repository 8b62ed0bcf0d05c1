// VS Code copies a message to the panel several times over, on the extension host's thread.
// So a message's typed arrays travel ahead of it in pieces, and the host breathes between them.

export const ARRAY_TYPES = { Int8Array, Uint8Array, Int32Array, Float32Array, Float64Array };
type ArrayType = keyof typeof ARRAY_TYPES;

const PIECE_BYTES = 2 ** 19;

/** Stands in a message for an array that went ahead. */
interface Placeholder {
  readonly arrayType: ArrayType;
  readonly byteLength: number;
  readonly firstPiece: number;
}

export type Chunk =
  | { readonly kind: 'piece'; readonly bytes: Uint8Array }
  | { readonly kind: 'message'; readonly message: unknown; readonly pieceCount: number };

export function* toChunks(message: unknown): Generator<Chunk> {
  const pieces: Uint8Array[] = [];
  const outline = replaceParts(message, (part): Placeholder | undefined => {
    if (!ArrayBuffer.isView(part)) return undefined;
    const { buffer, byteOffset, byteLength } = part;
    const firstPiece = pieces.length;
    for (let at = 0; at < byteLength; at += PIECE_BYTES)
      pieces.push(new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at)));
    return { arrayType: part.constructor.name as ArrayType, byteLength, firstPiece };
  });
  // A view would take its whole buffer along.
  for (const piece of pieces) yield { kind: 'piece', bytes: piece.slice() };
  yield { kind: 'message', message: outline, pieceCount: pieces.length };
}

/** Returns a listener for chunks. A page that began to listen midway through a message drops that message. */
export function chunkListener(deliver: (message: unknown) => void): (chunk: Chunk) => void {
  const waiting: Uint8Array[] = [];
  return (chunk) => {
    if (chunk.kind === 'piece') {
      waiting.push(chunk.bytes);
      return;
    }
    const pieces = waiting.splice(0);
    if (pieces.length !== chunk.pieceCount) return;
    deliver(
      replaceParts(chunk.message, (part) =>
        'arrayType' in part ? reassemble(part as Placeholder, pieces) : undefined,
      ),
    );
  };
}

function reassemble(
  { arrayType, byteLength, firstPiece }: Placeholder,
  pieces: readonly Uint8Array[],
): ArrayBufferView {
  const bytes = new Uint8Array(byteLength);
  for (let at = 0; at < byteLength; at += PIECE_BYTES) bytes.set(pieces[firstPiece + at / PIECE_BYTES], at);
  return new ARRAY_TYPES[arrayType](bytes.buffer);
}

/** A copy of plain data, in which each object that has a replacement is replaced. */
function replaceParts(value: unknown, replacementOf: (part: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => replaceParts(item, replacementOf));
  return (
    replacementOf(value) ??
    Object.fromEntries(Object.entries(value).map(([key, part]) => [key, replaceParts(part, replacementOf)]))
  );
}
