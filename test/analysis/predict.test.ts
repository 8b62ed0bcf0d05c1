import { expect, test } from 'vitest';
import { tableWithLabels } from '../../src/analysis/export/tables';
import { labelledBy } from '../../src/analysis/report/labelled';
import { sum } from '../../src/common/arrays';
import { labelTexts } from '../../src/editor/views/label-text';
import { check, fit, scored } from '../support/fit';
import { tableOf } from '../support/tables';

type Draws = Parameters<Parameters<typeof tableOf>[2]>[1];

const table = (rows: number, y: (x: number, draws: Draws, row: number) => number, seed = 1) =>
  tableOf(
    'x,y',
    rows,
    (row, draws) => {
      const x = 1 + (((row + seed / 7) * 0.618) % 1) * 9;
      return [x.toFixed(3), y(x, draws, row).toFixed(3)];
    },
    seed,
  );
const blanked = (csv: string) => csv.replace(/,[-\d.]+$/gm, ',');
const responses = (csv: string) =>
  csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]));

const SKEWED = {
  log: (x: number, { normal }: Draws) => Math.exp(0.2 * x + normal()),
  sqrt: (x: number, { normal }: Draws) => (4 + x + 2 * normal()) ** 2,
};

test.each(['log', 'sqrt'] as const)(
  'under a %s the expected responses add up to the total, also by an older report',
  async (transform) => {
    const known = table(3000, SKEWED[transform]);
    const { json } = await fit(known, { k: '1', transform: `y=${transform}` });
    const older = JSON.stringify(JSON.parse(json), (key, value) => (key === 'smearing' ? undefined : value));
    expect(json).toContain('"smearing"');
    for (const report of [json, older]) {
      const { rows } = await scored(report, blanked(known.csv));
      expect(sum(rows.map(({ expected }) => expected![0])) / sum(responses(known.csv))).toBeCloseTo(1, 1);
    }
  },
);

test.each([
  ['two lines', {}, (x: number, { normal }: Draws, row: number) => (row % 3 ? 10 * x : 0) + normal()],
  ['a log', { transform: 'y=log' }, SKEWED.log],
  [
    'heavy tails',
    { families: 't' },
    (x: number, { normal }: Draws) => x + normal() / Math.sqrt((normal() ** 2 + normal() ** 2 + normal() ** 2) / 3),
  ],
  [
    'Laplace errors',
    { families: 'laplace', covariates: 'fixed' },
    (x: number, { normal }: Draws) => x + normal() * normal() - normal() * normal(),
  ],
  ['scatter that grows', { transform: 'none' }, (x: number, { normal }: Draws) => x + 0.3 * x * normal()],
])('with %s, the range holds 95% of new rows, at low x and at high', async (_, options, y) => {
  const { json } = await check(table(1500, y).csv, { k: '1-2', degree: '1', ...options });
  const { csv } = table(4000, y, 2);
  const [{ rows }, actual] = [await scored(json, blanked(csv)), responses(csv)];
  const isLow = csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => parseFloat(line) < 5);
  for (const side of [true, false]) {
    const own = rows
      .map(({ low, high }, row) => actual[row] >= low![0] && actual[row] <= high![0])
      .filter((_, row) => isLow[row] === side);
    expect(Math.abs(own.filter(Boolean).length / own.length - 0.95)).toBeLessThan(0.025);
  }
});

const STOPPING = table(600, (x, { normal }, row) => (row % 3 ? 100 + 10 * x : 0) + normal());

test('a row that may be in either group has the value of each', async () => {
  const [row] = (await scored((await fit(STOPPING, { k: '2' })).json, 'x\n5\n')).rows;
  expect(row.expectedByGroup).toEqual([[expect.closeTo(150, 0)], [expect.closeTo(0, 0)]]);
  expect([row.low![0] < 0, row.expected![0], row.high![0] > 150]).toEqual([true, expect.closeTo(100, -1), true]);
});

test('in a fitted file, a blank response has its prediction and range as its label', async () => {
  const { analysis } = await check(`${table(300, (x, { normal }) => 20 + 10 * x + normal()).csv.trimEnd()}\n5,\n`, {
    k: '1',
  });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  expect(labelTexts({ labelled, row: 300 }, []).detail).toMatch(
    /^→ expected (69\.\d|70(\.\d)?) \(6[78](\.\d)? to 7[12](\.\d)?\)$/,
  );
  expect(labelTexts({ labelled, row: 299 }, []).detail).toBe('');
});

test("details give the group's name, and each row against its own line", async () => {
  const csv = STOPPING.csv
    .trim()
    .split('\n')
    .map((line, at) => `${at === 0 ? 'state' : (at - 1) % 3 ? 'running' : 'stopped'},${line}`)
    .join('\n');
  const { analysis } = await check(csv, { k: '2' });
  const file = { source: csv, reading: {}, labelled: labelledBy(analysis, analysis.report.shown, analysis.rows) };
  const [header, ...rows] = Buffer.concat([...tableWithLabels(file, { details: true })])
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header.slice(8)).toEqual(['cwm_group_name', 'cwm_fitted_y', 'cwm_residual_y', 'cwm_low_y', 'cwm_high_y']);
  for (const row of rows) {
    const [fitted, residual, low, high] = row.slice(9).map(Number);
    expect([row[8], fitted + residual, high - low]).toEqual([
      row[0],
      expect.closeTo(Number(row[2]), 4),
      expect.closeTo(3.92, 0),
    ]);
  }
});
