// The runs are scripted, so that only the rules of the halving are tested.
import { expect, test, vi } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { successiveHalving } from '../../../src/model/search/halving';
import { startAt, type Solution } from '../../../src/model/search/solution';
import { STOPPING } from '../fitted';

const shortRuns = vi.hoisted((): number[] => []);

vi.mock('../../../src/model/search/ecm', () => ({
  runEcm: (_data: unknown, solution: Solution, _stopping: unknown, passes = Infinity): Solution => {
    const [early, final, isDegenerate] = solution.parameters;
    if (passes < Infinity) return (shortRuns.push(passes), { ...solution, logLikelihood: early });
    return { ...solution, logLikelihood: final, converged: true, degeneracy: isDegenerate ? 'small group' : undefined };
  },
}));

/** Each start is its log-likelihood after a short run, the one at its end, and 1 if that end is degenerate. */
const ends = (starts: number[][]) =>
  successiveHalving(
    undefined as never,
    starts.map((start) => startAt(undefined as never, { next: Float64Array.from(start) })),
    { ...STOPPING, passes: 5, finalists: 2 },
  ).map(({ logLikelihood, degeneracy }) => degeneracy ?? logLikelihood);

test('each round has the best third of the last, and is twice as long', () => {
  shortRuns.length = 0;
  expect(ends(tabulate(27, (start) => [start, start, 0]))).toEqual([26, 25]);
  expect([5, 10, 20].map((passes) => shortRuns.filter((each) => each === passes).length)).toEqual([27, 9, 3]);
});

test('a slow starter can win among the finalists', () => {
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
