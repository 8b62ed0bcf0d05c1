// What several models expect of one cell, in standardised units.
import { sum } from '../../common/arrays';
import { normalBelow, TAIL_95 } from '../../model/maths/normal';
import type { Part } from './row-density';

/** Per model, a mixture. */
export type Forecast = readonly (readonly Part[])[];

export interface Expected {
  readonly expected: number;
  readonly low: number;
  readonly high: number;
}

const REACH_95 = 1.959964;
/** A quantile is found to this share of the narrowest part's standard deviation. */
const PRECISION = 1e-6;
const MOST_STEPS = 40;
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

/** Outside these two values, the forecast is negligible. */
export function spanOf(forecast: Forecast): [number, number] {
  let [low, high] = [-Infinity, Infinity];
  for (const parts of forecast) {
    const from = parts.reduce((least, { mean, deviation }) => Math.min(least, mean - REACH * deviation), Infinity);
    const to = parts.reduce((most, { mean, deviation }) => Math.max(most, mean + REACH * deviation), -Infinity);
    low = Math.max(low, from);
    high = Math.min(high, to);
  }
  return [low, high];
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
  return {
    expected: quantileOf(parts, 0.5, 0),
    low: quantileOf(parts, TAIL_95, -REACH_95),
    high: quantileOf(parts, 1 - TAIL_95, REACH_95),
  };
}

/** By Newton's method, which is kept within a bracket: a mixture's quantile lies among those of its parts. */
function quantileOf(parts: readonly Part[], share: number, standardQuantile: number): number {
  const own = parts.map(({ mean, deviation }) => mean + standardQuantile * deviation);
  const total = sum(parts.map(({ weight }) => weight));
  const tolerance = PRECISION * Math.min(...parts.map(({ deviation }) => deviation));
  let [low, high] = [Math.min(...own), Math.max(...own)];
  let guess = (low + high) / 2;
  for (let steps = 0; steps < MOST_STEPS && high - low > tolerance; steps++) {
    let [excess, density] = [-share * total, 0];
    for (const { weight, mean, deviation } of parts) {
      const distance = (guess - mean) / deviation;
      excess += weight * normalBelow(distance);
      density += (weight * Math.exp((-distance * distance) / 2)) / deviation / Math.sqrt(2 * Math.PI);
    }
    if (excess < 0) low = guess;
    else high = guess;
    const next = guess - excess / density;
    if (Math.abs(next - guess) < tolerance) return next;
    guess = next > low && next < high ? next : (low + high) / 2;
  }
  return guess;
}
