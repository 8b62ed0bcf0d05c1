import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { sampleColumns, sampleRows } from '../../../src/model/data/sample';

test('a sample has no row twice, and the same cells whatever the order of the rows', () => {
  const rows = fc.array(fc.tuple(fc.integer({ min: 0, max: 5 }), fc.constantFrom(0, 1, NaN)), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.integer({ min: 1, max: 12 }), (table, count) => {
      const [columns, reversed] = [table, table.toReversed()].map((own) =>
        [0, 1].map((column) => Float64Array.from(own, (row) => row[column])),
      );
      expect(new Set(sampleRows(columns, count)).size).toBe(Math.min(count, table.length));
      expect(sampleColumns(reversed, count)).toEqual(sampleColumns(columns, count));
    }),
  );
});

test('groups that come in turns keep their shares', () => {
  const [values] = sampleColumns([Float64Array.from(tabulate(4000, (row) => 100 * (row % 4) + Math.sin(row)))], 1000);
  expect([0, 1, 2, 3].map((group) => values.filter((value) => Math.round(value / 100) === group).length)).toEqual([
    250, 250, 250, 250,
  ]);
});
