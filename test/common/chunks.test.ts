import { expect, test } from 'vitest';
import { pack, unpacker, type Parcel } from '../../src/common/chunks';

const long = Float64Array.from({ length: 200_000 }, (_, index) => index / 7);
const message = {
  kind: 'outcome',
  columns: [{ name: 'x', values: long.subarray(3) }],
  rows: [new Int8Array([-1, 2]), null, { labels: new Uint8Array(0), distance: new Float32Array([NaN]) }],
};

function delivered(parcels: Parcel[]) {
  const messages: unknown[] = [];
  parcels.forEach(unpacker((each) => messages.push(each)));
  return messages;
}

test('messages arrive whole and in order, in parcels of under a megabyte', () => {
  const parcels = [...pack(message), ...pack({ kind: 'cursor', row: 4 })];
  expect(delivered(parcels)).toEqual([message, { kind: 'cursor', row: 4 }]);
  const sizes = parcels.flatMap((parcel) => (parcel.kind === 'piece' ? parcel.bytes.buffer.byteLength : []));
  expect(Math.max(...sizes)).toBeLessThan(1e6);
});

test('a page that missed the start of a message drops it, and gets the next', () => {
  expect(delivered([...[...pack(message)].slice(1), ...pack(message)])).toEqual([message]);
});
