// What a bare `check` shows: the table's groups, whatever the order or the categories.
import { expect, test } from 'vitest';
import type { Report } from '../../../src/analysis/report/report';
import { equations } from '../../../src/analysis/text/wording';
import { tabulate } from '../../../src/common/arrays';
import { adjustedRandIndex, crossTable } from '../../../src/model/maths/agreement';
import { check, fit } from '../../support/fit';
import { draw, line, NOISY, paperGroups, TWO_LINES } from '../../support/scenarios';
import { shops, tableOf, type Draws } from '../../support/tables';

const SPECIES = ['ash', 'beech', 'cedar'];
const trees = (label: (row: number, draws: Draws) => string = (row) => SPECIES[row % 3]) =>
  tableOf('kind,girth,crown,height', 180, (row, draws) => {
    const girth = 40 + 9 * (row % 3) + 3 * draws.normal();
    const [crown, height] = [
      [20, 30, 22][row % 3] + 2 * draws.normal(),
      [5, 20, 8][row % 3] + girth / 2 + draws.normal(),
    ];
    return [label(row, draws), ...[girth, crown, height].map((value) => value.toFixed(1))];
  }).csv;
const agreement = ({ rows }: Report, classOf: (row: number) => number) =>
  adjustedRandIndex(
    crossTable(
      Int32Array.from(rows, (_, row) => classOf(row)),
      9,
      Int8Array.from(rows, ({ group }) => group - 1),
      9,
    ),
  );

test('groups that match a category are found and take its names, and the model on show is the best', async () => {
  const { report, shown } = await check(trees());
  expect(agreement(report, (row) => row % 3)).toBeGreaterThan(0.95);
  expect(shown.groups.map(({ level }) => level?.name).sort()).toEqual(SPECIES);
  expect([report.best, report.predictors]).toEqual([report.shown, undefined]);
});

test('a category that means nothing is not copied', async () => {
  const { report, shown } = await check(trees((_, { uniform }) => SPECIES[Math.floor(3 * uniform())]));
  expect(agreement(report, (row) => row % 3)).toBeGreaterThan(0.95);
  expect(shown.groups.map(({ level }) => level)).toEqual([undefined, undefined, undefined]);
});

test('the rows reversed give the same groups', async () => {
  const [header, ...rows] = shops(200).trim().split('\n');
  const [{ report }, reversed] = [await check(shops(200)), await check([header, ...rows.reverse()].join('\n'))];
  expect(agreement(report, (row) => reversed.report.rows[199 - row].group - 1)).toBe(1);
});

test('contamination that is not there is not charged for', async () => {
  const { shown, model } = await check(draw(TWO_LINES, 200, 1).csv);
  const { parameterCount, bic } = model('gaussian', 2);
  expect(shown).toMatchObject({ family: 'contaminated', k: 2, parameterCount, bic: expect.closeTo(bic!, 2) });
});

test('scattered rows are atypical, and no group', async () => {
  const { shown, flagged } = await check(draw([line({ contamination: NOISY })], 300, 1).csv);
  expect([shown.k, flagged.length > 15]).toEqual([1, true]);
});

test('only a covariate that explains much has a slope, unless it was named', async () => {
  const table = tableOf('a,b,c,d,y', 200, (_, { normal }) => {
    const cells = tabulate(4, normal);
    return [...cells, 3 * cells[2] + normal()].map((value) => value.toFixed(2));
  });
  const [chosen, named] = [await check(table.csv), await check(table.csv, {}, table.request)];
  expect([chosen.shown.withoutSlope, named.shown.withoutSlope]).toEqual([[0, 1, 3], undefined]);
  expect(equations(chosen.shown.groups[0], chosen.report)[0]).toMatch(/^y = \S+ \+ [23]\.\d+ × c$/);
});

test('k goes past 5 while the last is the best, unless it was set', async () => {
  const { csv } = draw(
    tabulate(7, (group) => line({ weight: 1 / 7, mean: 12 * group, intercept: 25 * (group % 3) })),
    420,
    1,
  );
  const [open, set] = [await check(csv), await check(csv, { k: '1-5' })];
  expect([open.shown.k, open.report.models.at(-1)?.k, set.report.models.at(-1)?.k]).toEqual([7, 8, 5]);
});

test('typos in a covariate set no slope, and their rows are labelled as they are written', async () => {
  const { csv } = tableOf('length,depth,mass', 200, (row, { normal }) => {
    const length = 200 + 12 * normal();
    return [
      (row % 50 === 3 ? 10 * length : length).toFixed(0),
      (length / 10 + normal()).toFixed(1),
      (20 * length + 150 * normal()).toFixed(0),
    ];
  });
  const { report, slopes, notes } = await check(
    csv,
    {},
    { responses: ['mass'], covariates: ['length'], checkAll: true },
  );
  expect([report.setAside, slopes]).toEqual([[5, 55, 105, 155], [expect.closeTo(20, -0.6)]]);
  expect(report.rows[3].label).toBe('bad leverage');
  expect(notes).toMatch(/very likely a mistake/);
});

test('no two groups have the same description', async () => {
  const { csv } = draw(
    tabulate(5, (group) => line({ weight: 0.2, mean: 12 * group })),
    300,
    1,
  );
  const descriptions = (await check(csv.replace(/,[^,\n]*$/gm, ''), { k: '5' })).shown.groups.map(
    ({ description }) => description,
  );
  expect(new Set(descriptions).size).toBe(5);
  expect(descriptions).toContainEqual(
    expect.stringMatching(/the same line as group 1, at (higher|lower) x1 \(mostly [\d.]+ to [\d.]+\)$/),
  );
});

test('on a long table, a k that cannot catch up is left unfinished, and the best one is not', async () => {
  const { report, shown } = await fit(draw(paperGroups('A', 1), 12_000, 1), { k: '1-4' });
  expect(shown).toMatchObject({ k: 2, status: 'converged' });
  expect(report.models.filter(({ k }) => k > 2).map(({ status }) => status)).toContain('stopped');
  expect(report.rows).toHaveLength(12_000);
});

test('the same explicit options give the same Gaussian maxima under both commands', async () => {
  const table = draw([line({ contamination: NOISY, weight: 0.5 }), line({ weight: 0.5, intercept: 9 })], 250, 3);
  const options = { k: '1-4', xCovariance: 'VVV', yCovariance: 'VVV', transform: 'none', degree: '1' };
  const [fitted, checked] = [await fit(table, options), await check(table.csv, options, { ...table.request, options })];
  for (const k of [1, 2, 3, 4])
    expect(checked.model('gaussian', k).logLikelihood).toBeCloseTo(fitted.model('gaussian', k).logLikelihood!, 0);
});
