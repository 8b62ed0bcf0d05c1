import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';

/** The value that a χ² variable exceeds with this probability. */
export function chiSquareUpperQuantile(probability: number, degreesOfFreedom: number): number {
  return 2 * gammaincinv(probability, degreesOfFreedom / 2, true);
}

/** The probability that a χ² variable exceeds this value. */
export function chiSquareUpperTail(value: number, degreesOfFreedom: number): number {
  return gammainc(value / 2, degreesOfFreedom / 2, true, true);
}
