import { expect, test } from 'vitest';
import { sidesOf } from '../../../src/fitting/request/sides';
import { criteriaOf } from '../../../src/model/mixture/criteria';
import { fewestGroupRows } from '../../../src/model/mixture/specification';
import type { Structure } from '../../../src/model/mixture/structures';

test('the criteria charge ln n, ln n and the overlap, and 2 for each parameter', () => {
  const bic = -20 - 3 * Math.log(4);
  expect(criteriaOf(-10, 3, Float32Array.of(1, 1, 0.5, 0.25))).toEqual({
    bic,
    icl: expect.closeTo(bic + 2 * Math.log(0.125)),
    aic: -26,
  });
});

test('a group needs twice the rows that determine it', () => {
  const rows = (structure: Structure) =>
    fewestGroupRows(
      sidesOf({ covariates: 3, terms: 0, responses: 2 }, { covariates: structure, responses: structure }),
    );
  expect([rows('VVV'), rows('VVI'), rows('EEE')]).toEqual([12, 10, 8]);
});
