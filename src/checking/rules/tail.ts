// How seldom the table itself goes as far as some size. Every witness that measures a size scores it here.
// The largest sizes are taken to have a Pareto tail, whose index is learnt from them (Hill, 1975).
import * as v from 'valibot';
import { selectQuantile, sum, valuesWhere } from '../../common/arrays';

/** It holds no row's value. Sizes are in units of the usual scatter. */
export const TAIL = v.object({
  /** The size at which it starts, and the share of the rows that are beyond that. */
  start: v.number(),
  share: v.number(),
  /** The shape and the rate of the gamma distribution of its index. */
  count: v.number(),
  excess: v.number(),
});

export type Tail = v.InferOutput<typeof TAIL>;

/** Before any size is seen, a tail is taken to be like this many of Student's t with about 5 degrees of freedom. */
const PRIOR = { count: 3, excess: 0.45 };
/** Sizes are shifted by this before their logs are taken, so that a Gaussian tail does not pass for a heavy one. */
const SHIFT = 2;
/** No tail is lighter than this, which is about a Gaussian's. Rounded sizes can seem to be. */
const LIGHTEST = 0.07;
/** A tail grows heavier further out, so its index is never known better than this many sizes would give it. */
const MOST_TRUSTED = 15;
/** So many mistakes may lie beyond the rest. More are what the table is like. */
const MOST_APART = { least: 2, share: 0.05, most: 12 };
/** A tail that gives a cluster's least size to fewer rows than this, over the square of its count, does not hold that cluster. */
const APART = 0.1;
/** The size of a mistake is taken to be spread over four decades. Against a tail of index 3, a size is then a mistake's this many times less often than it is exceeded. */
const SPREAD_OF_MISTAKES = 2 * 3 * Math.log(1e4);

const MOST_IN_TAIL = 100;
/** No more than so many of the largest sizes bear on a tail. */
export const TAIL_ROWS = MOST_IN_TAIL + MOST_APART.most + 1;

/** Of `rows` rows, of which the others have the size 0. A few sizes that lie apart from the rest do not vouch for each other. */
export function learnTail(sizes: Float64Array, rows: number): Tail {
  const count = Math.round(Math.min(MOST_IN_TAIL, 1.5 * Math.sqrt(rows)));
  const most = Math.max(MOST_APART.least, Math.min(MOST_APART.most, Math.floor(MOST_APART.share * rows)));
  const largest = largestOf(sizes, most + count + 1);
  const below = (apart: number): Tail => {
    const [start, own] = [largest.at(apart + count) ?? 0, largest.subarray(apart, apart + count)];
    const beyond = valuesWhere(own, (size) => size > start);
    const mean = Math.max(LIGHTEST, sum(beyond.map((size) => excessOf(size, start))) / beyond.length || 0);
    const trusted = Math.min(beyond.length, MOST_TRUSTED);
    return {
      start,
      share: (beyond.length + 0.5) / rows,
      count: PRIOR.count + trusted,
      excess: PRIOR.excess + trusted * mean,
    };
  };
  let apart = Math.min(most, largest.length);
  while (apart > 0 && rows * shareBeyond(below(apart), largest[apart - 1]) * apart ** 2 > APART) apart--;
  const { start, share, excess, ...rest } = below(apart);
  return { ...rest, start: brief(start), share: brief(share), excess: brief(excess) };
}

/** The log of how much likelier the size is with a mistake than without, in a row that has so many cells to be wrong in. */
export function scoreOf(tail: Tail, size: number, cells: number): number {
  return -Math.log(shareBeyond(tail, size) * SPREAD_OF_MISTAKES * cells);
}

/** The least size that has a score. */
export function sizeFor({ start, share, count, excess }: Tail, score: number): number {
  const times = Math.max(1, share * SPREAD_OF_MISTAKES * Math.exp(score));
  return (start + SHIFT) * Math.exp(excess * (times ** (1 / count) - 1)) - SHIFT;
}

/** For a rule of an older report, which gave one size and its score. */
export function tailThrough(size: number, score: number): Tail {
  return { ...PRIOR, start: size, share: Math.exp(-score) / SPREAD_OF_MISTAKES };
}

/** What is saved is no row's value. */
export function brief(value: number): number {
  return Number.isFinite(value) ? Number(value.toPrecision(2)) : 1;
}

function shareBeyond({ start, share, count, excess }: Tail, size: number): number {
  return size > start ? Math.max(Number.MIN_VALUE, share * (1 + excessOf(size, start) / excess) ** -count) : 1;
}

function excessOf(size: number, start: number): number {
  return Math.log((Math.min(size, Number.MAX_VALUE) + SHIFT) / (start + SHIFT));
}

/** The largest first. */
function largestOf(sizes: Float64Array, count: number): Float64Array {
  const positive = valuesWhere(sizes, (size) => size > 0);
  if (positive.length > count) selectQuantile(positive, (positive.length - count) / (positive.length - 1));
  return positive.slice(-count).sort().reverse();
}
