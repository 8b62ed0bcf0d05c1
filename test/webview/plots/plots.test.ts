import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { responseDeviations } from '../../../src/analysis/report/explain';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { resultsAt, sampledRows } from '../../../src/analysis/report/row-sample';
import { NO_MODEL, NO_TABLE } from '../../../src/fitting/fitted/unfitted';
import { positionsWhere, tabulate } from '../../../src/common/arrays';
import { transformed, untransformed } from '../../../src/model/data/transforms';
import { countLabels, withoutDistances } from '../../../src/model/labels/labels';
import { project, type Line, type Projection } from '../../../webview/plots/projection';
import { Stage } from '../../../webview/plots/stage';
import { transformedTicks } from '../../../webview/plots/ticks';
import { atEdge, firstRange, thin, wholeRange } from '../../../webview/plots/view';
import { check, fit } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';
import { shops, tableOf } from '../../support/tables';

test.each(['random', 'fixed'])(
  "with %s covariates, an adjusted point's height above its line is its residual",
  async (covariates) => {
    const { analysis } = await fit(draw(paperGroups('B'), 100, 1), { k: '2', covariates });
    const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
    const { x, y, shapes } = project(labelled, { x: 1, y: 0, adjusted: true });
    labelled.rows.groups.forEach((group, row) => {
      const [{ observed, expected }] = responseDeviations(labelled, row);
      expect(y.values[row] - (shapes[group] as Line).at(x.values[row])).toBeCloseTo(observed - expected, 9);
    });
  },
);

test.each([8, 500])('one gross error among %s rows does not flatten the first view', (rows) => {
  const axis = { title: '', values: [...tabulate(rows, (row) => row / rows), -9999] };
  expect(firstRange(axis).min).toBeGreaterThan(-1);
  expect(wholeRange(axis).min).toBeLessThan(-9999);
});

test('thinning keeps a tiny group and the true share of atypical rows, of a whole table and of a sample of it', () => {
  const values = tabulate(100_000, (row) => row);
  const labels = Uint8Array.from(values, (row) => Number(row % 50 === 0));
  const rows = withoutDistances({ labels, groups: Int8Array.from(values, (row) => Number(row > 500 && row < 506)) });
  const model = { ...NO_MODEL, labelCounts: countLabels(labels) };
  const kept = sampledRows({
    table: { ...NO_TABLE, columns: [{ name: 'x', isDate: false, values: new Float64Array() }] },
    rows,
  });
  const range = { min: 0, max: 89_999 };
  for (const [own, at] of [
    [rows, values],
    [resultsAt(rows, kept), kept],
  ] as const) {
    const thinned = thin(at, at, { model, rows: own }, { x: range, y: range });
    const drawn = thinned.rows.map((row) => at[row]);
    expect(drawn.filter((row) => labels[row] > 0).length / drawn.length).toBeCloseTo(0.02, 2);
    expect(drawn).toEqual(expect.arrayContaining([501, 502, 503, 504, 505]));
    expect(thinned.counts.outOfView / 10_000).toBeCloseTo(1, 1);
  }
});

test("with a log, a category and gaps, an adjusted point's height above its line is still its residual", async () => {
  const { analysis } = await check(shops(), { k: '1', transform: 'area=log,rent=log' }, { allowFor: ['region'] });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  const { x, y, shapes } = project(labelled, { x: 0, y: 0, adjusted: true });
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

test("points stand where the file has them, and a group's line goes through its rows although another covariate moves with x", async () => {
  const table = tableOf('a,b,y', 300, (_, { normal }) => {
    const [a, rest] = [normal(), normal()];
    return [a, 2 * a + rest, 1 + a + 3 * (2 * a + rest) + 0.1 * normal()].map((value) => value.toFixed(3));
  });
  const { analysis } = await fit(table, { k: '1' });
  const { y, shapes } = project(labelledBy(analysis, analysis.report.shown, analysis.rows), { x: 0, y: 0 });
  const { at, halfWidth } = shapes[0] as Line;
  expect(y.values).toEqual(analysis.table.columns[2].values);
  expect([at(1) - at(0), halfWidth]).toEqual([expect.closeTo(7, 0), expect.closeTo(1.96 * 3, 0)]);
});

test('the column that goes across is the one that shows the groups', async () => {
  const table = tableOf('a,b,c,y', 200, (row, { normal }) => [normal(), 8 * (row % 2) + normal(), normal(), normal()]);
  expect((await fit(table, { k: '2' })).shown.plotted).toEqual({ x: 1, y: 0 });
});

test('the column that goes across has a slope, although another parts the groups better', async () => {
  const { csv } = tableOf('a,b,y', 300, (row, { normal }) => {
    const a = normal();
    return [a, 12 * (row % 2) + normal(), 2 * a + normal()].map((value) => value.toFixed(2));
  });
  const { shown } = await check(csv, { k: '2', degree: '1' });
  expect([shown.withoutSlope, shown.plotted]).toEqual([[1], { x: 0, y: 0 }]);
});

test('a remote atypical row stands at the edge of the first view, and a near one in its place', () => {
  const values = [...tabulate(100, (row) => row / 100), 1.5, 3];
  const range = firstRange(
    { title: '', values },
    Uint8Array.from(values, (value) => Number(value > 1)),
  );
  expect([atEdge(range, 1.5), atEdge(range, 3) < range.max, range.max < 2]).toEqual([1.5, true, true]);
});

test.each(['dark', 'light'])('in a %s theme, no group has the colour of a label or of another group', (theme) => {
  const palette = readFileSync('media/panel.css', 'utf8').match(/(?<=--group-\d: )#\w+/g)!;
  const groups = theme === 'dark' ? palette.slice(0, 9) : palette.slice(9);
  const labels = manifest.contributes.colors
    .filter(({ id }) => /outlier|Leverage|suspect$/.test(id))
    .map(({ defaults }) => defaults[theme]);
  const apart = (one: string, other: string) =>
    Math.hypot(...[1, 3, 5].map((at) => parseInt(one.slice(at, at + 2), 16) - parseInt(other.slice(at, at + 2), 16)));
  const gaps = groups.flatMap((group, index) =>
    [...labels, ...groups.slice(0, index)].map((other) => apart(group, other)),
  );
  expect([groups.length, Math.min(...gaps) > 50]).toEqual([9, true]);
});

test('a stage projects each model once, and as it would be projected alone', async () => {
  const { analysis } = await fit(draw(paperGroups('B'), 100, 1), { k: '1-2' });
  const models = analysis.labellings.map((rows, index) => labelledBy(analysis, index, withoutDistances(rows!)));
  const stage = new Stage({ x: 1, y: 0 }, models[analysis.report.shown]);
  const heights = ({ shapes }: Projection) => shapes.map((line) => (line as Line).at(1));
  for (const labelled of models) {
    expect(stage.projectionOf({ ...labelled })).toBe(stage.projectionOf(labelled));
    expect(heights(stage.projectionOf(labelled))).toEqual(heights(project(labelled, stage.columns)));
  }
});
