import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { isSound } from '../../../src/fitting/fitted/fit-report';
import { fit } from '../../support/fit';
import { draw, line, masked, NOISY, paperGroups, TWO_LINES } from '../../support/scenarios';

const clean = draw(TWO_LINES, 240, 2);
const withRows = <T extends { csv: string }>(table: T, ...rows: string[]) => ({
  ...table,
  csv: `${table.csv}${rows.join('\n')}\n`,
});
const near = (values: number[], tolerance: number) =>
  values.map((value) => expect.closeTo(value, -Math.log10(2 * tolerance)));

test('the contaminated fit is never below the Gaussian one', async () => {
  const tables = fc.tuple(
    fc.constantFrom(TWO_LINES, paperGroups('A'), paperGroups('B'), [line({})]),
    fc.integer({ min: 30, max: 150 }),
    fc.nat(),
  );
  await fc.assert(
    fc.asyncProperty(tables, async ([groups, rows, seed]) => {
      const { model } = await fit(draw(groups, rows, seed), { k: '1-3', starts: '6', seed: String(seed) });
      for (const k of [1, 2, 3].filter((each) => isSound(model('gaussian', each)))) {
        expect(model('contaminated', k).logLikelihood).toBeGreaterThanOrEqual(model('gaussian', k).logLikelihood!);
      }
    }),
    { numRuns: 30 },
  );
});

test('the true groups, lines and labels are found, heaviest group first', async () => {
  const table = draw(paperGroups('B'), 400, 1);
  const { report, shown, slopes } = await fit(table);
  expect([shown.family, shown.k, shown.status]).toEqual(['contaminated', 2, 'converged']);
  expect(slopes).toEqual(near([1, -1], 0.1));
  expect(report.rows.filter(({ label }, row) => label === table.labels[row]).length).toBeGreaterThanOrEqual(392);
  expect(shown.bic).toBeCloseTo(2 * shown.logLikelihood! - 37 * Math.log(400), 6);
  expect(shown.starts.reachedBest).toBeGreaterThan(1);
});

test('six groups are found', async () => {
  const groups = tabulate(6, (index) =>
    line({
      weight: 1 / 6,
      mean: 7 * (index % 3),
      intercept: index < 3 ? 0 : 30,
      slope: index % 2 ? 1 : -0.5,
      noise: 0.5,
    }),
  );
  const { shown } = await fit(draw(groups, 600, 1), { k: '1-8' }, { compare: 'truth' });
  expect([shown.k, shown.comparison!.misclassified < 6]).toEqual([6, true]);
});

test('the same input gives the same bytes, and a model does not depend on the range of k', async () => {
  const [first, again, alone] = [
    await fit(clean, { k: '1-3' }),
    await fit(clean, { k: '1-3' }),
    await fit(clean, { k: '3' }),
  ];
  expect(again.json).toBe(first.json);
  expect(alone.model('contaminated', 3)).toEqual(first.model('contaminated', 3));
});

test('another seed gives the same labels and order of groups', async () => {
  const table = draw(paperGroups('B'), 200, 2);
  const labels = async (seed: string) =>
    (await fit(table, { k: '2', seed })).report.rows.map(({ group, label }) => [group, label]);
  expect(await labels('2')).toEqual(await labels('99'));
});

test('in small clean tables, the few rows that a line passes through do not get the others flagged', async () => {
  const counts = [];
  for (let seed = 1; seed <= 15; seed++)
    counts.push((await fit(draw(paperGroups('A').slice(1), 30, seed), { k: '1-2' })).flagged.length);
  expect(Math.max(...counts)).toBeLessThanOrEqual(2);
});

test('units and offsets change no label', async () => {
  const table = withRows(clean, '10,45,a', '30,65,a');
  const moved = table.csv.replace(/^([-\d.]+),([-\d.]+)/gm, (_, x, y) => `${Math.round(x * 1e5) + 1.7e12},${y}e-9`);
  const [plain, scaled] = [await fit(table, { k: '2' }), await fit({ ...table, csv: moved }, { k: '2' })];
  expect(plain.flagged).toEqual([242, 243]);
  expect(scaled.report.rows.map(({ group, label }) => [group, label])).toEqual(
    plain.report.rows.map(({ group, label }) => [group, label]),
  );
});

