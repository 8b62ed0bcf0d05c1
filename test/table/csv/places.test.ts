import { expect, test } from 'vitest';
import { DELIMITERS, type DelimiterName } from '../../../src/table/csv/dialect';
import { openSheet } from '../../../src/table/open';

const placeOf = (record: string, position: number, delimiter: DelimiterName = 'comma') => {
  const header = ['a', 'b', 'c'].join(DELIMITERS[delimiter]);
  const reader = openSheet(`${header}\r\n${record}\r\n`, { delimiter, headerLine: 1 });
  return reader.written([{ line: 2, lastLine: 1 + record.split('\n').length }])[0].place(position);
};

test.each<[string, number, number, number, string, DelimiterName?]>([
  ['1,1,1', 2, 2, 4, '1'],
  [',,15', 2, 2, 2, '15'],
  ['"7,1" ,  "1,234.5" ,9', 1, 2, 10, '1,234.5'],
  ['"say ""5"", twice",5,5', 1, 2, 19, '5'],
  ['"",",",8', 2, 2, 7, '8'],
  ['"one\r\n2, two",2,3', 1, 3, 8, '2'],
  ['"big" one,4,4', 2, 2, 12, '4'],
  ['東京😀;1 234,5 €;2', 1, 2, 5, '1 234,5 €', 'semicolon'],
  ['\t\t3', 2, 2, 2, '3', 'tab'],
  ['  "a 1"   1   11 ', 2, 2, 14, '11', 'spaces'],
  ['  ""  1   11 ', 1, 2, 6, '1', 'spaces'],
])('in %j, cell %i is on line %i from character %i', (record, position, line, start, text, delimiter) => {
  expect(placeOf(record, position, delimiter)).toMatchObject({ line, start, text });
});
