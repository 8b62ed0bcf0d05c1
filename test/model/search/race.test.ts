// The climbs are scripted, so that only the rules of the race are tested.
import { expect, test, vi } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import type { Solution } from '../../../src/model/search/ecm';
import { race } from '../../../src/model/search/race';
import { STOPPING } from '../fitted';

vi.mock('../../../src/model/search/ecm', async (original) => ({
  ...(await original<object>()),
  runEcm: (_likelihood: unknown, fit: Solution, _stopping: unknown, passes = Infinity): Solution => {
    const [early, final, isDegenerate] = fit.parameters;
    if (passes < Infinity) return { ...fit, logLikelihood: early };
    return { ...fit, logLikelihood: final, converged: true, degeneracy: isDegenerate ? 'small group' : undefined };
  },
}));

/** Each start is its log-likelihood after a short run, the one at its end, and 1 if that end is degenerate. */
const ends = (starts: number[][]) =>
  race(
    undefined as never,
    starts.map((start) => ({ next: Float64Array.from(start) })),
    STOPPING,
  ).finished.map(({ logLikelihood, degeneracy }) => degeneracy ?? logLikelihood);

test('only the best eighth of the starts is finished', () => {
  expect(ends(tabulate(24, (start) => [start, start, 0]))).toEqual([23, 22, 21]);
});

test('even a small race has two finalists, so a slow starter can win', () => {
  expect(
    ends([
      [3, 5, 0],
      [2, 9, 0],
      [1, 20, 0],
    ]),
  ).toEqual([9, 5]);
});

test('a leader that ends degenerate makes room for the next best start, and ranks last', () => {
  const starts = tabulate(16, (start) => [start, start, Number(start >= 13)]);
  expect(ends(starts)).toEqual([12, 11, 'small group', 'small group', 'small group']);
});
