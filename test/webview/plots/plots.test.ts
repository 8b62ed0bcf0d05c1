import { expect, test } from 'vitest';
import { responseDeviations } from '../../../src/analysis/report/explain';
import { labelledBy, valuesOf } from '../../../src/analysis/report/labelled';
import { tabulate } from '../../../src/common/arrays';
import { projectRegression, type Line } from '../../../webview/plots/projection';
import { rangeOf, thin } from '../../../webview/plots/view';
import { fit } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';

test.each(['random', 'fixed'])(
  "with %s covariates, an adjusted point's height above its line is its residual",
  async (covariates) => {
    const { analysis } = await fit(draw(paperGroups('B'), 100, 1), { k: '2', covariates });
    const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
    const { x, y, shapes } = projectRegression(labelled, 1, 0, true);
    labelled.rows.groups.forEach((group, row) => {
      const values = valuesOf(labelled, row);
      const [{ observed, expected }] = responseDeviations(
        labelled.model.groups[group],
        values.covariates,
        values.responses,
      );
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
