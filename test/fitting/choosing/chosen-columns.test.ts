import { describe, expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { fit } from '../../support/fit';
import { BARE, tableOf, type Draws } from '../../support/tables';

const K = { k: '1' };
const some = ({ normal }: Draws) => (50 + 10 * normal()).toFixed(1);
const withMean = (_row: number, draws: Draws) => {
  const [low, high] = [draws.normal(), 3 + draws.normal()].map((value) => 50 + 10 * value);
  return [low.toFixed(1), ((low + high) / 2).toFixed(1), high.toFixed(1), some(draws)];
};

describe('a column that was not named is left out, with the reason, when', () => {
  test.each([
    [
      'it is computed',
      tableOf('a,b,c,y', 60, withMean),
      ['a', 'b', 'y'],
      /"c" was left out.*computed from "a" and "b"/,
    ],
    [
      'it is the response, and computed',
      tableOf('a,b,c,y', 60, (row, draws) => [row % 11, some(draws), row % 7, (row % 11) + (row % 7)]),
      ['a', 'b', 'c'],
      /"y" was left out.*computed from "a" and "c"/,
    ],
    [
      'its gaps leave too few rows',
      tableOf('a,b,y', 60, (row, draws) => [some(draws), row < 4 ? some(draws) : '', some(draws)]),
      ['a', 'y'],
      /"b" was left out, because its gaps/,
    ],
    [
      'it is constant in the complete rows',
      tableOf('a,b,y', 60, (row, draws) => [row < 5 ? '' : some(draws), +(row < 5), some(draws)]),
      ['a', 'y'],
      /"b" was left out, because it does not vary/,
    ],
    [
      'there are too few rows for it',
      tableOf('a,b,c,d,y', 9, (_, draws) => tabulate(5, () => some(draws))),
      ['a', 'b', 'y'],
      /"d" was left out.*\n"c" was left out, because there are too few rows/,
    ],
  ])('%s', async (_name, table, columns, note) => {
    const { report, notes } = await fit(table, K, BARE);
    expect([...report.covariates, ...report.responses]).toEqual(columns);
    expect(notes).toMatch(note);
  });
});

test('a collinear column is left out if it was merely accepted, and refused if it was named', async () => {
  const table = tableOf('a,b,y', 60, (row, draws) => [row * row, 100 - row * row, some(draws)]);
  expect((await fit(table, K, { dispensable: ['a', 'b', 'y'] })).report.covariates).toEqual(['a']);
  await expect(fit(table, K)).rejects.toThrow(/"b" is a linear function of "a"/);
});

describe('codes for "missing"', () => {
  const table = tableOf('x,y', 200, (row, { normal }) => [
    (8 + 2 * normal()).toFixed(1),
    row % 10 === 3 ? -9999 : row % 50 === 7 ? 2.5 : normal().toFixed(3),
  ]);

  test('are named and counted, and their rows are left out', async () => {
    const { report, shown, notes } = await fit(table, { k: '1-2' });
    expect([shown.k, report.rowCount, report.columns[1].missingCodes]).toEqual([1, 180, [-9999]]);
    expect(report.skipped[0]).toEqual({ line: 5, reason: '"y" is -9999, a code for "missing".' });
    expect(notes).toMatch(/"y" is -9999 in 20 rows.*--missing-codes none/);
  });

  test.each([
    ['none', 200],
    ['-9999, Y=2.5', 176],
    ['x=-9999', 200],
  ])('can be overruled with %j', async (missingCodes, rows) => {
    expect((await fit(table, { ...K, missingCodes })).report.rowCount).toBe(rows);
  });
});
