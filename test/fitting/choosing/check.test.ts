import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyse } from '../../../src/analysis/analyse';
import { reportOf } from '../../../src/analysis/export/json';
import { labelledBy } from '../../../src/analysis/report/labelled';
import type { ScoredRow } from '../../../src/analysis/report/report';
import { fitCommand } from '../../../src/analysis/text/command-line';
import { rowStory } from '../../../src/analysis/text/row-story';
import { equations } from '../../../src/analysis/text/wording';
import { parseCommand } from '../../../src/cli/arguments';
import { indices, tabulate } from '../../../src/common/arrays';
import { INLINE_RUNNER } from '../../../src/analysis/tasks';
import { plansFor } from '../../../src/fitting/choosing/plans';
import type { Request } from '../../../src/fitting/request/request';
import { openSheet } from '../../../src/table/open';
import { check, fit, scored } from '../../support/fit';
import { draw, line } from '../../support/scenarios';
import { BARE, shops, tableOf } from '../../support/tables';

const ONE = { k: '1' };
const SPOILT = shops(300, (cells, row) => row === 9 && (cells[4] = (10 * Number(cells[4])).toFixed(1)));

test("an analyst's table gets its line, transforms and groups with no set-up, and is told of each", async () => {
  const { report, shown, flagged, analysis } = await check(shops());
  expect(report.choices).toEqual([
    'Fitted area, footfall and rent. The response is rent: the others explain 90% of it. Took logs of area and rent, because the rows fit better so.',
    '20 rows have gaps, and are judged by the other cells.',
    'Left out shop (names the rows); region (category); floors (code); year (date).',
  ]);
  expect([report.formatVersion, report.predictors, report.rows.length, flagged]).toEqual([3, undefined, 300, []]);
  expect(shown.groups.map(({ responses }) => responses.coefficients.flat())).toEqual(
    [1, 1.5].map((intercept) => [expect.closeTo(intercept, 0.5), expect.closeTo(0.8, 1), expect.closeTo(0.02, 2)]),
  );
  expect(equations(shown.groups[0], report)[0]).toMatch(/^log\(rent\) = \S+ \+ \S+ × log\(area\) \+ \S+ × footfall$/);
  expect(rowStory(labelledBy(analysis, report.shown, analysis.rows), 4).title).toBe('Shop 5: typical in group city');
});

test('the cell model takes the categories out, and the fit on show only when it is told to', async () => {
  const { report } = await check(shops(), ONE);
  expect(report.learnt).toMatchObject({ 'cell score': { predictors: [{ name: 'region', isShared: true }] } });
  const told = await check(shops(), { k: '1-2' }, { allowFor: ['region'] });
  expect([told.shown.k, told.report.predictors?.map(({ name }) => name)]).toEqual([1, ['region']]);
});

test('the copied command repeats the fit and the check exactly', async () => {
  const first = await check(SPOILT, { k: '1-2' });
  const command = fitCommand('shops.csv', first.analysis.request, 'posix');
  expect(command).toBe(
    'cwm check shops.csv --y rent --x area --x footfall --check-all --k 1-2 --slopes few --transform none,area=log,rent=log',
  );
  const { request } = parseCommand(command.split(' ').slice(1)) as { request: Request };
  const { models, rows, findings } = reportOf(await analyse(SPOILT, request));
  expect(first.report).toMatchObject({ models, rows, findings });
});

test('naming the columns limits the check to them, unless all are asked for', async () => {
  const named = { responses: ['footfall'], covariates: ['area'] };
  const columnsFound = async (checkAll: boolean) =>
    (await check(SPOILT, ONE, { ...named, checkAll })).report.findings.map(({ columns }) => columns[0]);
  expect([await columnsFound(false), await columnsFound(true)]).toEqual([[], ['rent']]);
});

test('a saved report gives the same labels and findings, and checks a file that has only the columns of its line', async () => {
  const { report, json } = await check(SPOILT, { k: '1-2' });
  expect(await scored(json, SPOILT)).toMatchObject({ rows: report.rows, findings: report.findings });
  const { findings } = await scored(json, 'area,footfall,rent\n55,50,180\n55,50,18000\n');
  expect(findings).toMatchObject([{ line: 3, columns: ['rent'] }]);
});

test('a report has format 3 only when the check has a model of its own, which an older reader would pass over', async () => {
  const table = draw([line({})], 80, 1);
  const reports = [await check(table.csv, ONE), await fit(table, ONE)];
  expect(reports.map(({ report }) => report.formatVersion)).toEqual([3, 1]);
});

test.each([
  ['one column', 'v\n3\n4.5\n5\n3.2\n9\n', 5],
  ['one column of codes', `name,v\n${tabulate(40, (row) => `n${row},${row % 3}`).join('\n')}`, 40],
  [
    'fewer rows than columns',
    tableOf(
      indices(9)
        .map((c) => `c${c}`)
        .join(),
      6,
      (_, { normal }) => tabulate(9, normal),
    ).csv,
    6,
  ],
])('a table of %s gets an answer', async (_, csv, rows) => {
  expect((await check(csv)).report.rows).toHaveLength(rows);
});

test.each([
  ['a,b\nx,y\nz,w\nu,v\n', /nothing to fit.*set the delimiter/],
  [`n,note\n${tabulate(12, (row) => `${row + 1},ok`).join('\n')}`, /nothing to fit/],
  ['a,b\n1.5,2\n4,3.1\n', /too few rows.*Add rows/],
])('any other table is checked without a fit, and told why: %#', async (csv, message) => {
  const { report } = await check(csv);
  expect(report).toMatchObject({
    models: [],
    rows: [],
    best: null,
    shown: null,
    unfitted: expect.stringMatching(message),
  });
});

test('of many columns, those that add little to the line are named', async () => {
  const { csv } = tableOf(tabulate(15, (column) => `c${column}`).join(), 150, (_, { normal }) =>
    tabulate(15, () => normal().toFixed(3)),
  );
  const { account } = (await plansFor(openSheet(csv, {}), { command: 'check', ...BARE, options: {} }, INLINE_RUNNER))
    .shown;
  expect(account.at(-1)).toMatch(/^Left out c\d+ and c\d+ \(adds little to the others\)\.$/);
});

test.each([2, 3, 4, 5])('the report of format %i that was first released gives its labels', async (version) => {
  const saved = readFileSync(`test/fixtures/report-v${version}.json`, 'utf8');
  const brief = (rows: readonly ScoredRow[]) => rows.map(({ line, group, label }) => [line, group, label]);
  expect(brief((await scored(saved, readFileSync('test/fixtures/shops.csv', 'utf8'))).rows)).toEqual(
    brief(JSON.parse(saved).rows),
  );
});

test('running totals and a column that is seldom filled are checked, but not grouped by', async () => {
  let total = 0;
  const { csv } = tableOf('day,total,sold,price,visits,refund', 120, (row, { normal }) => {
    const visits = 200 + 20 * normal();
    total += Math.round(visits);
    const cells = [visits / 4 + normal(), 9 + normal(), visits].map((value) => value.toFixed(1));
    return [
      new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10),
      total,
      ...cells,
      row % 8 ? '' : (5 + normal()).toFixed(1),
    ];
  });
  const { report } = await check(csv, ONE);
  expect(report.choices.at(-1)).toMatch(/total \(runs one way with time\); refund \(seldom filled\)/);
  expect(report.unchecked).toEqual([]);
});
