// Student's t distribution, for intervals and p-values.
import cdf from '@stdlib/stats-base-dists-t-cdf';
import quantile from '@stdlib/stats-base-dists-t-quantile';

/** With more degrees of freedom than this, t is the normal distribution to six digits. */
const NEARLY_NORMAL = 1e7;

/** The half-width of a 95% interval, in standard errors. */
export function halfWidth95(degreesOfFreedom: number = Infinity): number {
  return quantile(0.975, Math.min(degreesOfFreedom, NEARLY_NORMAL));
}

export function twoSidedPValue(statistic: number, degreesOfFreedom: number = Infinity): number {
  return 2 * cdf(-Math.abs(statistic), Math.min(degreesOfFreedom, NEARLY_NORMAL));
}
