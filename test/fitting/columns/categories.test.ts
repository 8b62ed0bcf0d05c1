import { Matrix, inverse, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { coefficientRows } from '../../../src/analysis/text/coefficients';
import { slopeNames } from '../../../src/analysis/text/terms';
import { fit, scored } from '../../support/fit';
import { tableOf } from '../../support/tables';

const ONE = { k: '1' };
const LEVELS = ['north', 'north', 'south', 'west'];
const sites = (site: (row: number) => unknown = (row) => LEVELS[row % 4]) =>
  tableOf('x,site,y', 80, (row, { normal }) => {
    const x = normal() + (row % 4);
    return [x.toFixed(4), site(row), (2 * x + [0, 0, 3, -1][row % 4] + normal()).toFixed(4)];
  });

test('a text covariate has the coefficients and errors of least squares, against its commonest level', async () => {
  const table = sites();
  const { report, model } = await fit(table, ONE);
  const cells = table.csv
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
  const design = new Matrix(cells.map(([x, site]) => [1, +x, +(site === 'south'), +(site === 'west')]));
  const y = Matrix.columnVector(cells.map((row) => +row[2]));
  const estimates = solve(design, y);
  const variance = Matrix.sub(y, design.mmul(estimates)).norm() ** 2 / (80 - 4);
  const errors = inverse(design.transpose().mmul(design))
    .diag()
    .map((entry) => Math.sqrt(variance * entry));
  const [group] = model('gaussian', 1).groups;
  expect(group.responses.coefficients.flat()).toEqual(estimates.to1DArray().map((value) => expect.closeTo(value, 6)));
  expect(group.responses.standardErrors!.flat()).toEqual(errors.map((value) => expect.closeTo(value, 4)));
  expect(coefficientRows(group, 0, report).map(([term]) => term)).toEqual([
    '(intercept)',
    'x',
    '[site = south]',
    '[site = west]',
  ]);
  expect(report.choices.join()).toMatch(/site \(against north\)/);
});

test('codes are levels when they are said to be, and a category may be the only covariate', async () => {
  const { report, shown } = await fit(
    sites((row) => [10, 10, 20, 30][row % 4]),
    ONE,
    { covariates: [], categorical: ['site'] },
  );
  expect(report.predictors).toMatchObject([{ baseLevel: '10', terms: [{ level: '20' }, { level: '30' }] }]);
  expect(shown.groups[0].responses.coefficients.flat().map(Math.round)).toEqual([
    1,
    expect.closeTo(6, -0.5),
    expect.closeTo(4, -0.5),
  ]);
});

test('a rare level is mentioned and kept, and a blank one is skipped or is a level', async () => {
  const table = sites((row) => (row === 0 ? 'nroth' : row % 16 === 1 ? '' : LEVELS[row % 4]));
  const [skipping, using] = await Promise.all([fit(table, ONE), fit(table, { ...ONE, missing: 'use' })]);
  expect([skipping, using].map(({ report }) => report.rows.length)).toEqual([75, 80]);
  expect(using.notes).toMatch(/"site" is "nroth" in 1 row. A level needs 3 rows/);
  expect(slopeNames(using.report)).toContain('[site is blank]');
});

test.each([{ covariates: ['x', 'site'] }, { covariates: ['x'], allowFor: ['site'] }])(
  'a saved fit of %o repeats its labels, and names a new level',
  async (columns) => {
    const table = sites();
    const { json, report } = await fit(table, ONE, columns);
    expect((await scored(json, table.csv)).rows).toEqual(report.rows);
    const { rows, notes } = await scored(json, 'x,site,y\n2,south,\n2,north,\n2,east,4.5\n');
    expect(rows[0].expected![0] - rows[1].expected![0]).toBeCloseTo(3, -0.3);
    expect([rows[2].label, notes.join()]).toEqual([
      'typical',
      expect.stringMatching(/"site" is "east" in 1 row. The saved fit has no coefficient/),
    ]);
  },
);
