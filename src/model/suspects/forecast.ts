// What several models expect of one cell, in standardised units.
import erfc from '@stdlib/math-base-special-erfc';
import { sum } from '../../common/arrays';
import type { Part } from './row-density';

/** Per model, a mixture. */
export type Forecast = readonly (readonly Part[])[];

export interface Expected {
  readonly expected: number;
  readonly low: number;
  readonly high: number;
}

const TAIL = 0.025;
const REACH_95 = 1.959964;
const HALVINGS = 18;
/** No part has any weight to speak of beyond this many of its standard deviations. */
const REACH = 7;
const LEAST_WEIGHT = 1e-3;

/** The mean of the models' log densities, as for the row itself. -Infinity when it is plainly negligible. */
export function logForecast(forecast: Forecast, value: number): number {
  let product = 1;
  for (const parts of forecast) {
    let density = 0;
    for (const { weight, mean, deviation } of parts) {
      const distance = (value - mean) / deviation;
      if (Math.abs(distance) < REACH) density += (weight * Math.exp((-distance * distance) / 2)) / deviation;
    }
    if (density === 0) return -Infinity;
    product *= density;
  }
  return Math.log(product) / forecast.length - Math.log(2 * Math.PI) / 2;
}

/** The median and a 95% range. A value that lies between two groups is set against the likelier of them. */
export function expectedOf(forecast: Forecast, value: number): Expected {
  const parts = forecast.flat().filter(({ weight }) => weight > LEAST_WEIGHT);
  const whole = rangeOf(parts);
  if (value < whole.low || value > whole.high) return whole;
  const side = parts.filter(({ mean }) => mean < value === whole.expected < value);
  return side.length > 0 ? rangeOf(side) : whole;
}

function rangeOf(parts: readonly Part[]): Expected {
  const total = sum(parts.map(({ weight }) => weight));
  const quantile = (share: number, ownQuantile: number): number => {
    // A mixture's quantile lies among those of its parts.
    const own = parts.map(({ mean, deviation }) => mean + ownQuantile * deviation);
    let [low, high] = [Math.min(...own), Math.max(...own)];
    for (let halving = 0; halving < HALVINGS && low < high; halving++) {
      const middle = (low + high) / 2;
      let below = 0;
      for (const { weight, mean, deviation } of parts)
        below += (weight * erfc((mean - middle) / deviation / Math.SQRT2)) / 2;
      if (below < share * total) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  };
  return { expected: quantile(0.5, 0), low: quantile(TAIL, -REACH_95), high: quantile(1 - TAIL, REACH_95) };
}
