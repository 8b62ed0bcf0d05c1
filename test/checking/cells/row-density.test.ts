import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jointModel } from '../../../src/checking/cells/components';
import { expectedOf, logForecast } from '../../../src/checking/cells/forecast';
import { RowDensity } from '../../../src/checking/cells/row-density';
import { listingScore } from '../../../src/checking/scores';
import { naiveLogLikelihood } from '../../model/kernel/naive-gaps';
import { problemsWithGaps } from '../../model/problems';

/** So many rows that no allowance is made for estimating. */
const ENDLESS = { rows: 1e15, sharedTerms: 0 };

test("a row's density, with any cells left out, is that of the naive twin", () => {
  fc.assert(
    fc.property(problemsWithGaps, fc.nat(), ({ specification, parameters, rows, known }, choice) => {
      // A t model's cells are judged by an approximation.
      fc.pre(specification.family !== 't');
      const model = jointModel({ specification, parameters, thresholds: [], rule: 'evidence', numbers: [] }, ENDLESS);
      const density = new RowDensity(model);
      const naive = (row: number[], index: number) =>
        naiveLogLikelihood(specification, parameters, [row], { groups: [known.groups[index]], labels: [] });
      rows.slice(0, 10).forEach((row, index) => {
        density.load(Float64Array.from(row), known.groups[index]);
        expect(density.logDensity()).toBeCloseTo(naive(row, index), 3);
        const cell = choice % model.modelled.length;
        if (Number.isNaN(row[model.modelled[cell]])) return;
        const [without, moved] = [NaN, 0.3].map((value) => naive(row.with(model.modelled[cell], value), index));
        expect(density.logDensityWithout(cell)).toBeCloseTo(without, 3);
        expect(logForecast([density.partsOf(cell)], 0.3)).toBeCloseTo(moved - without, 2);
      });
    }),
    { numRuns: 30 },
  );
});

test('a range holds 95% of a mixture, and a value between two groups is set against the likelier', () => {
  const part = (weight: number, mean: number) => ({ weight, mean, deviation: 1 });
  const close = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));
  const forecast = [[part(0.7, 0), part(0.3, 20)]];
  // R: qnorm(c(0.5 / 0.7, 0.025 / 0.7)) and 20 + qnorm(1 - 0.025 / 0.3)
  expect(Object.values(expectedOf(forecast, 50))).toEqual(close(0.566, -1.803, 21.383));
  expect(Object.values(expectedOf(forecast, 10))).toEqual(close(0, -1.96, 1.96));
});

test('the more mistakes a table has, the lower the score that is listed', () => {
  const scores = (mistakes: number) => new Float32Array(10_000).fill(-5).fill(30, 0, mistakes);
  expect([0, 9, 5000].map((mistakes) => Math.exp(listingScore(scores(mistakes))))).toEqual(
    [1000, 100, 0.1 / 0.015].map((ratio) => expect.closeTo(ratio, 3)),
  );
});
