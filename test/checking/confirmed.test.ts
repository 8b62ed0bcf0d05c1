import { expect, test } from 'vitest';
import { keyOf } from '../../src/checking/findings';
import { confirmationsOf, confirmedBy } from '../../src/checking/confirmed';
import { check } from '../support/fit';
import { people } from '../support/tables';

test('a value that was called correct when only the picked columns were checked stays so', async () => {
  const csv = people({ 3: '406' }).replace(/^[^,]*,/gm, '');
  const picked = { responses: ['shoe'], covariates: ['weight'] };
  const [before, now] = [
    await check(csv, { k: '1' }, picked),
    await check(csv, { k: '1' }, { ...picked, checkAll: true }),
  ];
  const [[{ key }], [finding]] = [before, now].map(({ analysis }) => analysis.check.findings);
  expect([key, finding.key === key]).toEqual([keyOf('shoe', 406, 66.1), false]);
  expect(confirmedBy([key, finding.key, '9:other'], [finding], now.analysis.table)).toEqual([[finding], [finding], []]);
});

test('a confirmation holds no cell of its row', async () => {
  const { findings } = (await check(people({ 1: '1684' }), { k: '1' })).analysis.check;
  expect(confirmationsOf(findings, findings)).toEqual([expect.not.stringMatching(/P60x|1684/)]);
});
