// One distribution of the covariates for all groups.
import { expect, test } from 'vitest';
import { fit, scored } from '../../support/fit';
import { tableOf } from '../../support/tables';

const crossing = (hasGaps = false) =>
  tableOf('a,b,y', 300, (row, { normal, uniform }) => {
    const [a, b] = [row % 50 === 0 ? 30 * normal() : 3 * normal(), normal()];
    const y = (uniform() < 0.6 ? 2 * a : 1 - a) + b + 0.4 * normal();
    return [a.toFixed(3), hasGaps && row % 7 === 0 ? '' : b.toFixed(3), y.toFixed(3)];
  });

test.each(['gaussian', 'contaminated', 't'])(
  'the %s likelihood is that of the regressions times that of the covariates',
  async (families) => {
    const [table, options] = [crossing(), { families, highestMaximum: 'true' }];
    const shared = await fit(table, { ...options, k: '2', covariates: 'shared' });
    const lines = await fit(table, { ...options, k: '2', covariates: 'fixed' });
    const alone = await fit(table, { ...options, k: '1' }, { responses: [] });
    expect(shared.shown.logLikelihood).toBeCloseTo(lines.shown.logLikelihood! + alone.shown.logLikelihood!, 2);
    expect(shared.shown.parameterCount).toBe(lines.shown.parameterCount + alone.shown.parameterCount);
    expect(shared.shown.groups.map(({ responses }) => responses.standardErrors![1][0])).toEqual(
      lines.shown.groups.map(({ responses }) => expect.closeTo(responses.standardErrors![1][0], 4)),
    );
  },
);

test('with gaps too the groups have one block, leverage is found, and a saved fit gives the same rows', async () => {
  const table = crossing(true);
  const { shown, report, json } = await fit(table, { k: '2', covariates: 'shared', missing: 'use' });
  const [one, other] = shown.groups.map(({ covariates: { mean, covariance, alpha, eta } }) => [
    mean,
    covariance,
    alpha,
    eta,
  ]);
  expect(one).toEqual(other);
  expect(shown.labelCounts!['good leverage']).toBeGreaterThan(2);
  const labelsOf = (rows: readonly { group: number; label: string }[]) =>
    rows.map(({ group, label }) => [group, label]);
  expect(labelsOf((await scored(json, table.csv)).rows)).toEqual(labelsOf(report.rows));
});

test('without a response nothing would tell the groups apart', async () => {
  await expect(fit(crossing(), { covariates: 'shared' }, { responses: [] })).rejects.toThrow(/Choose a response/);
});
