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
import type { Request } from '../../../src/fitting/request/request';
import { openSheet } from '../../../src/table/open';
import { check, scored } from '../../support/fit';
import { draw, line, TWO_LINES } from '../../support/scenarios';
import { BARE, shops, tableOf } from '../../support/tables';

const ONE = { k: '1' };

test("an analyst's table gets its columns, transforms and allowances with no set-up, and is told of each", async () => {
  const { report, shown, flagged, analysis } = await check(shops());
  expect(report.choices).toEqual([
    'Checked area, footfall and rent. The response is rent, as the last well-filled measurement. Took logs of area and rent, because the rows fit better so.',
    'Allowed for region (against town), so groups and labels show only what that leaves unexplained. 20 rows have gaps, and are judged by the other cells.',
    'Left out shop (names the rows); floors (would explain too little); year (date).',
  ]);
  expect([report.formatVersion, shown.k, report.rows.length]).toEqual([2, 1, 300]);
  expect(flagged.length).toBeLessThanOrEqual(2);
  expect(shown.groups[0].responses.coefficients.slice(1).flat()).toEqual(
    [0.8, 0.02, 0.5, 0].map((value) => expect.closeTo(value, 1)),
  );
  expect(equations(shown.groups[0], report)[0]).toMatch(
    /^log\(rent\) = \S+ \+ \S+ × log\(area\) \+ \S+ × footfall \+ an effect of region$/,
  );
  expect(rowStory(labelledBy(analysis, report.shown, analysis.rows), 4).title).toBe('Shop 5: typical in group 1');
});

test('the copied command repeats the fit exactly', async () => {
  const first = await check(shops(), { k: '1-2' });
  const command = fitCommand('shops.csv', first.analysis.request, 'posix');
  expect(command).toBe(
    'cwm check shops.csv --y rent --x area --x footfall --allow-for-levels region --k 1-2 --transform none,area=log,rent=log',
  );
  const { request } = parseCommand(command.split(' ').slice(1)) as { request: Request };
  const report = reportOf(await analyse(shops(), request));
  expect([report.models, report.rows]).toEqual([first.report.models, first.report.rows]);
});

test('a category that is the groups is left for them to find, and describes them', async () => {
  const { report, shown } = await check(
    draw(TWO_LINES, 300, 1).csv.replaceAll(',a\n', ',ash\n').replaceAll(',b\n', ',beech\n'),
    { k: '1-3' },
  );
  expect(report.choices.at(-1)).toBe('Left out truth (left for the groups to find).');
  expect(shown.groups.map(({ description }) => description)).toEqual([
    expect.stringMatching(/^high y1, low x1; (99|100)% ash$/),
    expect.stringMatching(/^low y1, high x1; (99|100)% beech$/),
  ]);
});

test('a table that needs no transform and no category keeps report format 1', async () => {
  expect((await check(draw([line({})], 80, 1).csv, ONE)).report.formatVersion).toBe(1);
});

test.each([
  ['one column', 'v\n3\n4.5\n5\n3.2\n9\n', 5],
  ['one column of codes', `name,v\n${tabulate(40, (row) => `n${row},${row % 3}`).join('\n')}`, 40],
  ['a count beside text', `n,note\n${tabulate(12, (row) => `${row + 1},ok`).join('\n')}`, 12],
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
  ['a,b\nx,y\nz,w\nu,v\n', /no column of numbers that vary.*set the delimiter/],
  ['a,b\n1.5,2\n4,3.1\n', /too few rows.*Add rows/],
])('any other table gets a cause and a remedy: %#', async (csv, message) => {
  await expect(check(csv)).rejects.toThrow(message);
});

test('past the limit on columns, those that were left out are named', () => {
  const { csv } = tableOf(
    indices(53)
      .map((c) => `c${c}`)
      .join(),
    150,
    (_, { normal }) => tabulate(53, () => normal().toFixed(3)),
  );
  const { account: choices } = planCheck(openSheet(csv, {}), { ...BARE, options: {} });
  expect(choices.at(-1)).toBe('Left out c49, c50 and c51 (past the limit of 50 columns).');
});

test('the report of format 2 that was first released gives its labels', () => {
  const saved = readFileSync('test/fixtures/report-v2.json', 'utf8');
  const brief = (rows: readonly ScoredRow[]) => rows.map(({ line, group, label }) => [line, group, label]);
  expect(brief((await scored(saved, readFileSync('test/fixtures/shops.csv', 'utf8'))).rows)).toEqual(
    brief(JSON.parse(saved).rows),
  );
});
