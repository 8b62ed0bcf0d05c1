import * as v from 'valibot';
import { expect, test } from 'vitest';
import { SERIES_RULE } from '../../../src/checking/rules/series';
import { learnTail, scoreOf, sizeFor } from '../../../src/checking/rules/tail';
import { LEAST_LISTED } from '../../../src/checking/scores';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';

const uniform = seededRandom(1);
const draw = (size: () => number) => Float64Array.from({ length: 2000 }, () => Math.abs(size()));
const [light, heavy] = [draw(() => randomNormal(uniform)), draw(() => randomNormal(uniform) / Math.sqrt(uniform()))];

test('a size that is a mistake under a light tail is none under a heavy one', () => {
  expect(scoreOf(learnTail(light, 2000), 12, 1)).toBeGreaterThan(LEAST_LISTED + 3);
  expect(scoreOf(learnTail(heavy, 2000), 12, 1)).toBeLessThan(LEAST_LISTED);
});

test('a few sizes that lie apart do not vouch for each other', () => {
  const [alone, beside] = [light, Float64Array.of(...light, 30, 31, 32, 33)].map((sizes) =>
    scoreOf(learnTail(sizes, sizes.length), 30, 1),
  );
  expect(beside).toBeCloseTo(alone, 0);
});

test('the size for a score has that score', () => {
  const tail = learnTail(light, 2000);
  expect(scoreOf(tail, sizeFor(tail, 7), 1)).toBeCloseTo(7, 8);
});

test('a rule of an older report gives a spike of its reach its score', () => {
  const { tail } = v.parse(SERIES_RULE, { reference: 'level', isLog: false, step: 0.4, reach: 9, score: 8 });
  expect(scoreOf(tail, 9.0001, 1)).toBeCloseTo(8, 2);
});
