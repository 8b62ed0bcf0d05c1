// Responses that are counts, or yes and no.
import { expect, test } from 'vitest';
import { sum } from '../../../src/common/arrays';
import { check, fit, scored } from '../../support/fit';
import { poisson, policies, tableOf, type Draws } from '../../support/tables';

const PLAIN = { k: '1', families: 'gaussian', covariates: 'fixed' };
const CLAIMS = { covariates: ['age'], responses: ['claims'], offset: 'years', options: {} };
const LAPSES = { covariates: ['age'], responses: ['lapsed'], options: {} };

const doses = (count: (dose: number, row: number, draws: Draws) => unknown, seed = 1) =>
  tableOf(
    'dose,events',
    500,
    (row, draws) => {
      const dose = 5 + 1.6 * draws.normal();
      return [dose.toFixed(2), count(dose, row, draws)];
    },
    seed,
  );

// From R 4.2: glm(claims ~ age + offset(log(years)), poisson), MASS::glm.nb of the same, and glm(factor(lapsed) ~ age, binomial).
test.each([
  ['poisson', CLAIMS, -885.484467, [1.81765719, -0.0370350896], [0.136843657, 0.00321080902], undefined],
  ['negative-binomial', CLAIMS, -783.019851, [1.85011545, -0.0374384298], [0.234371206, 0.00523538345], 1.75845684],
  ['binomial', LAPSES, -216.125573, [4.71053162, -0.119655665], [0.639286177, 0.0146058583], undefined],
])("one %s line is R's", async (yDistribution, request, logLikelihood, coefficients, errors, theta) => {
  const { shown, report } = await fit({ csv: policies(), request }, { ...PLAIN, yDistribution });
  const { responses } = shown.groups[0];
  const near = (values: number[]) =>
    values.map((value) => [expect.closeTo(value, 3 - Math.floor(Math.log10(Math.abs(value))))]);
  expect(shown.logLikelihood).toBeCloseTo(logLikelihood, 3);
  expect(responses).toMatchObject({
    distribution: yDistribution,
    coefficients: near(coefficients),
    standardErrors: near(errors),
  });
  expect([responses.theta, shown.parameterCount, report.formatVersion]).toEqual([
    theta && expect.closeTo(theta, 2),
    theta ? 3 : 2,
    5,
  ]);
});

test('with no wild counts, the contaminated line is the plain one', async () => {
  const { slopes } = await fit({ csv: policies(), request: CLAIMS }, { k: '1', yDistribution: 'negative-binomial' });
  expect(slopes[0]).toBeCloseTo(-0.03744, 4);
});

test('wild counts are outliers that leave the line alone, and all four labels stay', async () => {
  const { csv, request } = doses((dose, _, draws) => poisson(Math.exp(0.5 + 0.25 * dose), draws));
  const options = { k: '1', yDistribution: 'poisson' };
  const [clean, spoilt] = [
    await fit({ csv, request }, options),
    await fit({ csv: `${csv}5,90\n4,140\n-6,0\n-7,70\n`, request }, options),
  ];
  expect(spoilt.report.rows.slice(500).map(({ label }) => label)).toEqual([
    'outlier',
    'outlier',
    'good leverage',
    'bad leverage',
  ]);
  expect([spoilt.flagged.length, spoilt.slopes[0]]).toEqual([4, expect.closeTo(clean.slopes[0], 2)]);
});

test.each<[string, Parameters<typeof doses>[0], string, number]>([
  ['small counts', (dose, _, draws) => poisson(Math.exp(0.25 * dose - 1), draws), 'poisson', 1],
  [
    'spread counts',
    (dose, _, draws) => poisson(-Math.log(draws.uniform()) * Math.exp(0.25 * dose), draws),
    'negative-binomial',
    1,
  ],
  [
    'two lines',
    (dose, row, draws) => poisson(Math.exp(row % 2 ? 0.1 * dose : 2 + 0.2 * dose), draws),
    'negative-binomial',
    2,
  ],
  [
    'two words',
    (dose, _, { uniform }) => (uniform() < 1 / (1 + Math.exp(3 - 0.6 * dose)) ? 'Yes' : 'no'),
    'binomial',
    1,
  ],
  ['large counts', (dose, _, draws) => poisson(200 + 20 * dose, draws), 'gaussian', 1],
])('a bare check takes %s as the response', async (_, count, distribution, k) => {
  const { report, shown } = await check(doses(count).csv);
  expect([report.responses, shown.groups[0].responses.distribution, shown.k]).toEqual([['events'], distribution, k]);
  if (distribution !== 'gaussian')
    expect(report.verdict).toMatch(distribution === 'binomial' ? /odds ratio of 1\.\d+ per dose/ : /rate ratio/);
});

