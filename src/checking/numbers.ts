// Small tests and roundings that the witnesses share.

/** Any further digits of a value are those that only the arithmetic made. */
const EXACT_DIGITS = 14;

export type Range = readonly [low: number, high: number];

export function isWithin(value: number, [low, high]: Range): boolean {
  return value >= low && value <= high;
}

export function toExactDigits(value: number): number {
  return Number(value.toPrecision(EXACT_DIGITS));
}
