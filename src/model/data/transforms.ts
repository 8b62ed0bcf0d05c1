// The scales on which a column can be modelled.
import { countWhere, doublesOf, quantileOfSorted, sortedNumbers, sum } from '../../common/arrays';

export const TRANSFORMS = ['none', 'sqrt', 'log'] as const;
export type Transform = (typeof TRANSFORMS)[number];

export interface Transformation {
  /** None, when it is absent. */
  readonly transform?: Transform;
  /** Added to a value before it is transformed. */
  readonly shift?: number;
}

/** Up to this many rows, or this share of them, values that a transform cannot take are slips and not data. */
const FEW = { rows: 2, share: 0.01 };
const FEWEST_SIGNS = 20;
const SHIFT_QUANTILE = 0.1;

export function areFew(count: number, rows: number): boolean {
  return count <= Math.max(FEW.rows, FEW.share * rows) && count < rows / 4;
}

export function hasZeros(values: Float64Array): boolean {
  const zeros = countWhere(values.length, (row) => values[row] === 0);
  return !areFew(zeros, values.length);
}

/** It has enough values to tell, and none is negative. */
export function isAmount(values: Float64Array): boolean {
  const sorted = sortedNumbers(values);
  return sorted.length >= FEWEST_SIGNS && sorted[0] >= 0;
}

export function isTransformed({ transform = 'none' }: Transformation): boolean {
  return transform !== 'none';
}

/** -Infinity for a value that the transform cannot take. */
export function transformed(value: number, { transform, shift = 0 }: Transformation): number {
  if (transform === 'log') return Math.log(Math.max(0, value + shift));
  if (transform === 'sqrt') return value + shift < 0 ? -Infinity : Math.sqrt(value + shift);
  return value;
}

export function transformedValues(values: Float64Array, { transform, shift }: Transformation): Float64Array {
  // Transformations come in many shapes, and the loop is compiled for one.
  const [own, results] = [{ transform, shift: shift ?? 0 }, new Float64Array(values.length)];
  for (let row = 0; row < values.length; row++) results[row] = transformed(values[row], own);
  return results;
}

export function untransformed(value: number, { transform, shift = 0 }: Transformation): number {
  if (transform === 'log') return Math.exp(value) - shift;
  return transform === 'sqrt' ? Math.max(0, value) ** 2 - shift : value;
}

export function isImpossible(value: number, { transform, shift = 0 }: Transformation): boolean {
  return transform === 'log' ? value + shift <= 0 : transform === 'sqrt' && value + shift < 0;
}

function impossibleCount(values: Float64Array, transformation: Transformation): number {
  const sorted = sortedNumbers(values);
  const first = sorted.findIndex((value) => !isImpossible(value, transformation));
  return first < 0 ? sorted.length : first;
}

/** With a gap for each value that the transform cannot take. If there is none, it is the array itself. */
export function withoutImpossible(values: Float64Array, transformation: Transformation): Float64Array {
  return impossibleCount(values, transformation) > 0
    ? values.map((value) => (isImpossible(value, transformation) ? NaN : value))
    : values;
}

/** The transform's derivative. At 0 a root has none, and that at `nearZero` stands in. */
export function stretchAt(value: number, { transform, shift = 0 }: Transformation, nearZero: number): number {
  if (transform === 'log') return 1 / (value + shift);
  return transform === 'sqrt' ? 0.5 / Math.sqrt(value + shift || nearZero) : 1;
}

/** The log of the Jacobian, over the values that are there and that the transform can take. */
export function logJacobian(values: Float64Array, { transform = 'none', shift = 0 }: Transformation): number {
  if (transform === 'none') return 0;
  const [own, sorted] = [{ transform, shift }, sortedNumbers(values)];
  const nearZero = ((sorted.find((value) => value + shift > 0) ?? Infinity) + shift) / 4;
  const possible = sorted.subarray(impossibleCount(values, own));
  return sum(doublesOf(possible, (value) => Math.log(stretchAt(value, own, nearZero))));
}

/** The transform, with the shift that it needs when more than a few of the values are out of its reach. */
export function transformationOf(values: Float64Array, transform: Transform): Transformation {
  if (transform === 'none') return {};
  const sorted = sortedNumbers(values);
  if (areFew(impossibleCount(values, { transform }), sorted.length)) return { transform };
  const lowest = Math.min(0, quantileOfSorted(sorted, FEW.share / 2));
  const above = sorted.subarray(sorted.findLastIndex((value) => value <= lowest) + 1);
  const margin =
    transform === 'log' ? Number(((quantileOfSorted(above, SHIFT_QUANTILE) || lowest + 1) - lowest).toPrecision(1)) : 0;
  return { transform, shift: margin - lowest };
}
