// The log of the gamma function and its derivative, by their recurrences and then Stirling's series.
import { HALF_LOG_TWO_PI } from './state';

/** From here on, the series are good to 1e-14. */
const LARGE: f64 = 15;

export function logGamma(x: f64): f64 {
  let product: f64 = 1;
  for (; x < LARGE; x += 1) product *= x;
  const s = 1 / (x * x);
  const series = (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + series - Math.log(product);
}

/** The digamma function less the log, which rises from minus infinity to 0. */
export function digammaLessLog(x: f64): f64 {
  let shifted = x,
    total: f64 = 0;
  for (; shifted < LARGE; shifted += 1) total -= 1 / shifted;
  const s = 1 / (shifted * shifted);
  const series = s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s * (1.0 / 240 - s / 132))));
  return total + Math.log(shifted / x) - 0.5 / shifted - series;
}
