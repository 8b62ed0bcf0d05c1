// Student's t distribution, for intervals and p-values.
import cdf from '@stdlib/stats-base-dists-t-cdf';
import { TAIL_95 } from './normal';
import { rootBetween } from './roots';

/** With more degrees of freedom than this, t is the normal distribution to six digits. */
const NEARLY_NORMAL = 1e7;

/** The half-width of a 95% interval, in standard errors. */
export function halfWidth95(degreesOfFreedom: number = Infinity): number {
  return reach95((size) => studentBelow(size, degreesOfFreedom));
}

/** How far 95% of a symmetric distribution reaches. It is found by halving, because a general quantile is large to ship. */
export function reach95(below: (size: number) => number): number {
  return 1 / rootBetween(0, 1, (reciprocal) => below(-1 / reciprocal) - TAIL_95);
}

export function studentBelow(size: number, degreesOfFreedom: number): number {
  return cdf(size, Math.min(degreesOfFreedom, NEARLY_NORMAL));
}

export function twoSidedPValue(statistic: number, degreesOfFreedom: number = Infinity): number {
  return 2 * studentBelow(-Math.abs(statistic), degreesOfFreedom);
}
