import { expect, test } from 'vitest';
import { Likelihood } from '../../../src/model/kernel/likelihood';
import { decode, encode } from '../../../src/model/mixture/parameters';
import { withRefittedTails } from '../../../src/model/search/tail-step';
import { line } from '../../support/scenarios';
import { fitted, rowsOf } from '../fitted';

const MILD = [line({ contamination: { typicalShare: 0.9, inflation: 3 } })];
const { specification, likelihood, fit, groups } = fitted(rowsOf(MILD, 20_000), MILD);

const withTails = (typicalShare: number, inflation: number) =>
  encode(
    specification,
    groups.map((group) => ({ ...group, blocks: group.blocks.map((block) => ({ ...block, typicalShare, inflation })) })),
  );
const shortfall = (parameters: Float64Array) => fit.logLikelihood - likelihood.step(parameters).logLikelihood;

test('one refit of the tails reaches a maximum that fifty plain steps do not', () => {
  let stepped = withTails(0.6, 1.5);
  const refitted = withRefittedTails(likelihood, stepped);
  for (let step = 0; step < 50; step++) stepped = likelihood.step(stepped).next!;
  expect(Math.abs(shortfall(refitted))).toBeLessThan(0.01);
  expect(shortfall(stepped)).toBeGreaterThan(1);
});

test("a refitted tail keeps to its block's bounds", () => {
  const restrained = new Likelihood(
    { ...likelihood.specification, restraints: [{ leastShares: [0.99, 1], heldSlopes: [] }] },
    likelihood.data,
  );
  const [{ blocks }] = decode(specification, withRefittedTails(restrained, withTails(0.995, 5)));
  expect(blocks.map(({ typicalShare }) => typicalShare)).toEqual([expect.closeTo(0.99, 9), expect.closeTo(1, 9)]);
  expect(blocks[1].inflation).toBe(1);
});
