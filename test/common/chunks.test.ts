import { expect, test } from 'vitest';
import { chunkListener, toChunks, type Chunk } from '../../src/common/chunks';

const long = Float64Array.from({ length: 200_000 }, (_, index) => index / 7);
const message = {
  kind: 'outcome',
  columns: [{ name: 'x', values: long.subarray(3) }],
  rows: [new Int8Array([-1, 2]), null, { labels: new Uint8Array(0), distance: new Float32Array([NaN]) }],
};

function delivered(chunks: Chunk[]) {
  const messages: unknown[] = [];
  chunks.forEach(chunkListener((each) => messages.push(each)));
  return messages;
}

test('messages arrive whole and in order, in chunks of under a megabyte', () => {
  const chunks = [...toChunks(message), ...toChunks({ kind: 'cursor', row: 4 })];
  expect(delivered(chunks)).toEqual([message, { kind: 'cursor', row: 4 }]);
  const sizes = chunks.flatMap((chunk) => (chunk.kind === 'piece' ? chunk.bytes.buffer.byteLength : []));
  expect(Math.max(...sizes)).toBeLessThan(1e6);
});

test('a page that missed the start of a message drops it, and gets the next', () => {
  expect(delivered([...[...toChunks(message)].slice(1), ...toChunks(message)])).toEqual([message]);
});
