// The twin of the kernel's t family, from the textbook's formulas.
import gammaln from '@stdlib/math-base-special-gammaln';
import digamma from '@stdlib/math-base-special-digamma';
import { FREEDOM_BOUNDS } from '../../../src/model/families/student';

export function studentDensity(freedom: number, columns: number, distance: number, determinant: number) {
  const logRatio = gammaln((freedom + columns) / 2) - gammaln(freedom / 2);
  return (
    Math.exp(logRatio) /
    Math.sqrt((freedom * Math.PI) ** columns * determinant) /
    (1 + distance / freedom) ** ((freedom + columns) / 2)
  );
}

/** The root of McLachlan and Peel's equation, for rows with these memberships and weights. */
export function nextFreedom(freedom: number, columns: number, z: number[], weights: number[]) {
  const mean =
    z.reduce((total, own, row) => total + own * (Math.log(weights[row]) - weights[row]), 0) / z.reduce((a, b) => a + b);
  const rest = 1 + mean + digamma((freedom + columns) / 2) - Math.log((freedom + columns) / 2);
  let { least, greatest } = FREEDOM_BOUNDS;
  while (greatest - least > 1e-11) {
    const middle = (least + greatest) / 2;
    if (Math.log(middle / 2) - digamma(middle / 2) + rest > 0) least = middle;
    else greatest = middle;
  }
  return least;
}