describe('gross errors', () => {
  const ROWS = [
    '10,-9999',
    '10,250',
    '100,25',
    '-9999,25',
    '10,9.97e36',
    '9.97e36,25',
    '9.97e36,9.97e36',
    '10,-1.7e308',
  ];

  test.each(ROWS)('the row %s is flagged and leaves the lines where they were', async (row) => {
    const [before, after] = [await fit(clean, { k: '1-3' }), await fit(withRows(clean, row), { k: '1-3' })];
    expect(after.flagged).toEqual([...before.flagged, 242]);
    expect(after.slopes).toEqual(near(before.slopes, 0.02));
  });

  test('errors of different sizes are all flagged', async () => {
    expect(
      (await fit(withRows(clean, '10,-9999', '11,-8000', '9,9.97e36', '1e6,25', '10,40'), { k: '2' })).flagged,
    ).toEqual([242, 243, 244, 245, 246]);
  });

  test('one that would hide the ordinary outliers is set aside, and the report says so', async () => {
    const table = draw(paperGroups('B'), 300, 3);
    const [before, after] = [await fit(table, { k: '2' }), await fit(withRows(table, '5,5,9.97e36,2'), { k: '2' })];
    expect(after.flagged).toEqual([...before.flagged, 302]);
    expect(after.report).toMatchObject({ setAside: [302], rowCount: 301 });
    expect(after.notes).toMatch(/Line 302: so far from all other rows/);
  });

  test('a lone one stays out of the likelihood, and keeps its label', async () => {
    const { report } = await fit(withRows(clean, '10,-9999'), { k: '2' });
    expect(report).toMatchObject({ setAside: [242], rowCount: 241 });
    expect(report.rows.at(-1)!.label).toBe('outlier');
  });

  test('one in a covariate does not pass for good leverage by setting the slope of a small, flat group', async () => {
    const table = draw([line({ weight: 0.98 }), line({ weight: 0.02, intercept: 60, slope: 0 })], 1900, 1);
    const [before, after] = [await fit(table, { k: '2' }), await fit(withRows(table, '1e6,0'), { k: '2' })];
    expect(after.report.rows.at(-1)!.label).toBe('bad leverage');
    expect(after.slopes).toEqual(near(before.slopes, 1e-3));
  });

  test('a small group far from the rest is a group', async () => {
    const { shown, report } = await fit(
      draw([line({ weight: 0.95 }), line({ weight: 0.05, mean: 5000, slope: -1, intercept: 9000 })], 300, 2),
      { k: '1-3' },
    );
    expect([shown.k, report.setAside]).toEqual([2, []]);
    expect(new Set(report.rows.filter(({ group }) => group === 2).map(({ label }) => label))).toEqual(
      new Set(['typical']),
    );
  });
});

describe('degenerate fits', () => {
  test('a degenerate model is explained, and the others are kept', async () => {
    const { model, shown, notes } = await fit(draw([line({})], 18, 4), { k: '1-3' });
    expect(model('gaussian', 3)).toMatchObject({ status: 'degenerate', reason: expect.stringMatching(/group/) });
    expect(shown.status).toBe('converged');
    expect(notes).toMatch(/Not considered.*Gaussian model with k = 3/);
  });

  const table = (row: (index: number) => string, covariates = ['x']) => ({
    csv: `x,z,y\n${tabulate(40, row).join('\n')}`,
    request: { covariates, responses: ['y'], options: {} },
  });
  test.each([
    [table((i) => `7,0,${i}`), /"x" is 7 in every row, so it cannot be a covariate/],
    [table((i) => `${i * i},${(i * i) / 3},${i % 7}`, ['x', 'z']), /"z" is a linear function of "x"/],
    [
      table((i) => `${i * 7.3},${((i * 7.3) / 2.54).toFixed(2)},${i % 7}`, ['x', 'z']),
      /"z" is a linear function of "x"/,
    ],
    [table((i) => (i < 3 ? `${i},0,${i * i}` : '')), /too few rows: 3 usable.*need 6/],
    [table((i) => `${i},0,${i % 7}`, ['x', 'y']), /"y" is chosen twice/],
  ])('a table that cannot be fitted is refused with the cause: %#', async (unusable, message) => {
    await expect(fit(unusable)).rejects.toThrow(message);
  });
});

test('the resistant fit unmasks a clump of bad leverage rows, and the other fit points to it', async () => {
  const [highest, resistant] = [await fit(masked(), { k: '1' }), await fit(masked(), { k: '1', resistant: 'true' })];
  expect(highest.notes).toMatch(/Masking is possible.*--resistant/);
  expect(resistant.report.rows.slice(59).map(({ label }) => label)).toEqual([
    'typical',
    ...Array(10).fill('bad leverage'),
    ...Array(3).fill('good leverage'),
  ]);
  expect(resistant.shown.logLikelihood).toBeLessThan(highest.shown.logLikelihood!);
});

describe('on a table that is searched by samples', () => {
  test('a group of 1 row in 1,000 is found, and a gross error is flagged', async () => {
    const groups = [
      line({ weight: 0.699 }),
      line({ weight: 0.3, mean: 6, slope: -1 }),
      line({ weight: 0.001, mean: 3, spread: 0.3, intercept: 9, slope: 0, noise: 0.3 }),
    ];
    const { shown, report } = await fit(withRows(draw(groups, 30_000, 1), '0,-9999'), { k: '1-4' });
    expect([shown.k, shown.status]).toEqual([3, 'converged']);
    expect(shown.groups[2].covariates.mean).toEqual(near([3], 0.2));
    expect(report.rows.at(-1)!.label).toBe('outlier');
  });

  test('models that cannot win are stopped, and the chosen ones are converged', async () => {
    const { report, model } = await fit(
      draw(
        TWO_LINES.map((group) => ({ ...group, blocks: group.blocks.map((block) => ({ ...block, ...NOISY })) })),
        20_000,
        1,
      ),
    );
    expect([report.best, report.shown].map((index) => report.models[index].status)).toEqual(['converged', 'converged']);
    expect(model('contaminated', 5)).toMatchObject({
      status: 'stopped',
      reason: expect.stringMatching(/too far behind/),
    });
  });
});
