import { expect, test } from 'vitest';
import { keyOf } from '../../../src/checking/findings';
import { isConfirmed } from '../../../src/editor/state/confirmation';
import { check } from '../../support/fit';
import { people } from '../../support/tables';

test('a value that was called correct when only the picked columns were checked stays so', async () => {
  const csv = people({ 3: '406' }).replace(/^[^,]*,/gm, '');
  const picked = { responses: ['shoe'], covariates: ['weight'] };
  const [before, now] = [
    await check(csv, { k: '1' }, picked),
    await check(csv, { k: '1' }, { ...picked, checkAll: true }),
  ];
  const [[{ key }], [finding]] = [before, now].map(({ analysis }) => analysis.check.findings);
  expect([key, finding.key === key]).toEqual([keyOf('shoe', 406, 66.1), false]);
  expect([[key], []].map((keys) => isConfirmed(finding, now.analysis, new Set(keys)))).toEqual([true, false]);
});
