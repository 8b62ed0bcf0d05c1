// Finds the numbers that stand for "missing": a value that repeats far outside the range of its column.
// A limit or a true zero lies at the edge of the range, and is data.
import { distinctOf, firstAtLeast, quantileOfSorted, sortedNumbers, tiesOf, valuesWhere } from '../../common/arrays';
import { remembered } from '../../common/remembered';

/** What people and programs write for a gap: 9, −99.9, 998, 8888, −1, and the ends of the 16-bit integers. */
const CUSTOMARY = /^-?(?:9+[678]?|888+|777+|3276[78]|65535)(?:\.9+)?$|^-(?:1|88|77)$/;

/** How often a value has to occur, and the ranges of the other values that have to part it from them. */
const NEEDS = { customary: { repeats: 3, gap: 0.5 }, any: { repeats: 2, gap: 10 } };
/** With fewer, a column is a set of levels such as doses, which may be any distance apart. */
const FEWEST_DISTINCT_VALUES = 10;
/** The share of the distinct values, at each end, that does not count towards the range. */
const TRIM = 0.05;
/** A code may have a stray neighbour for this many of its own rows. */
const ROWS_PER_NEIGHBOUR = 10;
/** A gap of this many of the column's usual steps is no gap at all. */
const ORDINARY_STEPS = 2;

/** Zeros are at most this share, and this many lower deviations below the median. Next to no other value is under the `floor` times that. */
const ZEROS = { share: 0.25, deviations: 3.5, floor: 0.3 };

/** The codes among a column's values, in ascending order. NaN is passed over. */
export const guessMissingCodes = remembered((values: Float64Array): readonly number[] => {
  const sorted = sortedNumbers(values);
  const repeated = tiesOf(sorted).map(({ value }) => value);
  if (repeated.length === 0) return [];
  const customary = new Set(repeated.filter(isCustomaryCode));
  const ordinary = customary.size === 0 ? sorted : valuesWhere(sorted, (value) => !customary.has(value));
  const distinct = distinctOf(ordinary);
  if (distinct.length < 2) return [];

  const isRich = distinct.length > FEWEST_DISTINCT_VALUES;
  const trim = isRich ? Math.max(TRIM, 1 / distinct.length) : 0;
  const [low, high] = [quantileOfSorted(distinct, trim), quantileOfSorted(distinct, 1 - trim)];
  const leastGap = (ORDINARY_STEPS * (high - low)) / (distinct.length - 1);
  const isApart = (value: number, { repeats, gap }: { repeats: number; gap: number }): boolean => {
    const reach = Math.max(leastGap, gap * (high - low));
    const rows = countWithin(sorted, value, 0);
    const neighbours = countWithin(ordinary, value, reach) - countWithin(ordinary, value, 0);
    return rows >= repeats && neighbours <= rows / ROWS_PER_NEIGHBOUR;
  };
  return repeated.filter(
    (value) =>
      value !== 0 &&
      (value < low || value > high) &&
      ((customary.has(value) && isApart(value, NEEDS.customary)) || (isRich && isApart(value, NEEDS.any))),
  );
});

export function isCustomaryCode(value: number): boolean {
  return (Number.isInteger(value) || Math.abs(value % 1) > 0.89) && CUSTOMARY.test(String(value));
}

function countWithin(sorted: Float64Array, centre: number, reach: number): number {
  const justAbove = centre + reach + Number.EPSILON * Math.abs(centre + reach) + Number.MIN_VALUE;
  return firstAtLeast(sorted, justAbove) - firstAtLeast(sorted, centre - reach);
}

/** Zeros stand for "missing" when they are a minority, far below values that come nowhere near 0. */
export function zerosAreGaps(values: Float64Array): boolean {
  const sorted = sortedNumbers(values);
  const rest = sorted.subarray(firstAtLeast(sorted, Number.MIN_VALUE));
  const areFew = countWithin(sorted, 0, 0) > 0 && rest.length >= (1 - ZEROS.share) * sorted.length;
  if (!areFew || distinctOf(rest).length <= FEWEST_DISTINCT_VALUES) return false;
  const [least, low, middle] = [0.02, 0.16, 0.5].map((share) => quantileOfSorted(rest, share));
  return middle > ZEROS.deviations * (middle - low) && least > ZEROS.floor * middle;
}
