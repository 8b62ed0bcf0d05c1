import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/common/input-error';
import { checkFileSize, LIMITS } from '../../../src/common/limits';
import { planFit } from '../../../src/fitting/choosing/plans';
import { readLayout } from '../../../src/table/csv/layout';
import { openSheet } from '../../../src/table/open';
import { CLEAN, DOSES, HEADER, read, rows } from '../read';

test.each([
  ['an empty file', ' \n\n', /empty/],
  ['a workbook', Buffer.from('PK\u0003\u0004\u0014\0\0\0'), /\.xlsx.*save it as CSV/],
  ['other binary data', Uint8Array.from({ length: 500 }, (_, index) => (index * 37) % 256), /binary/],
  ['a quote that never closes', CLEAN.replace('p3', '"p3'), /Line 4 opens a quote/],
  ['a quote that a later field would close', CLEAN.replace('p3', '"p3').replace('p6', '"p6"'), /Line 4 opens a quote/],
  ['a name that is shared', CLEAN.replace('plot', 'gain'), /Columns 1 and 3 are all named "gain".*position/],
  ['a name that is absent', CLEAN.replace('gain', 'yield'), /no column "gain".*"plot", "dose" and "yield"/],
  ['a column of text', CLEAN.replace('plot,dose', 'dose,plot'), /"dose" holds text.*line 2.*"p1"/],
  [
    'a column with as many units as it likes',
    HEADER + rows((dose, gain, name, index) => `${name},${dose} ${['mg', 'g', 'kg'][index % 3]},${gain}`),
    /"dose" is in "g", and other cells of the column are in "mg".*Convert/,
  ],
  [
    'dates that could be either way round',
    HEADER + rows((_, gain, name, index) => `${name},0${index + 1}/02/2024,${gain}`),
    /"01\/02\/2024" do not show whether the day or the month comes first.*2024-12-31/,
  ],
  ['an empty column', HEADER + rows((_, gain, name) => `${name},,${gain}`), /"dose" is empty/],
  ['too many rows', `dose,gain\n${'1,2\n'.repeat(LIMITS.rows * 1.01)}`, /more than 5,000,000 rows/],
])('%s is refused with its cause', (_name, source, message) => {
  expect(() => read(source)).toThrow(InputError);
  expect(() => read(source)).toThrow(message);
});

test('too many bytes or columns are refused', () => {
  expect(() => checkFileSize(LIMITS.bytes + 1)).toThrow(/limit is 500 MB/);
  expect(() =>
    planFit(openSheet(CLEAN, {}), { covariates: Array(51).fill('dose'), responses: [], options: {} }),
  ).toThrow(/limit is 50/);
});

test('each assumption is noted', () => {
  const { notes } = read(
    iconv.encode(
      `Essai d'été\n${CLEAN.replace('\n', '\n-,mg,kg\n').replaceAll(',', ';').replaceAll('.', ',')}`,
      'windows-1252',
    ),
  );
  for (const assumption of [
    /Windows-1252/,
    /semicolons/,
    /Line 2 was taken as the header/,
    /Line 3 .* units/,
    /decimal comma/,
  ])
    expect(notes).toMatch(assumption);
  expect(read(CLEAN).notes).toBe('');
});

test('each assumption can be overridden', () => {
  expect(read(iconv.encode(CLEAN.replace('dose', 'доза'), 'koi8-r'), ['доза'], { encoding: 'KOI8-R' }).values).toEqual([
    DOSES,
  ]);
  expect(read('1,5;2\n3,5;4\n', ['1'], { delimiter: 'comma' }).values).toEqual([[1, 3]]);
  expect(read('10,20\n1,2\n3,4\n', ['20'], { headerLine: 1 }).values).toEqual([[2, 4]]);
  expect(read('2019,2020\n1.5,2\n', ['2'], { headerLine: 0 }).values).toEqual([[2020, 2]]);
  expect(read(`${CLEAN}\nsite,rain,sun\na,1.5,2.5\n`, ['sun'], { headerLine: 11 }).values).toEqual([[2.5]]);
});

test('a table past the limit on columns is refused with that limit', () => {
  expect(() => readLayout(`${'1,'.repeat(50_000)}1\n`.repeat(3))).toThrow(/50,001 columns, and the limit is 50,000/);
});
