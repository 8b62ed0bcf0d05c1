import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDate } from '../../../src/table/cells/dates';
import { readNumber } from '../../../src/table/cells/numbers';
import { readPlainNumber } from '../../../src/table/cells/plain-number';
import { CLEAN, read } from '../read';

test.each([
  ['12.5%', 12.5],
  ['-$1,234.50', -1234.5],
  ['$-3', -3],
  ['(1,200)', -1200],
  ['12.5-', -12.5],
  ['.5', 0.5],
  ['5.', 5],
  ['1e-3', 0.001],
  ['1.5D+02', 150],
  ['12,34,567', 1234567],
  ['="007"', 7],
  ['EUR 12', 12],
  ['１２.５', 12.5],
  ['9.97e36', 9.97e36],
])('%s is %s', (cell, value) => {
  expect(readNumber(cell, 'point')).toBe(value);
});

test.each([
  '',
  ' ',
  '-',
  '.',
  '12abc',
  'about 3',
  '0x10',
  '1_000',
  'Infinity',
  '1e999',
  '1,2',
  '1,23,4',
  '1.2.3',
  '--3',
  '3-4',
  '<5',
  '10²',
  'TRUE',
  '12:30',
  '1 2',
])('%j is not a number', (cell) => {
  expect(readNumber(cell, 'point')).toBeNaN();
});

test('the quick reader gives exactly what Number gives, or declines', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?[0-9]{1,10}(\.[0-9]{0,10})?$/), (cell) => {
      expect([NaN, Number(cell)]).toContainEqual(readPlainNumber(cell));
    }),
    { numRuns: 2000 },
  );
});

test('ISO dates count days, whatever the zone of the machine', () => {
  const dayFirst = (cell: string) => readDate(cell, 'day first');
  expect(
    ['1970-01-02', '1970-01-02T12:00', '1970-01-02 06:00:00+06:00', '1970-01-01T18:00-0600'].map(dayFirst),
  ).toEqual([1, 1.5, 1, 1]);
  expect(['2023-02-29', '2024-13-01', '01/02/24'].map(dayFirst)).toEqual([NaN, NaN, NaN]);
  const { values, notes } = read('day,y\n1970-01-11,1\n1970-02-01,2\n', ['day']);
  expect(values).toEqual([[10, 31]]);
  expect(notes).toMatch(/days since 1970/);
});

test('one cell at the end of the file settles a column', () => {
  const { values, notes } = read(`x\ty\n${'1,234\t1\n'.repeat(3000)}1,5\t2\n`, ['x']);
  expect(values[0][0]).toBe(1.234);
  expect(notes).not.toMatch(/ambiguous/);
});

test.each([
  ['x\ty\n1,234\t1\n2,345\t2\n', 1234],
  ['x;y\n1,234;1\n2,345;2\n', 1.234],
  ['x;y\n1.234;1,5\n2.345;2,5\n', 1234],
  ['x;y\n1.234;1\n2.345;2\n', 1.234],
])('%j has nothing in its column to settle it, and gets a note', (text, first) => {
  const { values, notes } = read(text, ['x']);
  expect(values[0][0]).toBe(first);
  expect(notes).toContain(`is ambiguous. It was read as ${first};`);
});

test('a chosen decimal mark overrides the guess', () => {
  expect(read('x\ty\n1,234\t1\n2,345\t2\n', ['x'], { decimal: 'comma' })).toMatchObject({
    values: [[1.234, 2.345]],
    notes: expect.not.stringMatching(/ambiguous/),
  });
});

test('a row with a bad cell is left out, with its line and the reason', () => {
  const { lines, skipped } = read(
    `${CLEAN.replace('p1,2061.6', 'p1,')}q1,NA,1\nq2,#DIV/0!,1\nq3,5,12abc\nq4,"1,5",1\nq5,7\nq6,1,061.6,3.5\n#q7,1,2\n`,
  );
  expect(lines).toEqual([3, 4, 5, 6, 7, 8, 9]);
  expect(skipped).toEqual([
    { line: 2, reason: '"dose" is missing.' },
    { line: 10, reason: '"dose" is missing.' },
    { line: 11, reason: '"dose" is missing.' },
    { line: 12, reason: '"gain" is "12abc", which is not a number.' },
    { line: 13, reason: '"dose" is not a number with a decimal point, like the rest of the column.' },
    { line: 14, reason: '"gain" is missing.' },
    { line: 15, reason: expect.stringMatching(/4 cells.*3 columns/) },
    { line: 16, reason: 'The row is commented out.' },
  ]);
});

test('between spaces, a gap cannot slide a value into the wrong column', () => {
  const { values, skipped } = read('a b c\n1.5 2.5 3.5\n4.5     6.5\n7.5 8.5 9.5\n', ['b']);
  expect(values).toEqual([[2.5, 8.5]]);
  expect(skipped.map(({ line }) => line)).toEqual([3]);
});
