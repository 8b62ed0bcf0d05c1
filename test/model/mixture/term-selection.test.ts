import { expect, test } from 'vitest';
import { sum } from '../../../src/common/arrays';
import { selectForward } from '../../../src/model/mixture/term-selection';

test('terms are selected by their gain, until none has any', () => {
  expect(selectForward([1, -2, 5, 3], sum)).toEqual([5, 3, 1]);
  expect(selectForward([1, -2, 5, 3], sum, { most: 1 })).toEqual([5]);
  expect(selectForward([-4, -2], sum, { least: 1 })).toEqual([-2]);
});

test('a term that only repeats a selected one is left out', () => {
  const covered = (sets: readonly string[]) => new Set(sets.join('')).size - sets.length / 2;
  expect(selectForward(['abc', 'abcd', 'e'], covered)).toEqual(['abcd', 'e']);
});

test('a term that gains only beside another is selected after it', () => {
  const scoreOf = (terms: readonly string[]) => ({ '': 0, a: 2, b: -1, ab: 3 })[terms.join('')] ?? NaN;
  expect(selectForward(['b', 'a'], scoreOf)).toEqual(['a', 'b']);
});
