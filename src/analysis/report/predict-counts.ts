// What a model expects of a count, or of a yes or no.
import { sum } from '../../common/arrays';
import type { Distribution } from '../../model/distributions/distribution';
import { TAIL_95 } from '../../model/maths/normal';
import { lineAt } from './explain';
import type { Labelled } from './labelled';

export interface CountForecast {
  readonly weight: number;
  readonly mean: number;
  readonly dispersion: number;
}

/** In standard deviations. No quantile that is wanted lies further from every mean (Cantelli's inequality). */
const REACH = 6.3;
/** Larger counts are walked in strides. */
const MOST_STEPS = 500;

export function countForecast(
  distribution: Distribution,
  labelled: Labelled,
  row: number,
  group: number,
  weight: number = 1,
): CountForecast {
  const { mean, covariance } = lineAt(labelled, row, group);
  return { weight, mean: distribution.link.mean(mean[0]), dispersion: covariance[0][0] };
}

/** The mean, and the narrowest whole numbers that leave at most 2.5% of the typical rows on either side. */
export function countEstimate(
  distribution: Distribution,
  parts: readonly CountForecast[],
): { mean: number; low: number; high: number } {
  const ends = (side: number): number[] =>
    parts.map(({ mean, dispersion }) => mean + side * REACH * Math.sqrt(distribution.variance(mean, dispersion)));
  const first = Math.max(0, Math.floor(Math.min(...ends(-1))));
  const last = distribution.isCount ? Math.ceil(Math.max(...ends(1))) : 1;
  const stride = Math.max(1, Math.ceil((last - first) / MOST_STEPS));
  const probabilityOf = (count: number): number =>
    sum(parts.map((part) => part.weight * Math.exp(distribution.logProbability(count, part.mean, part.dispersion))));
  let [low, high, below] = [first, first, 0];
  for (let count = first; count <= last && below < 1 - TAIL_95; count += stride) {
    if (below <= TAIL_95) low = count;
    high = count;
    below += stride * probabilityOf(count + Math.floor(stride / 2));
  }
  return { mean: sum(parts.map(({ weight, mean }) => weight * mean)), low, high };
}
