// Standard errors, known groups, and the models beside the CWM.
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { analyse } from '../../../src/analysis/analyse';
import { INLINE_RUNNER } from '../../../src/analysis/tasks';
import { coefficientRows } from '../../../src/analysis/text/coefficients';
import { tabulate } from '../../../src/common/arrays';
import { parseOptions } from '../../../src/fitting/request/options';
import { boundsOf, sidesOf } from '../../../src/fitting/request/sides';
import { naiveExpectation } from '../../model/kernel/naive';
import { fit } from '../../support/fit';
import { draw, line, NOISY, paperGroups, TWO_LINES } from '../../support/scenarios';

test('standard errors are those of the numerical Hessian of the whole contaminated mixture', async () => {
  const contamination = { typicalShare: 0.85, inflation: 30 };
  const table = draw(
    [line({ weight: 0.6, contamination }), line({ weight: 0.4, mean: 2, intercept: 3, slope: -0.5, contamination })],
    250,
    1,
  );
  const { shown } = await fit(table, { k: '2', covariates: 'fixed', tolerance: '1e-9' });
  const estimate = [
    shown.groups[0].weight,
    ...shown.groups.flatMap(({ responses: y }) => [
      ...y.coefficients.flat(),
      Math.sqrt(y.covariance[0][0]),
      y.alpha,
      y.eta,
    ]),
  ];
  const specification = {
    family: 'contaminated' as const,
    k: 2,
    sides: sidesOf({ covariates: 1, terms: 0, responses: 1 }, { responses: 'VVV' }),
    bounds: boundsOf({}),
  };
  const logLikelihood = ([weight, ...rest]: number[]) => {
    const groups = [weight, 1 - weight].map((share, group) => {
      const [intercept, slope, noise, typicalShare, inflation] = rest.slice(5 * group);
      return {
        weight: share,
        blocks: [{ coefficients: [[intercept], [slope]], root: [[noise]], typicalShare, inflation }],
      };
    });
    return naiveExpectation(
      specification,
      groups,
      table.drawn.map(({ values }) => values),
    ).logLikelihood;
  };
  const steps = estimate.map((value) => 2e-4 * Math.max(1, Math.abs(value)));
  const at = (i: number, up: number, j: number, across: number) =>
    logLikelihood(estimate.map((value, m) => value + steps[m] * (up * +(m === i) + across * +(m === j))));
  const curvature = (i: number, j: number) =>
    (at(i, 1, j, -1) + at(i, -1, j, 1) - at(i, 1, j, 1) - at(i, -1, j, -1)) / (4 * steps[i] * steps[j]);
  const covariance = inverse(new Matrix(tabulate(11, (i) => tabulate(11, (j) => curvature(i, j)))));
  const errors = shown.groups.flatMap(({ responses }) => responses.standardErrors!.flat());
  // Each group's line uses up two of its rows.
  const allowances = shown.groups.map(({ responses }) => 1 + 2 / responses.degreesOfFreedom!);
  expect(errors).toEqual(
    [1, 2, 6, 7].map((index) => expect.closeTo(Math.sqrt(covariance.get(index, index) * allowances[+(index > 2)]), 3)),
  );
});

test.each(['VVV', 'VVI', 'EEE', 'EEI'])(
  'every sound %s model has standard errors, also where contamination is unidentified',
  async (structure) => {
    const { report } = await fit(draw(paperGroups('A'), 200, 1), {
      k: '1-3',
      xCovariance: structure,
      yCovariance: structure,
    });
    for (const { responses, weight } of report.models.flatMap(({ groups }) => groups)) {
      const ofOneRow = responses.standardErrors!.flat().map((error) => error * Math.sqrt(200 * weight));
      expect(ofOneRow.filter((error) => error > 0 && error < 50)).toHaveLength(6);
    }
  },
);

test('a slope that the rows do not determine is held at 0, with a note and no standard error', async () => {
  const rows = draw(TWO_LINES, 100, 1).drawn.map(
    ({ group, values: [x, y] }, row) => `${x},${group === 0 ? 0 : row % 2},${y + 100 * group},${group}`,
  );
  const request = { covariates: ['x', 'treated'], responses: ['y'], known: 'site', options: {} };
  const { report, shown, notes } = await fit(
    { csv: `x,treated,y,site\n${rows.join('\n')}`, request },
    { covariates: 'fixed' },
  );
  const [untreated, mixed] = shown.groups.map((group) => coefficientRows(group, 0, report));
  expect(untreated[2]).toEqual(['treated', '0', 'held', '', '']);
  expect([untreated[1], mixed[2]].map((row) => Number(row[2]) > 0)).toEqual([true, true]);
  expect(notes).toMatch(/held at 0, with no standard error/);
});

test('intervals and p-values follow from the standard errors', () => {
  const responses = { coefficients: [[10], [1]], standardErrors: [[1], [0.5]] };
  expect(
    coefficientRows({ responses } as never, 0, { covariates: ['x'], responses: [], columns: [{ name: 'x' } as never] }),
  ).toEqual([
    ['(intercept)', '10', '1', '8.04 to 11.96', '<0.0001'],
    ['x', '1', '0.5', '0.02002 to 1.98', '0.046'],
  ]);
});

