import { expect, test } from 'vitest';
import type { CellPlace } from '../../../src/table/columns/table';
import { retyped, type NumberStyle } from '../../../src/table/csv/retype';

test.each<[string, number, number, string, Partial<NumberStyle & CellPlace>?]>([
  ['16.84', 16.84, 168.4, '168.4', { decimals: 1 }],
  ['5.70', 5.7, 57, '57.00', { decimals: 2 }],
  ['$12,345.60', 12345.6, 1234.56, '$1,234.56', { decimals: 2 }],
  ['1.234,5 €', 1234.5, 12345, '12.345,0 €', { decimals: 1 }],
  ["12'000", 12000, 120, '120'],
  ['573', 573, 57.3, '57,3', { decimal: 'comma', delimiter: ';' }],
  ['573', 573, 57.3, '"57,3"', { decimal: 'comma', delimiter: ',' }],
  ['125%', 125, 12.5, '12.5%'],
  ['(35.0)', -35, 35, '35.0'],
  ['(35.0)', -35, -3.5, '(3.5)'],
  ['−4', -4, 4, '4'],
  ['$4', 4, -4, '$-4'],
  ['1.5E-3', 0.0015, 0.015, '1.5E-2'],
  ['573 kg', 573, 57.3, '57.3 kg'],
  ['45.0 DR', -45, -4.5, '4.5 DR'],
  ['kr. 45', 45, 450, 'kr. 450'],
  ['0.000001', 0.000001, 1e-7, '1e-7'],
])('%s, read as %s, becomes %s as %s', (text, value, wanted, written, style = {}) => {
  expect(
    retyped({ line: 1, start: 0, text, delimiter: style.delimiter }, value, wanted, { decimal: 'point', ...style }),
  ).toBe(written);
});
