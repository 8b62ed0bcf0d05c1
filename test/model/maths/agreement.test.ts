import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../../src/common/arrays';
import { adjustedRandIndex, misclassified } from '../../../src/model/maths/agreement';

function mostMatched(counts: number[][], taken: number[] = []): number {
  if (counts.length === 0) return 0;
  const [row, ...rest] = counts;
  return Math.max(
    mostMatched(rest, taken),
    ...row.map((count, column) => (taken.includes(column) ? 0 : count + mostMatched(rest, [...taken, column]))),
  );
}

test('the matching of groups is as good as the best of all matchings', () => {
  const tables = fc
    .integer({ min: 1, max: 5 })
    .chain((width) =>
      fc.array(fc.array(fc.nat(30), { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }),
    );
  fc.assert(
    fc.property(tables, (counts) => {
      expect(misclassified(counts)).toBe(sum(counts.flat()) - mostMatched(counts));
    }),
  );
});

test("the adjusted Rand index is mclust's", () => {
  // adjustedRandIndex(rep(c(1, 1, 2, 2, 2), c(20, 3, 4, 11, 9)), rep(c(1, 2, 1, 2, 3), c(20, 3, 4, 11, 9)))
  expect(
    adjustedRandIndex([
      [20, 3, 0],
      [4, 11, 9],
    ]),
  ).toBeCloseTo(0.345206997546, 9);
  expect(
    adjustedRandIndex([
      [0, 7],
      [5, 0],
    ]),
  ).toBe(1);
});
