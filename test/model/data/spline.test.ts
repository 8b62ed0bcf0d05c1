import { expect, test } from 'vitest';
import { bendAt, bendsAmong } from '../../../src/model/data/spline';

test('a bend is level before its knots, has a slope of 1 after them, and is smooth at each', () => {
  const [knots, step] = [[1, 2, 5] as const, 1e-4];
  const at = (value: number) => bendAt(knots, value);
  const curvature = (value: number) => (at(value + step) - 2 * at(value) + at(value - step)) / step ** 2;
  expect([at(0), at(1), at(9) - at(8)]).toEqual([0, 0, expect.closeTo(1)]);
  expect(knots.map(curvature)).toEqual([0, 0.5, 0].map((value) => expect.closeTo(value, 3)));
});

test('tied values give fewer bends, and no knot twice', () => {
  expect(bendsAmong(Float64Array.from([1, 1, 1, 2, 2, 2, 3, 3, 3]), 5)).toEqual([[1, 2, 3]]);
});
