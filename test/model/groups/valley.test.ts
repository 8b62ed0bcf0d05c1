import { expect, test } from 'vitest';
import { valleyDepth } from '../../../src/model/groups/valley';

const evenly = (rows: number, from: number, to: number) =>
  Array.from({ length: rows }, (_, row) => from + ((to - from) * (row + 0.5)) / rows);
const depthOf = (...parts: number[][]) =>
  valleyDepth(Float64Array.from(parts.flat()), new Float64Array(parts.flat().length).fill(1), [0, 0]);

test('an even spread, a step and a shallow dip have no valley, however many rows there are', () => {
  expect(depthOf(evenly(100_000, -0.5, 1.5))).toBe(0);
  expect(depthOf(evenly(100_000, -0.5, 0.2), evenly(10_000, 0.2, 1.5))).toBe(0);
  expect(depthOf(evenly(100_000, -0.5, 1.5), evenly(5000, -0.25, 0.25), evenly(5000, 0.75, 1.25))).toBe(0);
});

test('an empty valley is as deep as the likelihood ratio of its smaller peak', () => {
  // The 10 rows are in 2 bins, beside 12 empty ones that count for 0.7 each.
  expect(depthOf(evenly(200, 0, 0.125), evenly(10, 0.875, 1))).toBeCloseTo(
    Math.sqrt(20 * Math.log((2 + 0.7 * 12) / 2)),
  );
});
