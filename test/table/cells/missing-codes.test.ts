import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { guessMissingCodes } from '../../../src/table/cells/missing-codes';

const times = (count: number, value: number) => tabulate(count, () => value);
const AGES = tabulate(200, (row) => 18 + (row % 48));
const ANSWERS = tabulate(100, (row) => 1 + (row % 5));

test.each([
  ['a customary code', [...AGES, ...times(9, 99)], [99]],
  ['several codes, at both ends', [...AGES, ...times(3, 999), ...times(3, 998), ...times(2, -9999)], [-9999, 998, 999]],
  ['a code in most rows', [...AGES, ...times(500, -999)], [-999]],
  ['a code beside a lone gross error', [...AGES, ...times(20, 99), 1e6], [99]],
  ['a code on a short scale', [...ANSWERS, ...times(5, 9)], [9]],
  ['any value that repeats very far out', [...AGES, ...times(4, 9.97e36)], [9.97e36]],
  ['a lone gross error', [...AGES, -9999], []],
  ['zeros', [...AGES.map((age) => age + 5000), ...times(30, 0)], []],
  ['a limit', [...tabulate(200, (row) => 50 + (row % 49)), ...times(60, 99)], []],
  ['the last point of a scale', tabulate(90, (row) => 1 + (row % 9)), []],
  ['a sign', tabulate(90, (row) => (row % 3) - 1), []],
  ['doses', tabulate(80, (row) => [0, 1, 10, 1000][row % 4]), []],
  ['a distant level', [...tabulate(80, (row) => 1 + (row % 8)), ...times(30, 24)], []],
  ['a distant group', [...AGES, ...tabulate(30, (row) => 5000 + (row % 3))], []],
])('%s', (_name, values, codes) => {
  expect(guessMissingCodes(Float64Array.from([NaN, ...values]))).toEqual(codes);
});
