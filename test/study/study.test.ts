// A small version of `npm run study`. Its bounds allow for the sampling error of so few data sets.
import { expect, test } from 'vitest';
import { measure, PAPER } from './measure';

test('on clean data there are few false flags, and contamination costs no accuracy', async () => {
  const { falseFlags, gaussian, contaminated } = await measure({ scenario: 'A', rows: 200 }, 100);
  expect(falseFlags).toBeLessThanOrEqual(1);
  for (const group of [0, 1]) expect(contaminated[group].mse / gaussian[group].mse).toBeLessThan(1.15);
});

test("on contaminated data the intercepts, labels, k and intervals are about as good as the paper's", async () => {
  const result = await measure({ scenario: 'B', rows: 400 }, 60);
  for (const group of [0, 1]) {
    expect(result.contaminated[group].mse / PAPER.B400.contaminated[group]).toBeLessThan(1.5);
    expect(result.gaussian[group].mse / result.contaminated[group].mse).toBeGreaterThan(3);
  }
  const { t, beatsT } = await result.againstT();
  expect(t.accuracy[1].mse).toBeLessThan(result.gaussian[1].mse);
  expect(beatsT).toBeGreaterThanOrEqual(0.9);
  expect(result.recall).toBeGreaterThanOrEqual(0.9);
  expect(result.precision).toBeGreaterThanOrEqual(0.97);
  expect(result.trueK).toBeGreaterThanOrEqual(0.95);
  expect(Math.abs(result.coverage - 0.95)).toBeLessThan(0.035);
});
