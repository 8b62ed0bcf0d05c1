import { expect, test } from 'vitest';
import { describeStanding } from '../../../src/analysis/text/wording';
import { selectionNotes } from '../../../src/fitting/fitted/selection';
import { parseOptions } from '../../../src/fitting/request/options';
import { fit } from '../../support/fit';
import { draw, line, paperGroups, TWO_LINES } from '../../support/scenarios';

const twoLines = draw(TWO_LINES, 240, 1);
const contaminated = draw(paperGroups('B'), 200, 1);
const blocksOf = ({ shown }) => shown.groups.flatMap(({ covariates, responses }) => [covariates, responses]);

test('a plain result has no notes, and says that the best model is not the one that labels', async () => {
  const { report } = await fit(twoLines);
  expect(report.notes).toEqual([]);
  expect(describeStanding(report, report.shown)).toMatch(
    /does not support contamination.*best model overall.*labels come from the contaminated one/,
  );
});

test.each([
  ['the best k is the largest tried', twoLines, { k: '1-2' }, /k = 2, the largest tried/],
  [
    'a typical share is on its bound',
    draw([line({ weight: 0.4, noise: 0.1 }), line({ weight: 0.6, noise: 5 })], 300, 1),
    { k: '1' },
    /lower bound of 0.5.*another group/,
  ],
  ['a group is small', draw(TWO_LINES, 30, 1), { k: '2' }, /has about \d+ rows\. So few can line up by chance/],
  ['a fit stopped', contaminated, { k: '2', maxIterations: '3' }, /stopped before converging.*limit of 3/],
  [
    'a covariate has few values',
    { ...twoLines, csv: twoLines.csv.replace(/^[\d.]+/gm, (x) => String(Math.round(Number(x) / 3))) },
    { k: '1' },
    /few distinct values of "x1"/,
  ],
  ['k is too large for the rows', draw(TWO_LINES, 20, 1), {}, /k above 3 was dropped/],
])('there is a note when %s', async (_name, table, options, note) => {
  expect((await fit(table, options)).notes).toMatch(note);
});

test('there is a note when the top two are within 2, and only then', async () => {
  const { report } = await fit(twoLines, { k: '1-3' });
  const notesWithLead = (lead: number) => {
    const models = report.models.with(0, { ...report.models[0], bic: report.models[report.best].bic! - lead });
    return selectionNotes(models, report, { options: report.options, groupCounts: [1, 2, 3] });
  };
  expect(notesWithLead(1.9)).toEqual([expect.stringMatching(/close call.*k = 2 leads .* k = 1 by only 1.9/)]);
  expect(notesWithLead(2.1)).toEqual([]);
});

test('the bounds on contamination are kept', async () => {
  for (const { alpha } of blocksOf(await fit(contaminated, { k: '2', leastTypicalShare: '0.99' })))
    expect(alpha).toBeGreaterThan(0.99 - 1e-12);
  for (const { eta } of blocksOf(await fit(contaminated, { k: '2', maxInflation: '20' })))
    expect(eta).toBeLessThan(20 + 1e-9);
  const fixed = await fit(contaminated, { k: '2', fixedTypicalShare: '0.8' });
  for (const { alpha } of blocksOf(fixed)) expect(alpha).toBeCloseTo(0.8, 12);
  expect(fixed.shown.parameterCount).toBe(33);
});

test("the paper's rule flags exactly the rows that are more probably atypical, and the evidence rule fewer", async () => {
  const table = draw(paperGroups('A'), 200, 3);
  const [posterior, evidence] = [await fit(table, { k: '2', labels: 'posterior' }), await fit(table, { k: '2' })];
  const probable = posterior.report.rows.filter(
    (row) => Math.max(row.outlierProbability, row.leverageProbability) > 0.5,
  );
  expect(posterior.flagged).toEqual(probable.map((row) => row.line));
  expect(evidence.flagged.length).toBeLessThan(posterior.flagged.length);
});

test('each criterion picks its own best, and ICL charges for overlap', async () => {
  const overlapping = draw([line({ weight: 0.5 }), line({ weight: 0.5, mean: 2.6 })], 1500, 1);
  const [bic, icl, aic] = await Promise.all(
    ['bic', 'icl', 'aic'].map((criterion) => fit(overlapping, { k: '1-2', criterion })),
  );
  expect([bic, icl, aic].map(({ report }) => report.models[report.best].k)).toEqual([2, 1, 2]);
  expect(aic.shown.aic).toBeCloseTo(2 * aic.shown.logLikelihood! - 2 * aic.shown.parameterCount, 6);
});

test.each([
  { k: '0' },
  { k: '3-2' },
  { k: '1-21' },
  { seed: '1.5' },
  { starts: '0' },
  { tolerance: 'tight' },
  { leastTypicalShare: '1' },
  { labels: 'all' },
])('the option %j is refused with what it must be', (options) => {
  expect(() => parseOptions(options)).toThrow(/\(--[a-z-]+\) is ".+"\. It must be /);
});
