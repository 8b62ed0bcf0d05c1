// Mistakes that come in runs or break an order, each beside the same table without them.
import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { check, scored } from '../../support/fit';
import { tableOf, type Draws } from '../../support/tables';

const ONE = { k: '1' };
const day = (row: number, year = 2023) => new Date(Date.UTC(year, 0, 1 + row)).toISOString().slice(0, 10);

type Change = (cells: unknown[], row: number) => unknown;

/** `count` rows from row 100, which is on line 102, are changed. */
const table =
  (header: string, cells: (row: number, draws: Draws) => unknown[]) =>
  (count = 0, change: Change = () => undefined) =>
    tableOf(header, 300, (row, draws) => {
      const own = cells(row, draws);
      if (row >= 100 && row < 100 + count) change(own, row);
      return own;
    }).csv;

const weather = table('date,air,wind', (row, { normal }) => [
  day(row),
  (15 + 8 * Math.sin(row / 25) + 0.3 * normal()).toFixed(2),
  (20 + 3 * normal()).toFixed(1),
]);
const orders = table('order_id,weight,price', (row, { normal }) => [
  `A-${1000 + ((row * 37) % 300)}`,
  (50 + 5 * normal()).toFixed(1),
  (80 + 9 * normal()).toFixed(2),
]);
const blooms = table('date,day_of_year,height', (row, { normal }) => [
  day(80 + ((row * 7) % 31), 1720 + row),
  81 + ((row * 7) % 31),
  (50 + 5 * normal()).toFixed(1),
]);
const sites = table('country,latitude,longitude,cover', (row, { normal }) => [
  ['Peru', 'Chad', 'Laos', 'Fiji', 'Cuba'][row % 5],
  ([-10, 15, 18, -17, 22][row % 5] + normal()).toFixed(3),
  ([-75, 19, 103, 170, -80][row % 5] + normal()).toFixed(3),
  (50 + 9 * normal()).toFixed(1),
]);

const CASES: [string, ReturnType<typeof table>, number, Change, RegExp][] = [
  ['two neighbours', weather, 2, (cells) => (cells[1] = (Number(cells[1]) + 9).toFixed(2)), /around this run of 2/],
  [
    'a block in another unit',
    weather,
    20,
    (cells) => (cells[1] = (100 * Number(cells[1])).toFixed(2)),
    /^On lines 102 to 121, air is about 100 times larger/,
  ],
  [
    'a dragged year',
    weather,
    6,
    (cells, row) => (cells[0] = day(100, 1924 + row)),
    /elsewhere it rises down the table/,
  ],
  ['a stuck sensor', weather, 30, (cells) => (cells[1] = weather().split('\n')[100].split(',')[1]), /for 31 rows/],
  ['a repeated key', orders, 1, (cells) => (cells[0] = 'A-1037'), /^order_id is A-1037, as on line 3\./],
  ['a day that is not its date’s', blooms, 1, (cells) => (cells[1] = 98), /the day of the year of .* is 99\./],
  ['a place abroad', sites, 1, (cells) => (cells[1] = '10.125'), /^latitude is 10\.125, but other rows of Peru/],
];

test.each(CASES)(
  '%s is one entry, also by a report that was saved before it',
  async (_, csv, count, change, message) => {
    const [clean, { report }] = [await check(csv(), ONE), await check(csv(count, change), ONE)];
    expect(clean.report.findings).toEqual([]);
    for (const { findings } of [report, await scored(clean.json, csv(count, change))]) {
      expect(findings.map(({ line }) => line).sort()).toEqual(tabulate(count, (row) => 102 + row));
      expect(new Set(findings.map(({ cause, line }) => cause ?? line)).size).toBe(1);
      expect(findings[0].message).toMatch(message);
    }
  },
);

test('a header that lacks a name is a finding, and the others then go by position', async () => {
  const csv = orders(1, (cells) => (cells[2] = '8000.15')).replace('weight,', '');
  const messages = (await check(csv, ONE)).report.findings.map(({ message }) => message);
  expect(messages.toSorted()).toEqual([
    expect.stringMatching(/^The header has 2 names, and the rows have 3 cells/),
    expect.stringMatching(/^column 3 is 8000\.15/),
  ]);
});
