import { expect, test } from 'vitest';
import { tableOfSuspects } from '../../../src/analysis/export/tables';
import { labelledBy } from '../../../src/analysis/report/labelled';
import type { ScoredRow } from '../../../src/analysis/report/report';
import { rowStory } from '../../../src/analysis/text/row-story';
import { maxBy, sum, tabulate } from '../../../src/common/arrays';
import { check, fit, scored } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';
import { tableOf } from '../../support/tables';

const TWO = { k: '1-2' };
const HEADER = 'name,weight,height,stated_weight,stated_height';

/** Row 5, on line 7, is someone of 57.3 kg and 168.4 cm, with these cells changed. */
function people(changes: Record<number, unknown>, rows = 150) {
  return tableOf(HEADER, rows, (row, { normal }) => {
    const height = 172 + 8 * normal();
    const weight = 68 + 0.8 * (height - 172) + 7 * normal();
    const cells = [
      `Person ${row}`,
      ...[weight, height, weight + normal(), height + normal()].map((value) => value.toFixed(1)),
    ];
    return row === 5 ? Object.assign(['Sample', 57.3, 168.4, 57.1, 168.1], changes) : cells;
  }).csv;
}

const listedIn = ({ rows }: { rows: readonly ScoredRow[] }) => rows.filter(({ suspects }) => suspects);

test.each([
  [{ 2: 16.84 }, { column: 'height', slip: 'decimal point', correction: 168.4 }],
  [{ 1: 126.3 }, { column: 'weight', slip: 'unit', correction: 57.3 }],
  // The stated weight of 57.1 may as well be a 75.1 with its digits swapped.
  [{ 1: 75.3 }, { column: 'weight' }],
  [{ 1: -57.3 }, { column: 'weight', slip: 'lost sign', correction: 57.3 }],
  [{ 4: 0 }, { column: 'stated_height', slip: 'zero for missing' }],
  [{ 1: 88.8 }, { column: 'weight' }],
  [{ 1: 1e37 }, { column: 'weight' }],
])('a row with %o comes first, with its cell and only a slip that explains it', async (changes, suspect) => {
  const { report } = await check(people(changes), TWO);
  const numbers = {
    value: Object.values(changes)[0],
    expected: expect.any(Number),
    low: expect.any(Number),
    high: expect.any(Number),
  };
  expect(listedIn(report)).toMatchObject([{ line: 7, name: 'Sample' }]);
  expect(report.rows[5].suspects).toEqual([{ ...numbers, ...suspect }]);
  const { low, high } = report.rows[5].suspects![0];
  const truth = suspect.column.endsWith('weight') ? 57.3 : 168.3;
  expect([low < truth, high > truth, high - low < 6]).toEqual([true, true, true]);
  expect(maxBy(report.rows, ({ score }) => score)?.line).toBe(7);
  expect(report.rows.every(({ score }) => Number.isFinite(score))).toBe(true);
});

test.each([
  [12334, 1234, 3, { slip: 'doubled digit', correction: 1234 }],
  [11234, 1234, 60, { slip: 'doubled digit', correction: 1234 }],
  [134, 1234, 0.3, { slip: 'lost digit', correction: 1234 }],
  [234, 1234, 20, { slip: 'lost digit', correction: 1234 }],
  [10234, 1234, 3, { slip: 'added zero', correction: 1234 }],
  [134, 1034, 3, { slip: 'lost zero', correction: 1034 }],
  [1324, 1234, 0.3, { slip: 'swapped digits', correction: 1234 }],
  [12300, 1230, 60, { slip: 'decimal point', correction: 1230 }],
])('%i for %i, among whole numbers that scatter by %d, is named as %o', async (written, meant, scatter, named) => {
  const { csv } = tableOf('load,count', 150, (row, { normal }) => {
    const load = row === 5 ? meant : Math.round(1500 + 200 * normal());
    return [load / 4, row === 5 ? written : Math.round(load + scatter * normal())];
  });
  expect((await check(csv, { k: '1' })).report.rows[5].suspects).toMatchObject([named]);
});

