// The witnesses that need no model, each on a table that the cell score can make nothing of.
import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { check, scored } from '../../support/fit';
import { tableOf, type Draws } from '../../support/tables';

const ONE = { k: '1' };
const day = (row: number) => new Date(Date.UTC(2023, 0, 1 + row)).toISOString().slice(0, 10);

/** Row 40, on line 42, has these cells changed. */
const spoilt =
  (header: string, rows: number, cells: (row: number, draws: Draws) => unknown[]) =>
  (changes = {}) =>
    tableOf(header, rows, (row, draws) => Object.assign(cells(row, draws), row === 40 ? changes : {})).csv;

const budget = spoilt('team,travel,staff,rent,total', 90, (row, { uniform }) => {
  const parts = row === 40 ? [1200, 2650, 1351] : tabulate(3, () => 500 + Math.round(3000 * uniform()));
  return [`Team ${row}`, ...parts, parts[0] + parts[1] + parts[2]];
});
const level = spoilt('date,level', 300, (row, { normal }) => [
  day(row),
  (50 + 20 * Math.sin(row / 25) + 0.2 * normal()).toFixed(1),
]);
const visits = spoilt('patient,visit,weight', 480, (row, { normal }) => [
  `P${Math.floor(row / 6)}`,
  1 + (row % 6),
  (50 + ((Math.floor(row / 6) * 17) % 50) + 0.5 * normal()).toFixed(1),
]);
const survey = spoilt('city,stars,spent', 200, (row, { uniform, normal }) => [
  ['Lisbon', 'Madrid', 'Vienna'][row % 3],
  1 + Math.floor(5 * uniform()),
  (80 + 9 * normal()).toFixed(2),
]);

const CASES = [
  {
    witness: 'sums',
    table: budget,
    changes: { 4: 5210 },
    message: /^total is 5210, but travel \+ staff \+ rent is 5201\./,
    suggestion: '5201',
  },
  {
    witness: 'neighbours',
    table: level,
    changes: { 1: '41.0' },
    message: /^level is 41\.0, but the rows before and after it have/,
  },
  {
    witness: 'own subject',
    table: visits,
    changes: { 2: '88.0' },
    message: /^weight is 88\.0, but the rows of P6 before and after it/,
  },
  {
    witness: 'range',
    table: survey,
    changes: { 1: 7 },
    message: /^stars is 7, and its usual values run from 1 to 5\./,
  },
  {
    witness: 'form',
    table: survey,
    changes: { 2: '8O.15' },
    message: /^spent is "8O\.15", which is no number/,
    fix: '80.15',
  },
  { witness: 'form', table: survey, changes: { 2: '#REF!' }, message: /a spreadsheet's error/ },
  {
    witness: 'spelling',
    table: survey,
    changes: { 0: 'Madird' },
    message: /^city is "Madird", where other rows have "Madrid"\./,
    suggestion: 'Madrid',
  },
];

test.each(CASES)(
  '$witness finds $changes, and so does a report that was saved before it',
  async ({ witness, table, changes, message, fix, suggestion }) => {
    const [clean, { report }] = [await check(table(), ONE), await check(table(changes), ONE)];
    expect(clean.report.findings).toEqual([]);
    for (const { findings } of [report, await scored(clean.json, table(changes))]) {
      expect(findings).toMatchObject([{ line: 42, witness, message: expect.stringMatching(message) }]);
      expect([findings[0].fix?.[0].text, findings[0].suggestion?.[0].text]).toEqual([fix, suggestion]);
    }
  },
);

test('a row that was entered twice is found, but not where chance explains it', async () => {
  const coins = tableOf('first,second', 60, (_, { uniform }) =>
    tabulate(2, () => (uniform() < 0.5 ? 'heads' : 'tails')),
  ).csv;
  const [twice, chance] = [await check(`${budget()}${budget().split('\n')[3]}\n`, ONE), await check(coins)];
  expect(twice.report.findings).toMatchObject([
    { line: 92, columns: [], message: 'The row is the same as line 4 in every cell.' },
  ]);
  expect(chance.report.findings).toEqual([]);
});

test('zeros for missing are findings with one cause, and no group', async () => {
  const { csv } = tableOf('age,pressure', 200, (row, { normal }) => [
    (45 + 9 * normal()).toFixed(1),
    row % 20 === 3 ? 0 : Math.round(120 + 9 * normal()),
  ]);
  const { report, shown } = await check(csv);
  expect([shown.k, report.findings.map(({ cause }) => cause)]).toEqual([1, Array(10).fill('0 for missing')]);
});

test('a table of text alone is checked', async () => {
  const { report } = await check(survey({ 0: 'madrid' }).replace(/,.*$/gm, ',yes').replace('yes', 'answer'));
  expect(report).toMatchObject({ shown: null, findings: [{ line: 42, witness: 'spelling' }] });
});

test('what is learnt names no subject', async () => {
  expect(JSON.stringify((await check(visits(), ONE)).report.learnt!['own subject'])).not.toMatch(/P\d/);
});

test('dates alone are checked, and not parted into groups', async () => {
  const { report } = await check(tableOf('when', 80, (row) => [day(row ** 2 % 200)]).csv);
  expect(report).toMatchObject({ shown: null, findings: [] });
});

test('a wrong capital is listed, after a wrong letter', async () => {
  const { report } = await check(survey({ 0: 'madrid' }).replace(/Vienna(?![^]*Vienna)/, 'Vienan'), ONE);
  expect(report.findings!.map(({ suggestion }) => suggestion?.[0].text)).toEqual(['Vienna', 'Madrid']);
});

test.each([0.5, 0.95])('flags that are set in %d of the rows add up to nothing', async (share) => {
  const { csv } = tableOf('a,b,c,d,age', 400, (_, { uniform }) => [
    ...tabulate(4, () => Number(uniform() < share)),
    Math.round(20 + 60 * uniform()),
  ]);
  const { report } = await check(csv, ONE);
  expect([report.learnt!.sums, report.findings]).toEqual([undefined, []]);
});

test.each([1, 2, 3, 4, 5])(
  'two measurements that go together repeat by chance, which is no finding: %i',
  async (seed) => {
    const cells = (_: number, { normal }: Draws) => {
      const feed = 40 + 12 * normal();
      return [feed.toFixed(1), (5 + feed + 2 * normal()).toFixed(1)];
    };
    const { csv } = tableOf('feed,gain', 600, cells, seed);
    expect(new Set(csv.trim().split('\n')).size).toBeLessThan(601);
    expect((await check(csv, ONE)).report.findings.filter(({ witness }) => witness === 'repeats')).toEqual([]);
  },
);

test('numbers of sixteen digits are within their own range', async () => {
  const { csv } = tableOf('reading,weight', 240, (_, { uniform, normal }) => [
    `1000000000000${(10 + 89 * uniform()).toFixed(1)}`,
    (68 + 9 * normal()).toFixed(1),
  ]);
  expect((await check(csv, ONE)).report.findings).toEqual([]);
});
