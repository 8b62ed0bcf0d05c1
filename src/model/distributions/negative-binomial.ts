// Counts that are more spread than a Poisson's: with the dispersion φ, which is 1 / θ in R, the variance is μ + φ μ².
import digamma from '@stdlib/math-base-special-digamma';
import gammaln from '@stdlib/math-base-special-gammaln';
import { LOG_LINK, logFactorial, TABLED_COUNTS, type Distribution } from './distribution';

/** Per count y, the sums over j < y of ln((1 + jφ) / (1 + j)), and of jφ / (1 + jφ). They are exact however small φ is. */
interface Sums {
  readonly logs: number[];
  readonly shares: number[];
}

/** The groups take turns, tile by tile, so each one's are kept. */
const MOST_KEPT = 64;
const kept = new Map<number, Sums>();

function sumsFor(dispersion: number): Sums {
  if (kept.size > MOST_KEPT) kept.clear();
  const sums = kept.get(dispersion) ?? { logs: [0], shares: [0] };
  kept.set(dispersion, sums);
  return sums;
}

function logCoefficient({ logs, shares }: Sums, count: number, dispersion: number): number {
  if (count >= TABLED_COUNTS)
    return (
      gammaln(count + 1 / dispersion) - gammaln(1 / dispersion) + count * Math.log(dispersion) - logFactorial(count)
    );
  for (let j = logs.length - 1; j < count; j++) {
    logs.push(logs[j] + Math.log((1 + j * dispersion) / (1 + j)));
    shares.push(shares[j] + (j * dispersion) / (1 + j * dispersion));
  }
  return logs[count | 0];
}

export const NEGATIVE_BINOMIAL: Distribution<'negative-binomial'> = {
  name: 'negative-binomial',
  title: 'negative binomial',
  link: LOG_LINK,
  hasDispersion: true,
  isCount: true,
  variance: (mean, dispersion) => mean * (1 + dispersion * mean),
  logProbability: (count, mean, dispersion) =>
    logCoefficient(sumsFor(dispersion), count, dispersion) +
    (count > 0 ? count * Math.log(mean) : 0) -
    (count + 1 / dispersion) * Math.log1p(dispersion * mean),

  weigh({ responses, linear, exponential: means, logProbability, weight, residual, score }, rows, dispersion) {
    const [sums, size] = [sumsFor(dispersion), 1 / dispersion];
    for (let row = 0; row < rows; row++) {
      const count = responses[row];
      const excess = dispersion * means[row];
      const log = Math.log1p(excess);
      logProbability[row] = logCoefficient(sums, count, dispersion) + count * linear[row] - (count + size) * log;
      weight[row] = means[row] / (1 + excess);
      residual[row] = count / means[row] - 1;
      const shares =
        count < TABLED_COUNTS ? sums.shares[count | 0] : count - size * (digamma(count + size) - digamma(size));
      score[row] = 2 * (shares + size * log - ((count + size) * excess) / (1 + excess));
    }
  },
};
