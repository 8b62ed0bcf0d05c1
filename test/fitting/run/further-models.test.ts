// The t family, the further structures and known labels, from the request to the saved report.
import { expect, test } from 'vitest';
import { tableWithLabels } from '../../../src/analysis/export/tables';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { rowStory } from '../../../src/analysis/text/row-story';
import { maxBy } from '../../../src/common/arrays';
import type { OptionTexts } from '../../../src/fitting/request/options';
import { EIGEN_STRUCTURES } from '../../../src/model/mixture/structures';
import { check, fit, scored } from '../../support/fit';
import { draw, paperGroups, TWO_LINES } from '../../support/scenarios';
import { tableOf } from '../../support/tables';

const B = draw(paperGroups('B'), 200, 1);

/** Skewed, with a category, gaps in a covariate and in the response, and a decimal point moved on line 7. */
const AWKWARD = tableOf('kind,a,b,c,d,price', 160, (row, { normal }) => {
  const size = row === 5 ? 0 : normal();
  const cells = [0, 1, 2, 3, 4].map((column) => Math.exp(3 + size + (column === 4 ? row % 2 : 0) + 0.1 * normal()));
  if (row === 5) cells[1] *= 10;
  return [
    row % 2 ? 'new' : 'used',
    ...cells.map((value, column) => (row % 20 === 10 + column ? '' : value.toFixed(2))),
  ];
}).csv;

test.each<OptionTexts>([
  { families: 't' },
  { xCovariance: 'VEE' },
  { xCovariance: 'factors:1', families: 'contaminated,t' },
])('%o works with transforms, a category, gaps, suspects and a saved report', async (options) => {
  const { report, json } = await check(AWKWARD, { k: '1-2', ...options }, { allowFor: ['kind'] });
  expect(report).toMatchObject({ predictors: [{ name: 'kind' }] });
  expect(report.columns.map(({ transform }) => transform)).toContain('log');
  expect(maxBy(report.rows, ({ score }) => score)).toMatchObject({ line: 7, suspects: [{ column: 'b' }] });
  expect((await scored(json, AWKWARD)).rows.map(({ line, label, score }) => [line, label, score])).toEqual(
    report.rows.map(({ line, label, score }) => [line, label, score]),
  );
});

test('a t model uses rows that lack a response, and says why it cannot use those that lack a covariate', async () => {
  const { report, notes } = await check(AWKWARD, { k: '1', families: 't' }, { covariates: [...'abcd'] });
  expect([report.rowCount, report.skipped.length]).toEqual([128, 32]);
  expect(notes).toMatch(/t model has no closed form for a missing covariate/);
});

test('adding the t family changes no other model, and only then is the format new', async () => {
  const [usual, more] = [await fit(B, { k: '1-2' }), await fit(B, { k: '1-2', families: 'T, gaussian,contaminated' })];
  expect(more.report.models.filter(({ family }) => family !== 't')).toEqual(usual.report.models);
  expect([usual.report.formatVersion, more.report.formatVersion, more.model('t', 2).parameterCount]).toEqual([
    1, 2, 33,
  ]);
});

test("a t model flags just the rows beyond its blocks' cut-offs, and has errors near the contaminated model's", async () => {
  const [{ analysis, shown }, usual] = [await fit(B, { k: '2', families: 't' }), await fit(B, { k: '2' })];
  const { groups, labels, residualDistance } = analysis.rows;
  const isBeyond = (row: number) =>
    residualDistance[row] ** 2 > shown.groups[groups[row]].responses.threshold!.farthestTypical;
  expect([...labels].map((label) => label % 2 === 1)).toEqual([...labels].map((_, row) => isBeyond(row)));
  expect(shown.labelCounts!.outlier).toBeGreaterThan(3);
  const [own, other] = [shown, usual.shown].map((model) => model.groups[0].responses.standardErrors![1][0]);
  expect(Math.abs(own / other - 1)).toBeLessThan(0.4);
});

test('"all" finds the best of the 196 pairs of structures', async () => {
  const options = { k: '2', families: 'gaussian', starts: '6' };
  const table = draw(paperGroups('A'), 150, 2);
  const { shown } = await fit(table, { ...options, xCovariance: 'all', yCovariance: 'all' });
  const bests = [];
  for (const yCovariance of EIGEN_STRUCTURES)
    bests.push((await fit(table, { ...options, xCovariance: 'all', yCovariance })).shown.bic!);
  expect(shown.bic).toBeCloseTo(Math.max(...bests), 2);
});

const LINES = draw(TWO_LINES, 120, 1);
const withLabels = (labels: Record<number, string>, rows = '') => ({
  ...LINES,
  csv: (LINES.csv + rows)
    .trimEnd()
    .split('\n')
    .map((line, index) => `${line},${index === 0 ? 'verdict' : (labels[index + 1] ?? '')}\n`)
    .join(''),
});

test('known labels hold against the data, in any letter case, and enter the fit', async () => {
  const table = withLabels({ 2: 'Bad Leverage', 3: 'OUTLIER', 122: 'typical' }, '10,45,a\n');
  const [free, { report, shown, json, analysis }] = [
    await fit(table, { k: '2' }),
    await fit(table, { k: '2' }, { knownLabels: 'verdict' }),
  ];
  const labelsOf = ({ rows }: { rows: readonly { label: string }[] }) =>
    [rows[0], rows[1], rows[120]].map(({ label }) => label);
  expect(labelsOf(free.report)).toEqual(['typical', 'typical', 'outlier']);
  expect(labelsOf(report)).toEqual(['bad leverage', 'outlier', 'typical']);
  expect(labelsOf(await scored(json, table.csv))).toEqual(labelsOf(report));
  const group = report.rows[120].group - 1;
  expect(shown.groups[group].responses.covariance[0][0]).toBeGreaterThan(
    1.5 * free.shown.groups[free.report.rows[120].group - 1].responses.covariance[0][0],
  );
  expect(report.models.map(({ family }) => family)).toEqual(['contaminated']);
  expect(rowStory(labelledBy(analysis, report.shown, analysis.rows), 120).meaning).toMatch(
    /label that the file gives it/,
  );
});

test('an export can be fed back, and its added columns are not fitted', async () => {
  const source = `${B.csv}1,x,2,3,a\n`;
  const { analysis, report } = await fit({ ...B, csv: source }, { k: '2' });
  const exported = Buffer.concat([
    ...tableWithLabels({ source, reading: {}, labelled: labelledBy(analysis, report.shown, analysis.rows) }),
  ]);
  const again = await check(exported.toString(), { k: '2' }, { knownLabels: 'cwm_label' });
  expect(again.report.columns.map(({ name }) => name).sort()).toEqual(['x1', 'x2', 'y1', 'y2']);
  expect(again.report.rows.slice(0, 200).map(({ label }) => label)).toEqual(report.rows.map(({ label }) => label));
});

test.each<[string, OptionTexts, RegExp]>([
  ['odd', {}, /On line 2, "verdict" is "odd", which is no label/],
  ['good leverage', { covariates: 'fixed' }, /fixed covariates or no response has no leverage/],
  ['outlier', { families: 'contaminated,t' }, /cannot be used with a Student t model/],
  ['outlier', { xCovariance: 'factors:1' }, /too many factors: 1 covariate can have at most 0/],
  ['outlier', { families: 'skew' }, /must be a list of gaussian, contaminated, t and laplace/],
])('the label %s with %o is refused with the reason', async (label, options, message) => {
  await expect(fit(withLabels({ 2: label }), options, { knownLabels: 'verdict' })).rejects.toThrow(message);
});
