// Beyond the rows that it lists, a report or page holds a subject's name only where the user named that column.
import { expect, test } from 'vitest';
import { reportPage } from '../../src/analysis/export/page';
import { labelledBy } from '../../src/analysis/report/labelled';
import { check, scored } from '../support/fit';
import { people, tableOf } from '../support/tables';

const TWO = { k: '1-2' };
const NAMES = /Qx\d+z/g;

/** Each patient has a size, and a pressure that nothing else explains. Line 42 has the height that is given. */
function visits(patients: number, rows: number, { header = 'patient', first = 0, height = '' } = {}) {
  const cells = (row: number, { normal }: { normal: () => number }) => {
    const patient = first + (row % patients);
    const [size, pressure] = [2 * Math.sin(patient * 2.4), 125 + 15 * Math.sin(patient * 7.7)];
    const values = [170 + 8 * size, 68 + 9 * size, pressure].map((value) => (value + 0.5 * normal()).toFixed(1));
    return [`Qx${patient}z`, ...(row === 40 && height ? values.with(0, height) : values)];
  };
  return tableOf(`${header},height,weight,pressure`, rows, cells, 1 + first).csv;
}

function pageOf({ analysis }: Awaited<ReturnType<typeof check>>) {
  const { report, rows, labellings } = analysis;
  const [labelled, fit] = [labelledBy(analysis, report.shown, rows), { report, labellings, shown: report.shown }];
  return reportPage({ assets: ['', ''], fileName: 't.csv', version: '1', labelled, notes: [], fit }).join('');
}

test.each([
  ['fifty subjects', visits(50, 400, { header: 'key' })],
  ['fifty, one of them with a single row', `${visits(49, 400)}Qx99z,170.1,68.2,125.3\n`],
  ['fifty, one of them with a name of another shape', visits(50, 400).replace('Qx7z', 'Qx-7')],
  ['six patients', visits(6, 240)],
  ['three, who are the groups', visits(3, 240, { header: 'customer_name' })],
])('of %s, only those in listed rows are named', async (_name, csv) => {
  const result = await check(csv, { k: '1-3' });
  const listed = new Set(result.report.findings.map(({ line }) => csv.split('\n')[line - 1].split(',')[0]));
  for (const saved of [result.json, pageOf(result)])
    expect(saved.match(NAMES)?.filter((name) => !listed.has(name)) ?? []).toEqual([]);
});

test("a report holds no subject's effect, and score works those out for other subjects", async () => {
  const { json, report } = await check(visits(40, 320), TWO);
  expect(report.learnt!['cell score by subject']).toMatchObject({
    predictors: [],
    subjects: [{ name: 'patient', count: 40 }],
  });
  expect((await scored(json, visits(70, 420, { first: 100 }))).findings).toEqual([]);

  const usual = 170 + 16 * Math.sin(140 * 2.4);
  const { findings } = await scored(json, visits(70, 420, { first: 100, height: (usual + 6).toFixed(1) }));
  expect(findings).toMatchObject([{ line: 42, columns: ['height'], expected: expect.closeTo(usual, 0) }]);
});

test('a file with one row for each subject is checked by the line, and raises no alarm for their differences', async () => {
  const { json } = await check(visits(40, 320), TWO);
  const { findings } = await scored(json, visits(60, 60, { first: 100, height: '1750' }));
  expect(findings.map(({ line }) => line)).toEqual([42]);
});

test('a column that the user named is held, and the report says so', async () => {
  const { json, notes } = await check(visits(20, 200), TWO, { allowForLevels: ['patient'] });
  expect([new Set(json.match(NAMES)).size, notes]).toEqual([
    20,
    expect.stringContaining('holds the names in "patient"'),
  ]);
});

test('a page has the names of its listed rows alone', async () => {
  expect([...new Set(pageOf(await check(people({ 1: '1684' }), { k: '1' })).match(/P\d+x/g))]).toEqual(['P60x']);
});
