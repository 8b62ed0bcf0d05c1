import { expect, test } from 'vitest';
import { indices } from '../../../src/common/arrays';
import { selectRows } from '../../../src/model/data/dataset';
import { smallSampleCorrections } from '../../../src/model/inference/degrees-of-freedom';
import { standardErrors } from '../../../src/model/inference/standard-errors';
import { informationPart, uncertaintyOf } from '../../../src/model/inference/uncertainty';
import { Likelihood } from '../../../src/model/kernel/likelihood';
import { line, TWO_LINES } from '../../support/scenarios';
import { fitted, rowsOf } from '../fitted';

const scalings = [0, 1].map(() => ({ centre: 0, scale: 1 }));
const ONE_LINE = [line({ mean: 3, spread: 2, noise: 0.5 })];

test("one Gaussian group's errors are those of least squares", () => {
  const rows = rowsOf(ONE_LINE, 30);
  const { likelihood, fit, groups } = fitted(rows, ONE_LINE, 'gaussian');
  const [mean, spread, noise] = [groups[0].blocks[0].coefficients, ...groups[0].blocks.map(({ root }) => root)].map(
    (matrix) => matrix[0][0],
  );
  const slopeError = noise / spread / Math.sqrt(30 - 2);
  expect(
    uncertaintyOf({
      specification: likelihood.specification,
      data: likelihood.data,
      fit,
      thresholds: [],
      scalings,
      leads: true,
    }).errors,
  ).toEqual([
    {
      standardErrors: [[expect.closeTo(slopeError * Math.hypot(mean, spread), 5)], [expect.closeTo(slopeError, 5)]],
      degreesOfFreedom: 28,
    },
  ]);
});

test('errors that are measured on a sample are those of all the rows', () => {
  const { specification, likelihood, fit } = fitted(rowsOf(TWO_LINES, 16_000), TWO_LINES, 'gaussian');
  const request = { totalRows: 16_000, parameters: fit.parameters, scalings, isEvident: () => true };
  const sample = new Likelihood(specification, selectRows(likelihood.data, indices(4000)));
  const [exact, sampled] = [likelihood, sample].map((each) =>
    standardErrors({ ...request, likelihood: each })!.flat(2),
  );
  sampled.forEach((error, index) => expect(error / exact[index]).toBeCloseTo(1, 1));
});

test.each([2, 5])('errors whose passes are dealt into %s parts are the very same', (count) => {
  const { specification, likelihood, fit } = fitted(rowsOf(TWO_LINES, 300), TWO_LINES, 'gaussian');
  const request = { specification, data: likelihood.data, fit, thresholds: [], scalings, leads: true };
  const parts = indices(count).map((index) => informationPart({ ...request, part: { index, count } })!);
  expect(uncertaintyOf({ ...request, parts })).toEqual(uncertaintyOf(request));
  expect(uncertaintyOf({ ...request, parts: parts.slice(1) })).not.toEqual(uncertaintyOf(request));
});

test('an atypical row counts towards the degrees of freedom for its weight only', () => {
  const noisy = [line({ contamination: { typicalShare: 0.8, inflation: 400 } })];
  const { likelihood, fit } = fitted(rowsOf(noisy, 500), noisy);
  const [{ degreesOfFreedom }] = smallSampleCorrections(likelihood, fit.parameters);
  expect(degreesOfFreedom / 500).toBeCloseTo(0.8, 1);
});

test('where the groups are apart, holding the covariates fixed moves no error by 0.5%', () => {
  const groups = [line({ weight: 0.5, mean: -2.6 }), line({ weight: 0.5, mean: 2.6, slope: 1.2 })];
  const { likelihood, fit } = fitted(rowsOf(groups, 3000), groups, 'gaussian');
  const request = { likelihood, totalRows: 3000, parameters: fit.parameters, scalings, isEvident: () => true };
  const [free, held] = [false, true].map((holdsCovariates) => standardErrors({ ...request, holdsCovariates })!.flat(2));
  held.forEach((error, index) => expect(error / free[index]).toBeCloseTo(1, 2));
});
