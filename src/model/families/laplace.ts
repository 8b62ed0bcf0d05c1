// Laplace errors about each line (Song, Yao and Xing, 2014). With one group, that is least absolute deviations.
import type { Family } from './family';
import { SCALE_MIXTURE } from './gaussian';

/** Within a millionth of a standard deviation the cusp is rounded off, so that a row on the line has a finite weight. */
const ROUNDED = 1e-12;

/** A Laplace density over a Gaussian one of the same variance, at their centre. */
const LOG_PEAK = Math.log(Math.PI) / 2;

export const LAPLACE: Family<'laplace'> = {
  ...SCALE_MIXTURE,
  name: 'laplace',
  title: 'Laplace',
  scaled: {
    logDensity(distance, cells) {
      const size = distance < ROUNDED ? (distance + ROUNDED) / (2 * Math.sqrt(ROUNDED)) : Math.sqrt(distance);
      return cells === 0 ? 0 : LOG_PEAK - Math.SQRT2 * size;
    },
    weight: (distance, cells) => (cells === 0 ? 1 : Math.sqrt(2 / Math.max(distance, ROUNDED))),
  },
  cuspInformation: 2,
  errorBelow: (size) => (1 + Math.sign(size) * -Math.expm1(-Math.SQRT2 * Math.abs(size))) / 2,
  isRegressionOnly: true,
  // Its variances are exponential. The largest tenth of them average 4.4 times the rest.
  asTwoGaussians: () => ({ typicalShare: 0.9, inflation: 4.4 }),
};
