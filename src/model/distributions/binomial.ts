// Yes or no, as 1 or 0.
import type { Distribution } from './distribution';

export const BINOMIAL: Distribution<'binomial'> = {
  name: 'binomial',
  title: 'binomial',
  link: {
    noun: 'odds',
    mean: (linear) => 1 / (1 + Math.exp(-linear)),
    slope: (mean) => mean * (1 - mean),
    start: (answer) => Math.log((answer + 0.5) / (1.5 - answer)),
  },
  hasDispersion: false,
  isCount: false,
  variance: (mean) => mean * (1 - mean),
  logProbability: (answer, mean) => Math.log(answer === 1 ? mean : 1 - mean),

  weigh({ responses, linear, exponential: odds, logProbability, weight, residual }, rows) {
    for (let row = 0; row < rows; row++) {
      const total = 1 + odds[row];
      logProbability[row] = responses[row] * linear[row] - Math.log(total);
      weight[row] = odds[row] / (total * total);
      residual[row] = total * (responses[row] / odds[row] + responses[row] - 1);
    }
  },
};
