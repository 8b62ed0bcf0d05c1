import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { floorOf, roundingStep } from '../../../src/model/data/rounding';
import { profileColumn } from '../../../src/model/data/scaling';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';

const random = seededRandom(1);
const normals = tabulate(200, () => randomNormal(random));
const stepOf = (values: number[]) => roundingStep(Float64Array.from(values).sort());

test.each([
  [1, 0],
  [0.01, 0],
  [2.54, 0],
  [1e-9, 0],
  [1, 1.7e12],
])('values rounded to %s beside an offset of %s show that step', (step, offset) => {
  expect(stepOf(normals.map((value) => offset + step * Math.round(20 * value))) / step).toBeCloseTo(1, 6);
});

test('the step is found when no two values are one step apart', () => {
  expect(stepOf([0.1, 0.7, 1.6, 2.3, 4.0])).toBeCloseTo(0.1, 10);
});

test('values that are nearly evenly spaced lie on no grid', () => {
  expect(stepOf(normals.map((value, index) => 2 * index + 1e-5 * value))).toBe(0);
});

test.each([1, 10, 50])('%s gross errors leave the centre and scale of the other rows', (count) => {
  const { centre, scale, grossLimit } = profileColumn(
    Float64Array.from([...normals, ...tabulate(count, () => 9.97e36)]),
  );
  expect(Math.abs(centre)).toBeLessThan(0.5);
  expect(scale).toBeGreaterThan(0.7);
  expect(scale).toBeLessThan(1.5);
  expect(grossLimit).toBeLessThan(10);
});

test('a long tail with no gap in it is not gross', () => {
  expect(profileColumn(Float64Array.from(normals, (value) => Math.exp(2.5 * value))).grossLimit).toBe(Infinity);
});

test('on the floor, a density peaks at one over the rounding step', () => {
  expect(1 / Math.sqrt(2 * Math.PI * floorOf(0.25))).toBeCloseTo(4, 12);
});

test('a column has a profile of its own on each scale', () => {
  const values = Float64Array.of(1, 4, 9, 16, 25);
  const scales = [{}, { transform: 'sqrt' }, { transform: 'sqrt', shift: 7 }, {}] as const;
  expect(scales.map((scale) => profileColumn(values, scale).centre)).toEqual([9, 3, 4, 9]);
});
