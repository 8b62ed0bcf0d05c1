// Small tests, counts and roundings that the witnesses share.
import { countWhere } from '../common/arrays';

/** Any further digits of a value are those that only the arithmetic made. */
const EXACT_DIGITS = 14;

export type Range = readonly [low: number, high: number];

export function isWithin(value: number, [low, high]: Range): boolean {
  return value >= low && value <= high;
}

export function toExactDigits(value: number): number {
  return Number(value.toPrecision(EXACT_DIGITS));
}

/** How many of the steps from one row to the next go up, and how many down. */
export function risesAndFalls(values: Float64Array): [rises: number, falls: number] {
  return [
    countWhere(values.length, (row) => values[row] > values[row - 1]),
    countWhere(values.length, (row) => values[row] < values[row - 1]),
  ];
}
