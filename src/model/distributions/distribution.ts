// The distribution of a response that is no measurement (Ingrassia, Punzo, Vittadini and Minotti, 2015).
// A new one is a file here and a line in list.ts.
import gammaln from '@stdlib/math-base-special-gammaln';

/** From a line's value to the mean. */
export interface Link {
  /** What the line is the log of. */
  readonly noun: 'rate' | 'odds';
  readonly mean: (linear: number) => number;
  /** The derivative of that, given the mean. */
  slope(mean: number): number;
  /** A value of the line that suits one response, and is finite for any. */
  start(response: number): number;
}

/** A column each, for the rows of a tile. The kernel has them in this order. */
export interface Tile {
  /** Given: the responses, the line's values, and the exponentials of those. */
  readonly responses: Float64Array;
  readonly linear: Float64Array;
  readonly exponential: Float64Array;
  /** To be written: with the last three, Fisher's scoring updates the line and the dispersion. */
  readonly logProbability: Float64Array;
  readonly weight: Float64Array;
  readonly residual: Float64Array;
  /** The derivative of the log probability in half the log of the dispersion. */
  readonly score: Float64Array;
}

export interface Distribution<Name extends string = string> {
  /** As in reports and options. */
  readonly name: Name;
  /** As in sentences. */
  readonly title: string;
  readonly link: Link;
  /** A block's one variance then holds it. Otherwise that is 1. */
  readonly hasDispersion: boolean;
  /** Its values have no upper end, so some may be wild. */
  readonly isCount: boolean;
  variance(mean: number, dispersion: number): number;
  logProbability(response: number, mean: number, dispersion: number): number;
  /** The same and more for many rows, at speed. */
  weigh(tile: Tile, rows: number, dispersion: number): void;
}

export const LOG_LINK: Link = {
  noun: 'rate',
  mean: Math.exp,
  slope: (mean) => mean,
  start: (count) => Math.log(count + 0.5),
};

/** What depends only on a count is kept in a table for those below this. */
export const TABLED_COUNTS = 1024;

const logFactorials = new Float64Array(TABLED_COUNTS);
for (let count = 2; count < TABLED_COUNTS; count++) logFactorials[count] = logFactorials[count - 1] + Math.log(count);

export function logFactorial(count: number): number {
  return count < TABLED_COUNTS ? logFactorials[count | 0] : gammaln(count + 1);
}

/** A count's deviance residual, given its log probability. It is about standard normal. */
export function devianceResidual(
  distribution: Distribution,
  response: number,
  difference: number,
  logProbability: number,
  dispersion: number,
): number {
  const deviance = 2 * (distribution.logProbability(response, response, dispersion) - logProbability);
  return Math.sign(difference) * Math.sqrt(Math.max(0, deviance));
}
