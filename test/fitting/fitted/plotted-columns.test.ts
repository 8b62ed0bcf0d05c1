import { expect, test } from 'vitest';
import { check } from '../../support/fit';
import { tableOf } from '../../support/tables';

test('the plot does not open on a covariate in which a group is constant', async () => {
  const { csv } = tableOf('ratio,rooms,price', 400, (row, { normal }) => {
    const [isCity, rooms] = [row % 3 === 0, 6 + normal()];
    const ratio = isCity ? 30 : 18 + 2 * normal();
    return [ratio, rooms, (isCity ? 28 + rooms : 40 - ratio + 2 * rooms) + 3 * normal()].map((value) =>
      value.toFixed(2),
    );
  });
  const { report } = await check(csv, { k: '2' }, { responses: ['price'], covariates: ['ratio', 'rooms'] });
  expect(report.covariates[report.models[report.shown].plotted!.x]).toBe('rooms');
});
