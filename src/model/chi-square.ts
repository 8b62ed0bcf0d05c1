import gammaincinv from '@stdlib/math-base-special-gammaincinv';

/** The value that a χ² variable exceeds with this probability. */
export function chiSquareUpperQuantile(probability: number, degreesOfFreedom: number): number {
  return 2 * gammaincinv(probability, degreesOfFreedom / 2, true);
}
