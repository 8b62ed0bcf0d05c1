// Small helpers over arrays.
import quickselect from 'quickselect';
import { remembered } from './remembered';

export function tabulate<T>(length: number, entry: (index: number) => T): T[] {
  const entries: T[] = [];
  for (let index = 0; index < length; index++) entries.push(entry(index));
  return entries;
}

/** As `map`, for hot code. V8's `map` makes another kind of array once it is optimised, and each reader is then compiled again. */
export function mapped<T, Entry>(items: readonly T[], entry: (item: T) => Entry): Entry[] {
  const entries: Entry[] = [];
  for (const item of items) entries.push(entry(item));
  return entries;
}

/** As `Float64Array.from`, which goes through an iterator and takes several times as long. */
export function doublesOf<T>(items: ArrayLike<T>, entry: (item: T, index: number) => number): Float64Array {
  const entries = new Float64Array(items.length);
  for (let index = 0; index < items.length; index++) entries[index] = entry(items[index], index);
  return entries;
}

export function indices(length: number): number[] {
  return tabulate(length, (index) => index);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** The first item with the highest score. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let highest = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (best === undefined || value > highest) [best, highest] = [item, value];
  }
  return best;
}

/** The positions at which a test holds. */
export function positionsWhere(length: number, test: (index: number) => boolean): number[] {
  const positions: number[] = [];
  for (let index = 0; index < length; index++) if (test(index)) positions.push(index);
  return positions;
}

export function countWhere(length: number, test: (index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < length; index++) if (test(index)) count++;
  return count;
}

/** The entries at these positions. When they are all of them, it is the array itself. */
export function entriesAt<T extends Int32Array | Float32Array | Float64Array>(
  values: T,
  positions: readonly number[],
): T {
  if (positions.length === values.length) return values;
  const entries = values.slice(0, positions.length) as T;
  for (let index = 0; index < positions.length; index++) entries[index] = values[positions[index]];
  return entries;
}

/** The value with `share` of the sorted values below it, without interpolation. */
export function quantileOfSorted(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** At most `count` items, evenly spaced. */
export function spread<T>(items: ArrayLike<T>, count: number): T[] {
  const length = Math.min(items.length, Math.ceil(count));
  return tabulate(length, (index) => items[Math.floor((index * items.length) / length)]);
}

/** The index of the first value that is not below `target`, in ascending values. Their length, if there is none. */
export function firstAtLeast(sorted: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items by their keys, in the order in which the keys first occur. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** For each of `count` numbers, the positions that have it. A negative number is none. */
export function positionsOfEach(numbers: ArrayLike<number>, count: number = 0): number[][] {
  const members = tabulate(count, (): number[] => []);
  for (let index = 0; index < numbers.length; index++) {
    while (members.length <= numbers[index]) members.push([]);
    if (numbers[index] >= 0) members[numbers[index]].push(index);
  }
  return members;
}

/** As `quantileOfSorted`, for values in any order. It rearranges them. */
export function selectQuantile(values: Float64Array | number[], share: number): number {
  const position = Math.round(share * (values.length - 1));
  if (values.length > 0) quickselect(values as number[], position);
  return values[position];
}

/** The values that pass a test. A typed array's own `filter` is several times slower. */
export function valuesWhere(values: Float64Array, test: (value: number, index: number) => boolean): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) if (test(values[index], index)) kept[count++] = values[index];
  return kept.subarray(0, count);
}

/** In ascending order, without the NaNs. Each array is sorted only once, so it must not change afterwards. */
export const sortedNumbers = remembered((values: Float64Array): Float64Array => {
  const sorted = values.slice().sort();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
});

/** The values that occur more than once, with their counts, among ascending values. */
export function tiesOf(sorted: Float64Array): { value: number; rows: number }[] {
  const ties: { value: number; rows: number }[] = [];
  for (let from = 0, to = 1; to < sorted.length; from = to++) {
    while (to < sorted.length && sorted[to] === sorted[from]) to++;
    if (to - from > 1) ties.push({ value: sorted[from], rows: to - from });
  }
  return ties;
}

/** Each of the ascending values once. */
export function distinctOf(sorted: Float64Array): Float64Array {
  const distinct = sorted.slice();
  let count = Math.min(1, sorted.length);
  for (let index = 1; index < sorted.length; index++)
    if (sorted[index] !== sorted[index - 1]) distinct[count++] = sorted[index];
  return distinct.subarray(0, count);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  return joinInto(new Uint8Array(sum(pieces.map(({ length }) => length))), pieces);
}

export function concatenated(pieces: readonly Float64Array[]): Float64Array {
  return joinInto(new Float64Array(sum(pieces.map(({ length }) => length))), pieces);
}

function joinInto<T extends Uint8Array | Float64Array>(joined: T, pieces: readonly T[]): T {
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}
