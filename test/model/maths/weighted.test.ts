import { expect, test } from 'vitest';
import { scatterOf, spreadOf } from '../../../src/model/maths/weighted';

test('a scatter and a spread weigh the rows alike, far from 0 too, and pass over a gap that has no weight', () => {
  const values = Float64Array.of(1, 2, 6, NaN).map((value) => value + 1e8);
  const weights = Float64Array.of(1, 2, 1, 0);
  expect(scatterOf(values, weights) ** 2).toBeCloseTo(3.6875, 6);
  expect(spreadOf([values], weights).covariance[0][0]).toBeCloseTo(3.6875, 6);
});