test('two cells that changed places are both named', async () => {
  const { report } = await check(people({ 1: 168.4, 2: 57.3 }), TWO);
  expect(report.rows[5].suspects!.toSorted((a, b) => a.value - b.value)).toMatchObject([
    { column: 'height', slip: 'swapped cells', correction: 168.4 },
    { column: 'weight', slip: 'swapped cells', correction: 57.3 },
  ]);
});

test.each([
  [{ 1: 573, 4: 16.81 }, ['stated_height', 'weight']],
  [{ 2: 1684, 4: 1681 }, ['height', 'stated_height']],
])('the smallest set of cells that makes a row with %o ordinary is found', async (changes, columns) => {
  const { report } = await check(people(changes), TWO);
  expect(report.rows[5].suspects!.map(({ column }) => column).sort()).toEqual(columns);
});

test('a gap beside the mistake does not hide it, and neither does a short table', async () => {
  const reports = await Promise.all([check(people({ 1: 573, 4: '' }), TWO), check(people({ 1: 75.3 }, 24), TWO)]);
  expect(reports.map(({ report }) => listedIn(report).map(({ line }) => line))).toEqual([[7], [7]]);
});

test('clean tables have next to no suspects, however long they are', async () => {
  const tables = [200, 400, 8000].map((rows, seed) => fit(draw(paperGroups('A'), rows, seed), TWO));
  expect(sum((await Promise.all(tables)).map(({ report }) => listedIn(report).length))).toBeLessThanOrEqual(1);
});

test("a saved fit gives its own table the same scores, and checks next month's", async () => {
  const { json, report } = await check(people({ 2: 16.84 }), TWO);
  expect((await scored(json, people({ 2: 16.84 }))).rows).toEqual(report.rows);
  expect(listedIn(await scored(json, `${HEADER}\nA,70,175,70,175\nB,80,180,8.04,180\n`))).toMatchObject([
    { line: 3, name: 'B', suspects: [{ column: 'stated_weight', correction: 80.4 }] },
  ]);
});

test("a row's story starts with its cell, and a typical row's says why it is listed", async () => {
  const { analysis, report } = await check(people({ 1: 95.8, 3: 60.1 }), TWO);
  const labelled = labelledBy(analysis, report.shown, analysis.rows);
  expect(rowStory(labelled, 5).cells).toEqual([
    expect.stringMatching(
      /^weight is 95.8, where about \S+ is expected \(5\S+ to 6\S+\)\. It may be 59.8 with two digits swapped\.$/,
    ),
  ]);
  const asTypical = { ...labelled, rows: { ...labelled.rows, labels: new Uint8Array(150) } };
  expect(rowStory(asTypical, 5).meaning).toMatch(/its label is typical. It is listed because/);
});

test("the table of suspects has the file's dialect, and its names stay text", async () => {
  const source = people({ 0: '=cmd|é', 2: 16.84 }).replaceAll(',', ';').replaceAll('.', ',');
  const { analysis, report } = await check(source, TWO);
  const [bytes] = tableOfSuspects({ source, reading: {}, labelled: labelledBy(analysis, report.shown, analysis.rows) });
  expect(Buffer.from(bytes).toString()).toMatch(
    /^\ufeffline;name;column;value;expected;low;high;slip;correction;label;score;message\n7;"'=cmd\|é";height;16,84;16[78],\d+;[\d,]+;[\d,]+;decimal point;168,4;[a-z ]+;[\d,]+;"?height is 16,84, .*\n$/,
  );
});

test('on a wide table, mistakes choose no transform and widen no range', async () => {
  const names = tabulate(30, (column) => `v${column}`);
  const slips: Record<number, object> = { 150: { 23: 1234.5 }, 10: { 4: 0 }, 20: { 7: 163.77 } };
  const { csv } = tableOf(names.join(), 200, (row, { normal }) => {
    const size = normal();
    return Object.assign(
      names.map(() => (120 + 10 * size + normal()).toFixed(2)),
      slips[row],
    );
  });
  const { report } = await check(csv);
  expect(report.columns.filter(({ transform = 'none' }) => transform !== 'none')).toEqual([]);
  expect(listedIn(report).map(({ line, suspects }) => [line, suspects![0].high - suspects![0].low < 6])).toEqual([
    [12, true],
    [22, true],
    [152, true],
  ]);
});
