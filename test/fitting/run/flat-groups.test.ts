import { expect, test } from 'vitest';
import { equations } from '../../../src/analysis/text/wording';
import { fit } from '../../support/fit';
import { tableOf } from '../../support/tables';

const ODD = [5, 75, 145];
const ODD_LINES = ODD.map((row) => row + 2);

test('a response at its limit is a flat group, and the outliers beside it are found', async () => {
  const table = tableOf('x,y', 300, (row, { normal }) => {
    const x = ODD.includes(row) ? 7 : 9 + 2.5 * normal();
    return [x.toFixed(2), Math.min(1050, 100 * x + 20 * normal() - 250 * +ODD.includes(row)).toFixed(1)];
  });
  const { report, shown, slopes, notes } = await fit(table, { k: '1-3' });
  expect(slopes).toEqual([expect.closeTo(100, -1), expect.closeTo(0, 2)]);
  expect(report.rows.filter(({ label }) => label === 'outlier').map(({ line }) => line)).toEqual(ODD_LINES);
  expect(shown.groups[1].responses.covariance[0][0]).toBeCloseTo(0.1 ** 2 / (2 * Math.PI), 9);
  expect(shown.groups[1].responses.standardErrors![1][0]).toBeGreaterThan(0);
  expect(notes).toMatch(/Group 2 is flat about the line for "y"/);
});

test('a third of zeros are a group, and do not take in the outliers', async () => {
  const table = tableOf('x,y', 300, (row, { normal }) => {
    const x = 50 + 10 * normal();
    return [
      x.toFixed(2),
      row % 3 === 1 && !ODD.includes(row) ? 0 : (2 * x + 3 * normal() + 50 * +ODD.includes(row)).toFixed(2),
    ];
  });
  const { report, shown, flagged } = await fit(table, { k: '1-3' });
  expect(equations(shown.groups[1], report)).toEqual(['y = 0']);
  expect(flagged).toEqual(ODD_LINES);
});

test('a slip of less than one unit price is found among rows that follow a formula', async () => {
  const table = tableOf('quantity,price', 120, (row) => [
    1 + (row % 9),
    (4.99 * (1 + (row % 9)) + +(row === 40)).toFixed(2),
  ]);
  const { flagged, slopes } = await fit(table, { k: '1-2' });
  expect([flagged, slopes]).toEqual([[42], [expect.closeTo(4.99, 4)]]);
});

test('a formula that every row follows is fitted, in any unit', async () => {
  for (const unit of [1, 1e-7 * Math.PI]) {
    const { flagged, slopes } = await fit(
      tableOf('x,y', 40, (row) => [row / 4, unit * (2 * row + 1)]),
      { k: '1' },
    );
    expect([flagged, slopes[0] / unit]).toEqual([[], expect.closeTo(8, 6)]);
  }
});

test('a 0/1 covariate that is constant in one group costs neither group its line', async () => {
  const table = tableOf('x,d,y', 300, (row, { normal }) => {
    const [x, d] = [25 + 6 * normal(), +(row % 6 === 1)];
    return [x.toFixed(2), d, ((row % 2 ? 50 + 2 * x : 20 - x) + 6 * d + 2 * normal()).toFixed(2)];
  });
  const { shown } = await fit(table, { k: '1-3' });
  const lines = shown.groups.map(({ responses }) => responses.coefficients.flat().slice(1)).sort(([a], [b]) => a - b);
  expect(lines).toEqual([
    [expect.closeTo(-1, 0), 0],
    [expect.closeTo(2, 0), expect.closeTo(6, -0.5)],
  ]);
});

test.each([0, 0.123])('ties from rounding make no group, with one value off the grid by %s', async (stray) => {
  const table = tableOf('x,y', 300, (row, { normal }) => {
    const x = 175 + 5 * normal();
    return [Math.round(x), Math.round(0.6 * x + 3 * normal()) + (row === 7 ? stray : 0)];
  });
  expect((await fit(table, { k: '1-3', starts: '100' })).shown.k).toBe(1);
});