test("a difference that is left out stays out beside a count, and a match's score is no subject", async () => {
  const { csv } = tableOf('crowd,result,home,away,margin', 2000, (_, draws) => {
    const [home, away] = [poisson(4, draws), poisson(3, draws)];
    return [(20 + 4 * draws.normal()).toFixed(1), `${home} to ${away}`, home, away, home - away];
  });
  const { report, shown } = await check(csv);
  expect([report.subjectColumn, shown.k]).toEqual([undefined, 1]);
  expect([...report.covariates, ...report.responses]).not.toContain('margin');
});

test('a rating is no count', async () => {
  const { csv } = doses((dose, _, { normal }) => Math.min(5, Math.max(1, Math.round(dose / 1.5 + normal() / 2))));
  expect((await check(csv, { k: '1' }, { responses: ['events'] })).shown.distribution).toBeUndefined();
});

test('groups of a lone yes or no are not sought, unless subjects part them', async () => {
  const table = tableOf('person,dose,cured', 1800, (row, { normal, uniform }) => {
    const [person, dose] = [row % 60, normal()];
    return [`P${person}`, dose.toFixed(2), Number(uniform() < 1 / (1 + Math.exp((person % 2 ? 2 : -2) * dose)))];
  });
  const [request, options] = [
    { covariates: ['dose'], responses: ['cured'] },
    { covariates: 'fixed', yDistribution: 'binomial' },
  ];
  expect((await fit(table, options, request)).notes).toContain('cannot tell one line from another. So k is 1.');
  expect((await check(table.csv)).shown.groups.map(({ subjects }) => subjects)).toEqual([30, 30]);
});

test('a saved fit gives the same labels, and a mean with a range that holds new counts', async () => {
  const { json, report } = await fit(
    { csv: policies(), request: CLAIMS },
    { k: '1', yDistribution: 'negative-binomial' },
  );
  expect((await scored(json, policies())).rows.map(({ label }) => label)).toEqual(
    report.rows.map(({ label }) => label),
  );
  const fresh = policies(2000, 2);
  const truth = fresh
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[3]));
  const { rows } = await scored(json, fresh.replace(/,\d+$/gm, ','));
  expect(sum(rows.map(({ expected }) => expected![0])) / sum(truth)).toBeCloseTo(1, 0.7);
  expect(
    rows.filter(({ low, high }, row) => truth[row] >= low![0] && truth[row] <= high![0]).length / 2000,
  ).toBeGreaterThan(0.95);
});

test('a saved fit of two words gives a probability, and reads the words in any case', async () => {
  const { json } = await check(policies(), {}, LAPSES);
  const { rows } = await scored(json, 'age,lapsed\n39.367,\n30,YES\n');
  expect(rows).toMatchObject([
    { expected: [expect.closeTo(0.5, 2)], low: [0], high: [1] },
    { label: 'typical', outlierProbability: 0 },
  ]);
});

test.each<[Parameters<typeof doses>[0], object, RegExp]>([
  [
    (dose) => Number(dose > 5.005),
    { yDistribution: 'binomial' },
    /separate the two values of "events" perfectly.* Leave out/,
  ],
  [
    (_, row) => (row === 7 ? -1 : row % 4),
    { yDistribution: 'poisson' },
    /^On line 9, "events" is −1, .* Correct the cell/,
  ],
  [(_, row) => (row === 7 ? 2.5 : row % 4), { yDistribution: 'poisson' }, /^On line 9, "events" is 2\.5, .*--offset/],
  [(_, row) => row % 4, { yDistribution: 'binomial' }, /is 2, and a binomial response is 0 or 1/],
  [(_, row) => row % 4, { yDistribution: 'poisson', families: 't' }, /has no t family\. Choose gaussian/],
  [(_, row) => row % 4, { yDistribution: 'poisson', transform: 'events=log' }, /takes no transform/],
  [(_, row) => row % 2, { yDistribution: 'binomial', covariates: 'fixed', k: '2' }, /Add --subject/],
])('what cannot be fitted is refused with a remedy: %#', async (count, options, message) => {
  await expect(fit(doses(count), options)).rejects.toThrow(message);
});

test('an offset needs a count, and a row with no exposure is left out', async () => {
  const csv = `${policies()}40,0,no,0\n`;
  await expect(fit({ csv, request: CLAIMS })).rejects.toThrow(/Add --y-distribution poisson/);
  const { report } = await fit({ csv, request: CLAIMS }, { ...PLAIN, yDistribution: 'poisson' });
  expect(report.skipped).toMatchObject([{ line: 402, reason: expect.stringContaining('has to be above 0') }]);
});
