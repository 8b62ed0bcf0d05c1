// Student's t distribution, for intervals and p-values.
import cdf from '@stdlib/stats-base-dists-t-cdf';

/** With more degrees of freedom than this, t is the normal distribution to six digits. */
const NEARLY_NORMAL = 1e7;

const HALVINGS = 60;

/** The half-width of a 95% interval, in standard errors. It is found by halving, because a general quantile is large to ship. */
export function halfWidth95(degreesOfFreedom: number = Infinity): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (twoSidedPValue(1 / middle, degreesOfFreedom) < 0.05) low = middle;
    else high = middle;
  }
  return 1 / high;
}

export function twoSidedPValue(statistic: number, degreesOfFreedom: number = Infinity): number {
  return 2 * cdf(-Math.abs(statistic), Math.min(degreesOfFreedom, NEARLY_NORMAL));
}
