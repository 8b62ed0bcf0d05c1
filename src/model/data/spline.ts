// Natural cubic splines, as a sum of bends. A bend is a rounded corner: it is 0 up to its first knot, and has a slope of 1
// from its last. So its coefficient is a change of slope, and the spline goes on straight beyond its outer knots.
import { quantileOfSorted, tabulate } from '../../common/arrays';

export type Knots = readonly [first: number, middle: number, last: number];

/** The share of the rows beyond each outer knot, from which the straight ends take their direction. */
const BEYOND = 0.03;

export function bendAt([first, middle, last]: Knots, value: number): number {
  if (value >= last) return value - (first + middle + last) / 3;
  const cube = (knot: number): number => Math.max(0, value - knot) ** 3;
  return (cube(first) / (last - first) - cube(middle) / (last - middle)) / (3 * (middle - first));
}

/** At most `count`, with their knots at even quantiles of the ascending values. */
export function bendsAmong(sorted: Float64Array, count: number): Knots[] {
  const shares = tabulate(count + 2, (knot) => BEYOND + ((1 - 2 * BEYOND) * knot) / (count + 1));
  const knots = [...new Set(shares.map((share) => quantileOfSorted(sorted, share)))];
  return tabulate(knots.length - 2, (at) => [knots[at], knots[at + 1], knots[at + 2]]);
}
