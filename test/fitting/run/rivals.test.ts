// The paper's rivals, held to values from R on a made-up table.
import { expect, test } from 'vitest';
import { sum } from '../../../src/common/arrays';
import { check, fit, scored } from '../../support/fit';
import { draw, line, TWO_LINES } from '../../support/scenarios';
import { tableOf } from '../../support/tables';

/** Two levels, heavy tails, and eight rows of bad leverage. */
const { csv } = tableOf('level,x1,x2,y', 80, (row, { normal, uniform }) => {
  const [x1, x2] = [normal() + (row % 2), normal()];
  const y = 1 + 2 * x1 - x2 + 3 * (row % 2) + normal() / Math.sqrt(uniform());
  return ['ab'[row % 2], ...[x1 + (row < 8 ? 7 : 0), x2, y].map((value) => value.toFixed(3))];
});
const TABLE = { csv, request: { covariates: ['x1', 'x2'], responses: ['y'], options: {} } };
const ONE_LINE = { k: '1', covariates: 'fixed' };
const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

test('one Laplace line is that of rq(y ~ x1 + x2)', async () => {
  const { shown } = await fit(TABLE, { ...ONE_LINE, families: 'laplace' });
  expect(shown.groups[0].responses.coefficients.flat()).toEqual(near([2.0227195, 0.8668272, -2.0309515], 4));
  // The likelihood is -n (1 + log(2 b)), where b is the mean absolute residual.
  expect(shown.logLikelihood).toBeCloseTo(-219.4632228, 3);
});

test('parallel lines through known groups are those of lm(y ~ 0 + level + x1 + x2), with its errors', async () => {
  const { shown } = await fit(
    TABLE,
    { covariates: 'fixed', families: 'gaussian', yCovariance: 'EEE', parallel: 'true' },
    { known: 'level' },
  );
  const [a, b] = shown.groups
    .toSorted((one, other) => one.name!.localeCompare(other.name!))
    .map(({ responses }) => responses);
  expect([a.coefficients[0], b.coefficients].flat(2)).toEqual(near([0.0199425, 4.3464758, 0.6271716, -1.1275036], 5));
  expect([a.standardErrors![0], b.standardErrors!].flat(2)).toEqual(
    near([0.484327, 0.5191081, 0.1354911, 0.3369528], 4),
  );
  expect([a.coefficients.slice(1), a.degreesOfFreedom, shown.parameterCount]).toEqual([
    b.coefficients.slice(1),
    expect.closeTo(76),
    6,
  ]);
});

test('one trimmed line is the raw fit of ltsReg(y ~ x1 + x2, alpha = 0.75), which keeps 61 rows', async () => {
  const { shown, flagged } = await fit(TABLE, { ...ONE_LINE, trim: '0.245' });
  expect(shown.groups[0].responses.coefficients.flat()).toEqual(near([2.3209941, 3.1698481, -0.9664082], 5));
  expect([flagged.length, shown.family, shown.bic]).toEqual([
    19,
    'gaussian',
    expect.closeTo(2 * shown.logLikelihood! - 4 * Math.log(61)),
  ]);
});

test('a trimmed row is labelled by the side on which it is far', async () => {
  const table = draw([line({})], 97, 1);
  const { report } = await fit({ ...table, csv: `${table.csv}0,9,a\n8,8,a\n8,-8,a\n` }, { k: '1', trim: '0.03' });
  expect(report.rows.filter(({ label }) => label !== 'typical').map(({ label }) => label)).toEqual([
    'outlier',
    'good leverage',
    'bad leverage',
  ]);
});

test.each(['gaussian', 'contaminated', 't'])(
  '%s lines of several responses are parallel, and at a maximum',
  async (families) => {
    const table = tableOf('x,y1,y2', 200, (row, { normal }) => {
      const [x, error] = [normal() + (row % 2), normal()];
      return [x, 2 * x + 9 * (row % 2) + error * (row % 2 ? 0.3 : 1), 0.5 * error - x + normal()].map((value) =>
        value.toFixed(3),
      );
    });
    const columns = { covariates: ['x'], responses: ['y1', 'y2'] };
    const [{ shown }, free] = [
      await fit(table, { k: '2', families, parallel: 'true' }, columns),
      await fit(table, { k: '2', families }, columns),
    ];
    const [one, other] = shown.groups.map(({ responses }) => responses.coefficients[1]);
    expect([one, one, free.shown.parameterCount - shown.parameterCount]).toEqual([
      near(other, 9),
      near([2, -1], 0.5),
      2,
    ]);
    // The lines are truly parallel, so twice the loss is a χ² with 2 degrees of freedom.
    expect(Math.abs(free.shown.logLikelihood! - shown.logLikelihood! - 2.5)).toBeLessThan(2.51);
  },
);

test.each([{ families: 'laplace', covariates: 'fixed' }, { parallel: 'true' }, { trim: '0.05' }])(
  'a saved fit with %o gives its rows again, from fit and from check',
  async (options) => {
    const table = draw(TWO_LINES, 120, 1);
    for (const { json, report } of [
      await fit(table, { k: '1-2', ...options }),
      await check(table.csv, { k: '1-2', ...options }),
    ]) {
      expect((await scored(json, table.csv)).rows).toEqual(report.rows);
      expect(
        sum((await scored(json, 'x1,y1\n10.5,400.5\n10.5,\n')).rows.map(({ label }) => Number(label !== 'typical'))),
      ).toBe(1);
    }
  },
);

test.each([
  [{ families: 'laplace' }, {}, /Add --covariates fixed/],
  [
    { families: 'laplace', covariates: 'fixed' },
    { covariates: ['x1'], responses: ['x2', 'y'] },
    /one response, and there are 2/,
  ],
  [{ families: 'laplace', covariates: 'fixed', parallel: 'true' }, {}, /cannot have parallel lines/],
  [{ parallel: 'true' }, { responses: [] }, /no lines to be parallel/],
  [{ trim: '0.1', families: 't' }, {}, /Use --families gaussian/],
  [{ trim: '0.1', missing: 'use' }, {}, /Use --missing skip/],
])('%o is refused, with what to choose', async (options, columns, message) => {
  await expect(fit(TABLE, options, columns)).rejects.toThrow(message);
});