test('known rows keep their group, even against the data, and groups take their names', async () => {
  const table = draw(TWO_LINES, 200, 2);
  const partly = table.csv
    .split('\n')
    .map((text, index) => (index > 20 ? text.replace(/[ab]$/, '') : text))
    .join('\n');
  const { report, shown } = await fit({ ...table, csv: `${partly}14,6,a\n` }, { k: '1-2' }, { known: 'truth' });
  expect(shown.groups.map(({ name }) => name)).toEqual(['a', 'b']);
  expect(
    report.rows.slice(0, 200).filter(({ group }, row) => group !== table.drawn[row].group + 1).length,
  ).toBeLessThan(4);
  expect(report.rows[200]).toMatchObject({ group: 1, groupProbability: 1, label: 'outlier' });
  expect(report.models.map(({ k }) => k)).toEqual([2, 2]);
});

test('a group that no known row belongs to can still be found', async () => {
  const table = draw(TWO_LINES, 200, 2);
  const { shown } = await fit({ ...table, csv: table.csv.replace(/a$/gm, '') }, { k: '1-3' }, { known: 'truth' });
  expect(shown.groups.map(({ name }) => name)).toEqual([undefined, 'b']);
});

test('comparing with a column changes nothing in the fit', async () => {
  const table = draw(paperGroups('A'), 100, 1);
  const [plain, compared] = [
    await fit(table, { k: '2' }),
    await fit({ ...table, csv: table.csv.replace(/a$/m, 'b') }, { k: '2' }, { compare: 'truth' }),
  ];
  const inFirst = table.drawn.filter(({ group }) => group === 0).length;
  expect(compared.report.rows).toEqual(plain.report.rows);
  expect(compared.shown.comparison).toMatchObject({
    categories: ['a', 'b'],
    counts: [
      [0, inFirst - 1],
      [100 - inFirst, 1],
    ],
    misclassified: 1,
    misclassificationRate: 0.01,
  });
});

test('with fixed covariates a 0/1 column can be fitted, and no row has leverage', async () => {
  const rows = draw([line({ slope: 0, contamination: NOISY })], 200, 1).drawn.map(
    ({ values: [, noise] }, row) => `${row % 2},${3 * (row % 2) + noise}`,
  );
  const { report, slopes } = await fit(
    { csv: `x,y\n${rows.join('\n')}`, request: { covariates: ['x'], responses: ['y'], options: {} } },
    { k: '1', covariates: 'fixed' },
  );
  expect(slopes[0]).toBeCloseTo(3, 0);
  expect(new Set(report.rows.map(({ label }) => label))).toEqual(new Set(['typical', 'outlier']));
});

test('with no response, unusual rows are outliers', async () => {
  const table = draw(paperGroups('A'), 200, 2);
  const { report, flagged, shown } = await fit(
    { ...table, csv: `${table.csv}20,-20\n` },
    { k: '1-3' },
    { responses: [] },
  );
  expect([shown.k, flagged, report.rows[200].label]).toEqual([2, [202], 'outlier']);
});

test('auto finds the structure that the data have, and keeps one model per family and k', async () => {
  const { report } = await fit(draw(paperGroups('A'), 300, 2), { k: '1-2', xCovariance: 'auto', yCovariance: 'auto' });
  expect(report.models).toHaveLength(4);
  expect(report.models[report.best]).toMatchObject({
    k: 2,
    structure: { covariates: 'EEI', responses: 'EEI' },
    parameterCount: 21,
  });
});

test('a diagonal covariance fits a table with more columns than rows', async () => {
  const { shown } = await fit(
    draw(paperGroups('A', 30), 24, 1),
    { k: '1-2', xCovariance: 'EEI' },
    { responses: [], compare: 'truth' },
  );
  expect([shown.k, shown.comparison!.misclassified]).toEqual([2, 0]);
});

test('a misspelt known group is named, with its line', async () => {
  const table = draw(TWO_LINES, 100, 1);
  await expect(fit({ ...table, csv: `${table.csv}10,25,A\n` }, {}, { known: 'truth' })).rejects.toThrow(
    /"truth" is "A" only on line 102, and a group needs 6 rows/,
  );
});

test('a large table gets a first answer of the first two k before the last', async () => {
  const { csv, request } = draw(paperGroups('A'), 20_000, 1);
  const early: number[][] = [];
  const { report } = await analyse(
    csv,
    { ...request, options: parseOptions({ k: '1-3' }) },
    {
      onFirstAnswer: (first) => early.push(first.report.models.map(({ k }) => k)),
    },
  );
  expect([early, report.models.length]).toEqual([[[1, 1, 2, 2]], 6]);
});

test('on one thread, no search for a larger k holds up the first answer', async () => {
  const { csv, request } = draw(paperGroups('A'), 20_000, 1);
  const events: (number | string)[] = [];
  const run: typeof INLINE_RUNNER.run = (name, input) => {
    if ('specifications' in input) events.push(input.specifications[0].k);
    return INLINE_RUNNER.run(name, input);
  };
  await analyse(
    csv,
    { ...request, options: parseOptions({ k: '1-3' }) },
    { runner: { width: 1, run }, onFirstAnswer: () => events.push('first answer') },
  );
  expect(events).toEqual([1, 1, 2, 2, 'first answer', 3, 3]);
});
