import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatOf } from '../../../src/table/cells/format';
import { openSheet } from '../../../src/table/open';

/** The first column of a file whose other one has decimal points. */
function columnOf(cells: string[]) {
  const sheet = openSheet(`a|b\n${cells.map((cell) => `${cell}|0.5\n`).join('')}`, {
    delimiter: 'pipe',
    headerLine: 1,
  });
  const { columns } = sheet.read({ numbers: sheet.headings, categories: [] });
  return { values: [...columns[0].values], format: formatOf(columns[0].notation) };
}

test.each<[string, number, string, string[]?]>([
  ['16.84', 168.4, '168.4', ['170.0', '171.2']],
  ['5.70', 57, '57.00', ['61.25']],
  ['573', 57.3, '57.30', ['61.20', '59.25']],
  ['5.7', 57, '57', ['61.2', '59']],
  ['$12,345.60', 1234.56, '$1,234.56'],
  ['123.4', 1234, '1,234.0', ['1,305.0']],
  ['1.234,5 €', 12345, '12.345,0 €', ['1,0 €']],
  ["12'000", 120, '120'],
  ['573', 57.3, '57,3', ['61,2']],
  ['125%', 12.5, '12.5%'],
  ['(35.0)', 35, '35.0'],
  ['(35.0)', -3.5, '(3.5)'],
  ['−4', 4, '4'],
  ['$4', -4, '$-4'],
  ['1.5E-3', 0.015, '1.5E-2'],
  ['573 kg', 57.3, '57.3 kg'],
  ['15K', 1500, '1.5K', ['2K', '3K']],
  ['45.0 DR', -4.5, '4.5 DR'],
  ['kr. 45', 450, 'kr. 450'],
  ['0.000001', 1e-7, '1e-7'],
  ['2024-03-01', 19_722, '2023-12-31'],
  ['01.03.2024', 19_727, '05.01.2024', ['31.03.2024']],
  ['3/1/2024', 19_727, '1/5/2024', ['3/31/2024']],
  ['3/1/2024 9:05 AM', 19_727.75, '1/5/2024 6:00 PM', ['3/31/2024']],
  ['2024-03-01T09:05:07+02:00', 19_727.75, '2024-01-05T20:00:00+02:00'],
  ['2024-03-01', 19_727.75, '2024-01-05T18:00:00.000Z'],
])('%s is given the value %s as %s', (text, value, written, others = []) => {
  const { format } = columnOf([text, ...others]);
  expect([format.write(value, text), format.read(written)]).toEqual([written, value]);
});

test("a column's format reads each of its cells as the file was read", () => {
  const cell = fc.constantFrom(
    ...'12 0 -3.5 1,234 1.234 2,5 (7) 4% 5kg 6kg 7g 2K 3K 8e NA x 2024-01-31 13/01/2024'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1, maxLength: 4 }), (cells) => {
      const { values, format } = columnOf(cells);
      expect(cells.map((text) => format.read(text))).toEqual(values);
    }),
    { numRuns: 500 },
  );
});
