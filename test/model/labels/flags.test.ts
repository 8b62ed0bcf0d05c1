import { expect, test } from 'vitest';
import { sum, tabulate } from '../../../src/common/arrays';
import { Likelihood } from '../../../src/model/kernel/likelihood';
import { typicalReach, weighEvidence } from '../../../src/model/labels/evidence';
import { flagFittedRows, flagRows, type Threshold } from '../../../src/model/labels/flags';
import type { LabelRule } from '../../../src/model/labels/labels';
import { line, NOISY } from '../../support/scenarios';
import { datasetOf, fitted, rowsOf } from '../fitted';

const EVIDENCE = { rule: 'evidence', keepsSpuriousMaxima: false } as const;
const ONE_LINE = [line({})];

/** The flags of new rows at the covariate's mean, at these squared distances from the line. */
function flagsAt(
  { specification, fit, groups }: ReturnType<typeof fitted>,
  thresholds: Threshold[][],
  distances: number[],
) {
  const [covariate, { coefficients, root }] = groups[0].blocks;
  const x = covariate.coefficients[0][0];
  const rows = distances.map((d) => [x, coefficients[0][0] + coefficients[1][0] * x + root[0][0] * Math.sqrt(d)]);
  return [...flagRows(new Likelihood(specification, datasetOf(rows)), fit.parameters, thresholds, 'evidence').flags];
}

test('after a clean fit, a new row is flagged once it is a thousandth beyond the farthest typical one', () => {
  const clean = fitted(rowsOf(ONE_LINE, 200, 2), ONE_LINE);
  const { rows, thresholds } = flagFittedRows(clean.likelihood, clean.fit, EVIDENCE);
  expect(rows.flags.some(Boolean)).toBe(false);
  // R: qchisq(0.05 / 200, 1, lower.tail = FALSE)
  const extreme = 13.41215;
  expect(thresholds[0][1].extremeDistance).toBeCloseTo(extreme, 4);
  const farthest = Math.max(extreme, ...rows.sides[1].distance);
  const unsupported = thresholds.map((blocks) => blocks.map((block) => ({ ...block, extremeDistance: Infinity })));
  expect(flagsAt(clean, unsupported, [1.0005 * farthest, 1.0015 * farthest])).toEqual([0, 0b10]);
  expect(typicalReach(thresholds[0][1])).toBeCloseTo(1.5 * extreme, 3);
});

test('where contamination is significant, every row that is more probably atypical is flagged', () => {
  const noisy = [line({ contamination: NOISY })];
  const { likelihood, fit } = fitted(rowsOf(noisy, 400), noisy);
  const { rows, thresholds } = flagFittedRows(likelihood, fit, EVIDENCE);
  expect(thresholds[0].map(({ paysForItself }) => paysForItself)).toEqual([true, true]);
  expect([...rows.flags]).toEqual(
    tabulate(400, (row) => Number(rows.sides[0].atypical[row] > 0.5) + 2 * Number(rows.sides[1].atypical[row] > 0.5)),
  );
});

test('mild contamination that does not pay flags rows under the posterior rule only', () => {
  const mild = [line({ contamination: { typicalShare: 0.6, inflation: 3 } })];
  const { likelihood, fit } = fitted(rowsOf(mild, 150, 2), mild);
  const count = (rule: LabelRule) =>
    flagFittedRows(likelihood, fit, { rule, keepsSpuriousMaxima: true }).rows.flags.filter(Boolean).length;
  expect(count('evidence')).toBeLessThanOrEqual(1);
  expect(count('posterior')).toBeGreaterThan(10);
});

test('contamination is significant when its gain exceeds ln n and the charge for its core', () => {
  const verdicts = tabulate(40, (seed) => {
    const mild = [line({ contamination: { typicalShare: 0.8, inflation: 9 } })];
    const rows = rowsOf(mild, 80, seed).map(([x, y]) => [y - x, x]);
    const robust = fitted(rows, ONE_LINE);
    const { coefficients, root, typicalShare, inflation } = robust.groups[0].blocks[0];
    const errors = rows.map(([x]) => x - coefficients[0][0]);
    const density = (error: number, variance: number) => Math.exp(-(error ** 2) / variance / 2) / Math.sqrt(variance);
    const [own, wide] = [root[0][0] ** 2, sum(errors.map((error) => error ** 2)) / 80];
    const mixed = (error: number) =>
      typicalShare * density(error, own) + (1 - typicalShare) * density(error, inflation * own);
    const gain = sum(errors.map((error) => Math.log(mixed(error) / density(error, wide))));
    const pays = gain > Math.log(80) + Math.log(wide / own) / 2 + 10 * (1 - typicalShare);
    expect(weighEvidence(robust.likelihood, robust.fit.parameters)[0][0].paysForItself).toBe(pays);
    return pays;
  });
  expect(new Set(verdicts).size).toBe(2);
});
