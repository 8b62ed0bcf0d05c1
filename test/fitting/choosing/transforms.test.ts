import { expect, test } from 'vitest';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { rowStory } from '../../../src/analysis/text/row-story';
import { equations } from '../../../src/analysis/text/wording';
import { sum } from '../../../src/common/arrays';
import { parseOptions } from '../../../src/fitting/request/options';
import { check, fit, scored } from '../../support/fit';
import { draw, line } from '../../support/scenarios';
import { tableOf } from '../../support/tables';

const ONE = { k: '1' };
const transforms = async (csv: string) =>
  (await check(csv, ONE)).report.columns.map(({ transform = 'none' }) => transform);
const power = (change: (row: number) => unknown = () => undefined) =>
  tableOf('size,cost', 300, (row, { normal }) => {
    const size = 4 + normal();
    return [Math.exp(size).toFixed(2), change(row) ?? Math.exp(1 + 0.8 * size + 0.3 * normal()).toFixed(2)];
  });

test('a power law gets logs, two groups get none, and neither does a sum of skewed parts', async () => {
  const parts = tableOf('a,b,total', 300, (_, { normal }) => {
    const [a, b] = [50 * Math.exp(0.5 * normal()), 50 * Math.exp(0.5 * normal())];
    return [a, b, a + b + normal()].map((value) => value.toFixed(2));
  });
  expect(await transforms(power().csv)).toEqual(['log', 'log']);
  expect(
    await transforms(
      draw([line({ weight: 0.7, mean: 20, intercept: 9 }), line({ weight: 0.3, mean: 28, intercept: 9 })], 300, 1).csv,
    ),
  ).toEqual(['none', 'none']);
  expect(await transforms(parts.csv)).toEqual(['none', 'none', 'none']);
});

test('two power laws, one a multiple of the other, get logs of every column', async () => {
  const { csv } = tableOf('weight,distance,cost', 1000, (row, { normal }) => {
    const [weight, distance] = [2 + 0.5 * normal(), 4 + 0.6 * normal()].map(Math.exp);
    const cost = (row % 10 < 3 ? 0.6 : 1.4) * weight ** 0.7 * distance ** 0.4 * Math.exp(0.08 * normal());
    return [weight, distance, cost].map((value) => value.toFixed(2));
  });
  expect(await transforms(csv)).toEqual(['log', 'log', 'log']);
});

test('the likelihood of a transformed column includes the Jacobian', async () => {
  const table = power();
  const cells = table.csv
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const csv = `size,cost\n${cells.map(([size, cost]) => `${Math.sqrt(size)},${Math.log(cost)}`).join('\n')}`;
  const [inside, outside] = await Promise.all([
    fit(table, { ...ONE, transform: 'size=sqrt,cost=log' }),
    fit({ ...table, csv }, ONE),
  ]);
  const jacobian = -sum(cells.map(([size, cost]) => Math.log(2 * Math.sqrt(size) * cost)));
  expect(inside.model('gaussian', 1).logLikelihood).toBeCloseTo(
    outside.model('gaussian', 1).logLikelihood! + jacobian,
    6,
  );
});

test('the rounding step is carried through a log, so ties make no groups', async () => {
  const table = tableOf('a,b', 300, (_, { normal }) => [
    Math.round(20 + 1.5 * normal()),
    Math.round(30 + 1.5 * normal()),
  ]);
  expect((await fit(table, { transform: 'a=log,b=log' })).shown.k).toBe(1);
});

test('a few zeros and negatives in a log column are findings, in a fit and in a score', async () => {
  const table = power((row) => ({ 10: 0, 20: -5 })[row]);
  const { report, flagged, notes, json, analysis } = await check(table.csv, ONE);
  expect(report.columns[1]).toMatchObject({ transform: 'log' });
  expect(report.rows).toHaveLength(300);
  expect(flagged).toEqual(expect.arrayContaining([12, 22]));
  expect(notes).toMatch(/Lines 12 and 22: a value of "cost" is too low for the column's transform/);
  expect(rowStory(labelledBy(analysis, report.shown, analysis.rows), 10).facts.join()).not.toMatch(/NaN|Infinity/);
  expect((await scored(json, 'size,cost\n50,0\n50,62\n')).rows.map(({ label }) => label)).toEqual([
    'outlier',
    'typical',
  ]);
});

test('many zeros get a shift, which the equation shows', async () => {
  const { report, shown } = await fit(
    power((row) => (row % 10 === 0 ? 0 : undefined)),
    { ...ONE, transform: 'cost=log' },
  );
  expect([report.setAside, equations(shown.groups[0], report)[0]]).toEqual([
    [],
    expect.stringMatching(/^log\(cost \+ 20\) = /),
  ]);
});

test("an expected response is the mean, in the file's units", async () => {
  const { json } = await check(power().csv, ONE);
  expect(
    (await scored(json, `size,cost\n${Math.exp(4)},\n`)).rows[0].expected![0] / Math.exp(4.2 + 0.3 ** 2 / 2),
  ).toBeCloseTo(1, 1);
});

test.each([
  ['cost=cube', /must be auto, none, or a list/],
  ['price=log', /no column "price"/],
])('the transform %s is refused', async (transform, message) => {
  await expect(fit(power(), { transform })).rejects.toThrow(message);
});

test("a column's name may hold a comma or an equals sign", () => {
  expect(parseOptions({ transform: 'auto,a,b=log,c=d=sqrt' }).transform).toEqual({
    others: 'auto',
    columns: [
      { column: 'a,b', transform: 'log' },
      { column: 'c=d', transform: 'sqrt' },
    ],
  });
});
