// A bare `check` shows the groups that something in the table parts.
import { expect, test } from 'vitest';
import { piecesIn } from '../../../src/analysis/text/verdict';
import { check, fit, scored } from '../../support/fit';
import { tableOf, type Draws } from '../../support/tables';

type Row = (draws: Draws, row: number) => (number | string)[];

const table = (row: Row, rows = 600, header = 'x,y') =>
  tableOf(header, rows, (at, draws) =>
    row(draws, at).map((cell) => (typeof cell === 'number' ? cell.toFixed(3) : cell)),
  );
const along =
  (line: (x: number, draws: Draws, row: number) => number): Row =>
  (draws, row) => {
    const x = 1 + 59 * draws.uniform();
    return [x, line(x, draws, row)];
  };
const STRAIGHT = along((x, { normal }) => 12 + 0.9 * x + 3 * normal());
const wait = ({ uniform }: Draws) => -Math.log(1 - uniform());

test.each<[string, Row, string]>([
  ['an even covariate', STRAIGHT, 'One line.'],
  [
    'a skewed covariate',
    (draws) => [wait(draws)].flatMap((x) => [10 * x, 40 + 20 * x + 4 * draws.normal()]),
    'One line.',
  ],
  [
    'set doses',
    ({ normal }, row) => [[0, 5, 10, 20, 40][row % 5]].flatMap((x) => [x, 9 + x + 2 * normal()]),
    'One line.',
  ],
  ['even scatter', ({ normal, uniform }) => [10 * normal()].flatMap((x) => [x, x + 16 * uniform()]), 'One line.'],
  ['skewed scatter', along((x, draws) => x - 20 + 2 * (wait(draws) + wait(draws))), 'One line.'],
  ['growing scatter', along((x, { normal }) => 2 * x - 50 + (1 + 0.2 * x) * normal()), 'One line.'],
  ['a curve that levels off', along((x, { normal }) => 40 * Math.tanh((x - 30) / 9) + 2 * normal()), 'One curve.'],
])('%s makes no groups and no flood of labels', async (_, row, verdict) => {
  const { report, flagged } = await check(table(row).csv);
  expect(report.verdict.replace(/:.*/, '.')).toBe(verdict);
  expect(flagged.length).toBeLessThanOrEqual(9);
});

test.each<[string, Row, number[]]>([
  ['lines that cross', along((x, { normal }, row) => (row % 3 ? 5 + x : 35) + normal()), [1, 0]],
  ['a small second line', along((x, { normal }, row) => (row % 10 ? x : 15 + 1.3 * x) + 2 * normal()), [1, 1.3]],
  ['a line that jumps', along((x, { normal }) => (x > 35 ? 25 : 0) + 0.8 * x + 2 * normal()), [0.8, 0.8]],
  [
    'two clumps on one line',
    ({ uniform, normal }, row) => [(row % 3 ? 45 : 5) + 20 * uniform()].flatMap((x) => [x, x + normal()]),
    [1, 1],
  ],
])('%s are two groups', async (_, row, expected) => {
  const { report, slopes } = await check(table(row).csv);
  expect([report.verdict, slopes]).toEqual([
    expect.stringMatching(/^2 groups\. For group 2, /),
    expected.map((slope) => expect.closeTo(slope, 1)),
  ]);
});

test("the criterion's winner stays the best, and the table says that it is pieces", async () => {
  const { report, analysis } = await check(table(STRAIGHT, 2000).csv);
  expect(report.models[report.best].k).toBeGreaterThan(2);
  expect(new Set(report.models.map(({ distinctGroups }) => distinctGroups))).toEqual(new Set([1]));
  expect(Math.max(...report.models.map(({ k }) => k))).toBe(5);
  expect(piecesIn(analysis.report)?.words).toBe('k = 2 to 5 only cut the same line into pieces');
});

test("fit and a single k show the criterion's or the user's choice, and say what it is", async () => {
  const straight = table(STRAIGHT, 2000);
  const [fitted, asked] = [await fit(straight, { k: '1-2' }), await check(straight.csv, { k: '3' })];
  expect(fitted.report.verdict).toBe('2 groups, which only cut one line into pieces.');
  expect(asked.report.verdict).toBe('3 groups, which only cut one line into pieces.');
});

test('a fifth of strays are flagged, and are no group', async () => {
  const { shown, flagged } = await check(
    table(along((x, { normal, uniform }, row) => (row % 5 ? 20 + x + normal() : 120 * uniform()))).csv,
  );
  const strays = flagged.filter((line) => (line - 2) % 5 === 0).length;
  expect([shown.k, strays > 100, flagged.length - strays < 6]).toEqual([1, true, true]);
});

test('a category parts groups that overlap, unless it is only a covariate again', async () => {
  const verdictWith = async (kind: (x: number, row: number) => string) => {
    const cells: Row = ({ normal }, row) =>
      [normal() + 2.6 * (row % 2)].flatMap((x) => [kind(x, row), x, x + normal()]);
    return (await check(table(cells, 1200, 'kind,x,y').csv)).report.verdict;
  };
  expect(await verdictWith((_, row) => 'ab'[row % 2])).toMatch(/^2 groups, which match kind\./);
  expect(await verdictWith((x) => 'ab'[Number(x > 1.3)])).toMatch(/^One line:/);
});

test('only the group that needs a spline has one, and it goes on straight', async () => {
  const { csv } = table(along((x, { normal }, row) => (row % 4 ? 40 * Math.tanh((x - 30) / 9) : -70) + 2 * normal()));
  const { report, shown, json } = await check(csv);
  const isBent = shown.groups.map(({ responses }) => responses.coefficients.slice(2).some(([slope]) => slope !== 0));
  expect([isBent, report.formatVersion]).toEqual([[true, false], 4]);
  const [near, far, further] = (await scored(json, 'x,y\n70,\n80,\n90,\n')).rows.map(({ expected }) => expected![0]);
  expect([further - far, Math.abs(far - near) < 3]).toEqual([expect.closeTo(far - near, 4), true]);
});

test('a saved report gives the same labels where scatter grows, and still flags an outlier there', async () => {
  const { csv } = table(along((x, { normal }, row) => 2 * x - 50 + (1 + 0.2 * x) * (row === 7 ? 9 : normal())));
  const { report, json, flagged } = await check(csv);
  expect([report.formatVersion, flagged.includes(9)]).toEqual([4, true]);
  expect((await scored(json, csv)).rows.map(({ label }) => label)).toEqual(report.rows.map(({ label }) => label));
});

test('rows that are heaped on one value of a covariate are no group', async () => {
  const { csv } = tableOf('prestige,output', 900, (row, { uniform, normal }) => {
    const prestige = row % 6 === 0 ? 4.6 : 1 + 3 * uniform();
    return [prestige.toFixed(2), (2 + prestige + normal()).toFixed(2)];
  });
  expect((await check(csv)).shown.k).toBe(1);
});
