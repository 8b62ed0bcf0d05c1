import { expect, test } from 'vitest';
import { equations } from '../../../src/analysis/text/wording';
import { fit, scored } from '../../support/fit';
import { tableOf } from '../../support/tables';

const parabola = (offset = 0, isBlank: (row: number) => boolean = () => false) =>
  tableOf('x,y', 200, (row, { normal }) => {
    const x = Number(normal().toFixed(3));
    return [isBlank(row) ? '' : x + offset, (40 + 3 * x - 4 * x * x + normal()).toFixed(3)];
  });

test('a curve has the coefficients and standard errors of least squares on its powers', async () => {
  const { csv, request } = parabola();
  const squared = csv.replace(/^([^,\n]+),/gm, (_, x) => `${x},${x === 'x' ? 'square' : x * x},`);
  const options = { k: '1', families: 'gaussian', covariates: 'fixed' };
  const [curve, plain] = await Promise.all([
    fit({ csv, request }, { ...options, degree: '2' }),
    fit({ csv: squared, request }, options, { covariates: ['x', 'square'] }),
  ]);
  for (const field of ['coefficients', 'standardErrors'] as const)
    expect(curve.shown.groups[0].responses[field]!.flat()).toEqual(
      plain.shown.groups[0].responses[field]!.flat().map((value) => expect.closeTo(value, 5)),
    );
  expect(curve.shown.bic).toBeCloseTo(plain.shown.bic!, 4);
  expect(curve.report.formatVersion).toBe(3);
});

test('the powers of a covariate that is far from 0 are taken about a round value', async () => {
  const { report, shown } = await fit(parabola(2000), { k: '1', degree: '3' });
  expect(equations(shown.groups[0], report)[0]).toMatch(/ − [34]\.\d+ × \(x − 2000\)² [+−] 0\.\d+ × \(x − 2000\)³$/);
});

test('a saved curve gives the same labels and findings, also where its covariate has gaps', async () => {
  const table = parabola(0, (row) => row % 10 === 3);
  const csv = `${table.csv}0.1,400\n`;
  const { json, report, shown } = await fit({ ...table, csv }, { k: '1-2', degree: '2', missing: 'use' });
  expect([shown.k, report.rowCount, report.rows.at(-1)!.label]).toEqual([1, 201, 'outlier']);
  expect(shown.groups[0].responses.coefficients[2][0]).toBeCloseTo(-4, 0);
  const again = await scored(json, csv);
  expect(again.rows.map(({ label }) => label)).toEqual(report.rows.map(({ label }) => label));
  expect(again.findings).toEqual(report.findings);
});

test('auto bends a parabola, and leaves a straight line alone', async () => {
  const line = tableOf('x,y', 200, (_, { normal }, x = normal()) => [x, 2 * x + normal()]);
  const fits = await Promise.all([parabola(), line].map((table) => fit(table, { k: '1', degree: 'auto' })));
  expect(fits.map(({ report }) => report.verdict)).toEqual([
    expect.stringMatching(/^One curve: /),
    expect.stringMatching(/^One line: /),
  ]);
});
