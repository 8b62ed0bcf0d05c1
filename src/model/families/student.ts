// Student's t: each row's covariance is Σ divided by a weight of its own, drawn from a gamma distribution with ν degrees of freedom.
import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import { rootBetween } from '../maths/roots';
import { studentBelow } from '../maths/student';
import type { Family, ScaleFormulas, Tail } from './family';
import { SCALE_MIXTURE } from './gaussian';

/** Below the first a block has no variance, and above the last it is Gaussian. */
export const FREEDOM_BOUNDS = { least: 2, greatest: 200 };
const STARTING_FREEDOM = 6;
/** Outside these, ν is on its bound or the likelihood says next to nothing about it. */
const IDENTIFIED = { above: 2.01, below: 50 };
/** The tenth of the rows with the least weights stand for the tail. This is the normal quantile of their middle. */
const TAIL = { share: 0.1, quantile: -1.645 };

const tailOf = (freedom: number): Tail => ({
  share: Math.log(Math.min(Math.max(freedom, FREEDOM_BOUNDS.least), FREEDOM_BOUNDS.greatest)),
  inflation: 0,
});

/** What all the rows of a block share. The rows come block by block, so the last is kept. */
let last = { shape: NaN, cells: 0, freedom: 0, normaliser: 0, offset: 0 };

function constantsOf(shape: number, cells: number): typeof last {
  if (shape === last.shape && cells === last.cells) return last;
  const [freedom, half] = [Math.exp(shape), (Math.exp(shape) + cells) / 2];
  const normaliser = gammaln(half) - gammaln(freedom / 2) - (cells * Math.log(freedom / 2)) / 2;
  return (last = { shape, cells, freedom, normaliser, offset: digamma(half) - Math.log(half) });
}

/** The shape is ln ν. A row's statistic is the expectation of ln w - w (McLachlan and Peel, 2000). */
const FORMULAS: Required<ScaleFormulas> = {
  logDensity(distance, cells, shape) {
    const { freedom, normaliser } = constantsOf(shape, cells);
    return normaliser - ((freedom + cells) * Math.log1p(distance / freedom)) / 2;
  },
  weight(distance, cells, shape) {
    const { freedom } = constantsOf(shape, cells);
    return (freedom + cells) / (freedom + distance);
  },
  statistic(distance, cells, shape) {
    const weight = FORMULAS.weight(distance, cells, shape);
    return Math.log(weight) - weight + constantsOf(shape, cells).offset;
  },
  slope(mean, shape) {
    const half = Math.exp(shape) / 2;
    return half * (1 + mean - digamma(half) + Math.log(half));
  },
  bestShape(mean) {
    const [least, greatest] = [FREEDOM_BOUNDS.least, FREEDOM_BOUNDS.greatest].map(Math.log);
    return rootBetween(least, greatest, (shape) => -FORMULAS.slope(mean, shape));
  },
};

export const STUDENT: Family<'t'> = {
  ...SCALE_MIXTURE,
  name: 't',
  title: 'Student t',
  scaled: FORMULAS,
  tailParameterCount: () => 1,
  decodeTail: ({ share }) => ({ typicalShare: 1, inflation: 1, freedom: Math.exp(share) }),
  encodeTail: ({ freedom = STARTING_FREEDOM }) => tailOf(freedom),

  // Wilson and Hilferty's approximation gives the quantile of the weights.
  asTwoGaussians({ freedom = FREEDOM_BOUNDS.greatest }) {
    const variance = 2 / (9 * freedom);
    return { typicalShare: 1 - TAIL.share, inflation: (1 - variance + TAIL.quantile * Math.sqrt(variance)) ** -3 };
  },

  errorBelow: (size, { freedom = FREEDOM_BOUNDS.greatest }) => studentBelow(size, freedom),
  constrain: ({ share }) => tailOf(Math.exp(share)),
  start: () => tailOf(STARTING_FREEDOM),
  freeParameters: ({ freedom = 0 }, _bounds, rows) =>
    freedom > IDENTIFIED.above && freedom < IDENTIFIED.below ? [{ slot: 'share', rows: rows / freedom ** 2 }] : [],
  canonical: ({ freedom }) => ({ typicalShare: 1, inflation: 1, freedom }),
};
