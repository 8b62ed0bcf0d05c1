import { expect, test } from 'vitest';
import type { JointModel } from '../../../src/checking/cells/components';
import { LEAST_JUDGED_SCORE, quickLook } from '../../../src/checking/cells/quick-look';
import { datasetOf } from '../../model/fitted';

/** One column, with a variance of 1 in every group. */
const modelOf = (...groups: { weight: number; mean: number }[]): JointModel => ({
  modelled: [0],
  fixed: [],
  groups: groups.map(({ weight, mean }, index) => ({
    index,
    weight,
    means: Float64Array.of(mean),
    slopes: [[]],
    precisions: [Float64Array.of(1)],
    components: [{ logWeight: Math.log(weight), rates: [1] }],
  })),
});
const simplest = modelOf({ weight: 1, mean: 0 });
const best = modelOf({ weight: 0.6, mean: 0 }, { weight: 0.39, mean: 20 }, { weight: 0.01, mean: 40 });
const look = (rows: number) =>
  quickLook(best, simplest, datasetOf([[1], [2], [4], [20], [40]]), { rows, sharedTerms: 0 });

test('a long table passes small misses and the rows of large groups, but not those of a small group', () => {
  expect(look(100_000).doubtful).toEqual([2, 4]);
});

test('only a long table has a screen, and no small group is in it', () => {
  expect(look(100_000).screen?.groups.map(({ index }) => index)).toEqual([0, 1]);
  expect(look(100).screen).toBeUndefined();
});

test('a short table passes only the rows that suit both models well', () => {
  expect(look(100).doubtful).toEqual([1, 2, 3, 4]);
});

test('the rows that pass are ranked by their misses, behind every row that is judged', () => {
  const [one, two, , none] = look(100_000).scores;
  expect([one - none, two - none]).toEqual([1, 2]);
  expect(two).toBeLessThan(LEAST_JUDGED_SCORE);
});
