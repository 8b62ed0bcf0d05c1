import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/model/maths/random';
import { check, fit, scored } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';
import { tableOf } from '../../support/tables';

const USE = { k: '1', missing: 'use' };
const spoiled = (cells: Record<number, unknown[]>) =>
  tableOf('a,b,y', 200, (row, { normal }) => {
    const [a, b] = [normal(), normal()];
    const own = [a, a + b, 2 * a - b + 0.3 * normal()].map((value) => value.toFixed(3));
    return cells[row] ?? own;
  });

test('with a fifth of the cells missing, the groups and their lines hold', async () => {
  const table = draw(paperGroups('B'), 600, 3);
  const random = seededRandom(1);
  const csv = table.csv.replace(/-?\d+\.\d+/g, (cell) => (random() < 0.2 ? '' : cell));
  const { shown, slopes, flagged } = await fit({ ...table, csv }, { k: '1-3', missing: 'use' });
  expect([shown.k, ...slopes]).toEqual([2, expect.closeTo(1, 1), expect.closeTo(-1, 0.5)]);
  expect(flagged.filter((line) => table.labels[line - 2] === 'typical').length).toBeLessThanOrEqual(6);
});

test('a row is labelled from the cells that it has, and one with none is skipped', async () => {
  const { report } = await fit(
    spoiled({ 0: ['', 1, 40], 1: [9, 9, ''], 2: ['', '', 60], 3: ['NA', 'NA', 'NA'], 4: [0, '', 0] }),
    USE,
  );
  expect(report.rows.slice(0, 4).map(({ label }) => label)).toEqual(['outlier', 'good leverage', 'outlier', 'typical']);
  expect(report.skipped.map(({ line }) => line)).toEqual([5]);
});

test('under use, a code for missing and an unreadable cell are gaps', async () => {
  const coded = [0.1, -9999, 0.2];
  const { report, notes } = await fit(spoiled({ 0: coded, 1: coded, 2: coded, 3: [0.1, '1o.2', 0.2] }), USE);
  expect(report.rows.slice(0, 4).map(({ line, label }) => [line, label])).toEqual(
    [2, 3, 4, 5].map((line) => [line, 'typical']),
  );
  expect(notes).toMatch(/On line 5, "b" is "1o.2", which is not a number. That cell counts as a gap/);
});

test("scoring follows the report's rule for gaps, which is to skip when it has none, unless it is told another", async () => {
  const { json } = await fit(spoiled({}), USE);
  const counts = [
    [json, {}],
    [json, { missing: 'skip' }],
    [json.replace('"missing":', '"other":'), {}],
    [json.replace('"use"', '"skip"'), USE],
  ] as const;
  expect(
    await Promise.all(
      counts.map(async ([report, options]) => (await scored(report, 'a,b,y\n1,1,2\n,1,2\n', options)).rows.length),
    ),
  ).toEqual([2, 1, 1, 2]);
});

const ledger = tableOf('debit,credit', 120, (row, { normal }) =>
  ['', ''].with(row % 2, (50 + 5 * normal()).toFixed(2)),
);

test('columns that are never filled together are each checked', async () => {
  const { report, notes } = await check(ledger.csv, { k: '1-2' });
  expect([report.covariates, report.rows.length]).toEqual([['debit', 'credit'], 120]);
  expect(notes).toMatch(/"debit" and "credit" are never filled in the same row/);
});

test.each(['skip', 'use'])('one of them cannot explain the other, under %s', async (missing) => {
  await expect(fit(ledger, { missing })).rejects.toThrow(/"debit" and "credit" are never filled in the same row. So/);
});
