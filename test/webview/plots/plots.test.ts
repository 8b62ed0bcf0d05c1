import { expect, test } from 'vitest';
import { responseDeviations } from '../../../src/analysis/report/explain';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { positionsWhere, tabulate } from '../../../src/common/arrays';
import { transformed, untransformed } from '../../../src/model/data/transforms';
import { projectRegression, type Line } from '../../../webview/plots/projection';
import { transformedTicks } from '../../../webview/plots/ticks';
import { rangeOf, thin } from '../../../webview/plots/view';
import { check, fit } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';
import { shops } from '../../support/tables';

test.each(['random', 'fixed'])(
  "with %s covariates, an adjusted point's height above its line is its residual",
  async (covariates) => {
    const { analysis } = await fit(draw(paperGroups('B'), 100, 1), { k: '2', covariates });
    const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
    const { x, y, shapes } = projectRegression(labelled, 1, 0, true);
    labelled.rows.groups.forEach((group, row) => {
      const [{ observed, expected }] = responseDeviations(labelled, row);
      expect(y.values[row] - (shapes[group] as Line).at(x.values[row])).toBeCloseTo(observed - expected, 9);
    });
  },
);

test.each([8, 500])('one gross error among %s rows does not flatten the first view', (rows) => {
  const axis = { title: '', values: [...tabulate(rows, (row) => row / rows), -9999] };
  expect(rangeOf(axis, true).min).toBeGreaterThan(-1);
  expect(rangeOf(axis, false).min).toBeLessThan(-9999);
});

test('typical rows are thinned first, and rows out of view are counted', () => {
  const values = tabulate(100_000, (row) => row);
  const labels = Uint8Array.from(values, (row) => Number(row % 100 === 0));
  const range = { min: 0, max: 89_999 };
  expect(thin(values, values, labels, { x: range, y: range })).toMatchObject({
    atypical: { drawn: 900, all: 900 },
    typical: { drawn: 2100, all: 89_100 },
    outOfView: 10_000,
  });
});

test("with a log, a category and gaps, an adjusted point's height above its line is still its residual", async () => {
  const { analysis } = await check(shops(), { k: '1', transform: 'area=log,rent=log' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  const { x, y, shapes } = projectRegression(labelled, 0, 0, true);
  const drawn = positionsWhere(x.values.length, (row) => !Number.isNaN(x.values[row] + y.values[row]));
  expect(drawn.length).toBeGreaterThan(0.9 * x.values.length);
  for (const row of drawn) {
    const [{ observed, expected }] = responseDeviations(labelled, row);
    expect(y.values[row] - (shapes[0] as Line).at(x.values[row])).toBeCloseTo(Math.log(observed / expected), 9);
  }
});

test.each([
  [{ transform: 'log' }, 1, 990, [1, 2, 5, 10, 20, 50, 100, 200, 500]],
  [{ transform: 'log' }, 58, 101, [60, 70, 80, 90, 100]],
  [{ transform: 'log', shift: 1 }, -0.1, 30, [0, 1, 2, 5, 10, 20]],
  [{ transform: 'sqrt' }, 0, 65, [0, 10, 20, 30, 40, 50, 60]],
] as const)('ticks on the scale %o from %s to %s are round values', (scale, low, high, ticks) => {
  const found = transformedTicks({ min: transformed(low, scale), max: transformed(high, scale) }, scale);
  expect(found.map((tick) => +untransformed(tick, scale).toFixed(9))).toEqual(ticks);
});
