import { expect, test } from 'vitest';
import { grossErrors, isDisturbed } from '../../../src/fitting/run/exclusions';
import type { Dataset } from '../../../src/model/data/dataset';
import type { RowResults } from '../../../src/model/labels/labels';

const results = (labels: number[], distances: number[]) =>
  ({ labels: Uint8Array.from(labels), residualDistance: Float32Array.from(distances) }) as RowResults;
const WITHOUT = results([0, 0, 1], [1, 0.5, 9]);

test.each([
  ['a changed label', results([0, 1, 1], [1, 0.5, 9]), true],
  ['a line that moves by 0.04 standard deviations', results([0, 0, 1], [1.04, 0.46, 9]), true],
  ['a line that moves by 0.02 standard deviations', results([0, 0, 1], [1.02, 0.48, 9]), false],
  ["a change in an outlier's distance", results([0, 0, 1], [1, 0.5, 90]), false],
])('whether gross errors disturb a fit: %s', (_, withErrors, disturbed) => {
  expect(isDisturbed(withErrors, WITHOUT)).toBe(disturbed);
});

test('gross rows are errors unless they are typical of a group that is mostly theirs', () => {
  const data = { grossRows: [0, 1, 2, 3] } as unknown as Dataset;
  const labelling = { groups: Int8Array.of(1, 1, 1, 0, 0, 0), labels: Uint8Array.of(0, 0, 1, 0, 0, 0) };
  expect(grossErrors(data, labelling)).toEqual([2, 3]);
});
