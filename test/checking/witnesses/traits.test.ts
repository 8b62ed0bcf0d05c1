// What a table is like is no mistake.
import { expect, test } from 'vitest';
import { check } from '../../support/fit';
import { tableOf, type Draws } from '../../support/tables';

const day = (row: number) => new Date(Date.UTC(2023, 0, 1 + row)).toISOString().slice(0, 10);
const linesOf = async (header: string, rows: number, cells: (row: number, draws: Draws) => unknown[], seed = 1) =>
  (await check(tableOf(header, rows, cells, seed).csv, { k: '1-2' })).report.findings.map(({ line }) => line);

test.each([1, 2, 3])('a series with heavy tails has next to no findings: %i', async (seed) => {
  let level = 100;
  const step = ({ normal }: Draws) => normal() / Math.sqrt((normal() ** 2 + normal() ** 2 + normal() ** 2) / 3);
  const cells = (row: number, draws: Draws) => [day(row), (level *= Math.exp(0.01 * step(draws))).toFixed(2)];
  expect((await linesOf('date,close', 1000, cells, seed)).length).toBeLessThanOrEqual(1);
});

test('a 0 among values that come close to it is real', async () => {
  const cells = (row: number, { uniform, normal }: Draws) => [
    (50 + 5 * normal()).toFixed(1),
    row % 40 === 7 ? 0 : (-40 * Math.log(uniform())).toFixed(1),
  ];
  expect(await linesOf('area,exports', 200, cells)).toEqual([]);
});

test('a batch on the first of each month is usual, and a month without it is not', async () => {
  const cells =
    (missed: string) =>
    (row: number, { normal }: Draws) => [
      day(row),
      Math.round((day(row).endsWith('-01') && day(row) !== missed ? 9000 : 1000) * (1 + 0.04 * normal())),
    ];
  expect(await linesOf('date,payments', 730, cells(''))).toEqual([]);
  expect(await linesOf('date,payments', 730, cells('2023-06-01'))).toEqual([153]);
});
