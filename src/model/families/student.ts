// Student's t: each row's covariance is Σ divided by a weight of its own, drawn from a gamma distribution with ν degrees of freedom.
import type { Family, Tail } from './family';

/** Below the first a block has no variance, and above the last it is Gaussian. kernel/assembly/student.ts has them too. */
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

export const STUDENT: Family<'t'> = {
  name: 't',
  title: 'Student t',
  kernelCode: 2,
  labelsRows: true,
  hasCore: false,
  // The covariate is in two t densities with different weights, and their product has no closed integral.
  integratesCovariates: false,
  otherTails: [],
  tailParameterCount: () => 1,
  decodeTail: ({ share }) => ({ typicalShare: 1, inflation: 1, freedom: Math.exp(share) }),
  encodeTail: ({ freedom = STARTING_FREEDOM }) => tailOf(freedom),

  // Wilson and Hilferty's approximation gives the quantile of the weights.
  asTwoGaussians({ freedom = FREEDOM_BOUNDS.greatest }) {
    const variance = 2 / (9 * freedom);
    return { typicalShare: 1 - TAIL.share, inflation: (1 - variance + TAIL.quantile * Math.sqrt(variance)) ** -3 };
  },

  constrain: ({ share }) => tailOf(Math.exp(share)),
  start: () => tailOf(STARTING_FREEDOM),
  freeParameters: ({ freedom = 0 }, _bounds, rows) =>
    freedom > IDENTIFIED.above && freedom < IDENTIFIED.below ? [{ slot: 'share', rows: rows / freedom ** 2 }] : [],
  canonical: ({ freedom }) => ({ typicalShare: 1, inflation: 1, freedom }),
};
