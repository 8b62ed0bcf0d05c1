import erfc from '@stdlib/math-base-special-erfc';

/** The standard normal's 97.5% point. */
export const Z_95 = 1.959963984540054;

export function twoSidedPValue(z: number): number {
  return erfc(Math.abs(z) / Math.SQRT2);
}
