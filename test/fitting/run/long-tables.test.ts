import { expect, test } from 'vitest';
import { LONG_TABLES } from '../../bench/long-tables';
import { fit } from '../../support/fit';
import { BARE } from '../../support/tables';

test('on a long skewed table, seeds whose samples disagree come to one maximum', async () => {
  const table = { csv: LONG_TABLES['a product'](), request: { ...BARE, options: {} } };
  const [one, other] = [
    await fit(table, { families: 'gaussian', seed: '1' }),
    await fit(table, { families: 'gaussian', seed: '2' }),
  ];
  expect([other.shown.k, other.shown.bic]).toEqual([one.shown.k, expect.closeTo(one.shown.bic!, 0)]);
});

test('a rare group inside a large one is found', async () => {
  const table = { csv: LONG_TABLES['a rare group inside a large one'](), request: { ...BARE, options: {} } };
  const { shown } = await fit(table, { families: 'gaussian', k: '1-3', seed: '3' });
  const [, rare] = shown.groups;
  expect([shown.k, Math.abs(rare.weight - 0.02) < 0.007]).toEqual([2, true]);
  expect(rare.responses.coefficients[1][0]).toBeCloseTo(-1, 0);
});
