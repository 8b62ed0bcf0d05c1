import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { pureNoise, shortTables } from '../../study/chance';
import { fit } from '../../support/fit';
import { tableOf } from '../../support/tables';

const noise = (outlier = 0) =>
  tableOf(tabulate(13, (column) => `v${column}`).join(), 60, (row, { normal }) =>
    tabulate(13, (column) =>
      (normal() * (row === 0 && column === 12 && outlier ? 0 : 1) + (row === 0 && column === 12 ? outlier : 0)).toFixed(
        3,
      ),
    ),
  );

test('on noise, the contaminated fit has the line and the standard errors of the Gaussian one', async () => {
  const { model, flagged } = await fit(noise(), { k: '1' });
  const [gaussian, contaminated] = ['gaussian', 'contaminated'].map((family) => model(family, 1).groups[0].responses);
  expect(flagged).toEqual([]);
  for (const field of ['coefficients', 'standardErrors'] as const)
    expect(contaminated[field]!.flat()).toEqual(gaussian[field]!.flat().map((value) => expect.closeTo(value, 4)));
});

test('the highest maximum keeps the spurious core, and says so', async () => {
  const [sound, highest] = [await fit(noise(), { k: '1' }), await fit(noise(), { k: '1', highestMaximum: 'true' })];
  expect(highest.shown.groups[0].responses.alpha).toBeLessThan(0.6);
  expect(highest.shown.logLikelihood).toBeGreaterThan(sound.shown.logLikelihood! + 1);
  expect(highest.flagged.length).toBeLessThanOrEqual(2);
  expect(highest.notes).toMatch(/line up by chance/);
});

test('a real outlier stays flagged when a spurious core is taken out, and no typical row is far from the line', async () => {
  const { analysis, flagged, shown } = await fit(noise(6), { k: '1' });
  expect(flagged).toEqual([2]);
  expect(shown.groups[0].responses.alpha).toBeGreaterThan(0.9);
  expect(Math.max(...analysis.rows.residualDistance.slice(1))).toBeLessThan(4);
});

test('few slopes of pure noise are significant', async () => {
  expect((await pureNoise(60, 8, 12)).significant).toBeLessThan(0.12);
});

test('short clean tables get one group', async () => {
  expect(await shortTables(20)).toBeGreaterThanOrEqual(0.95);
});

test('real outliers do not excuse a spurious core beside them', async () => {
  const table = tableOf(
    tabulate(21, (column) => `v${column}`).join(),
    100,
    (row, { normal }) => tabulate(21, (column) => (column === 20 && row < 8 ? (-1) ** row * 8 : normal()).toFixed(3)),
    4,
  );
  const [sound, highest] = await Promise.all(
    ['false', 'true'].map((highestMaximum) => fit(table, { k: '1', starts: '200', highestMaximum })),
  );
  expect(highest.flagged.length).toBeGreaterThan(30);
  expect(sound.flagged).toEqual(tabulate(8, (row) => row + 2));
});
