// Counts whose variance is their mean.
import { LOG_LINK, logFactorial, type Distribution } from './distribution';

export const POISSON: Distribution<'poisson'> = {
  name: 'poisson',
  title: 'Poisson',
  link: LOG_LINK,
  hasDispersion: false,
  isCount: true,
  variance: (mean) => mean,
  logProbability: (count, mean) => (count > 0 ? count * Math.log(mean) : 0) - mean - logFactorial(count),

  weigh({ responses, linear, exponential: means, logProbability, weight, residual }, rows) {
    for (let row = 0; row < rows; row++) {
      logProbability[row] = responses[row] * linear[row] - means[row] - logFactorial(responses[row]);
      weight[row] = means[row];
      residual[row] = responses[row] / means[row] - 1;
    }
  },
};
