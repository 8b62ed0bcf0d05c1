// A value that is out of line with the rows before and after it, in a column that is smooth or never falls.
import * as v from 'valibot';
import { countWhere, distinctOf, indices, sortedNumbers } from '../../common/arrays';
import { checked } from '../../common/saved';
import { byReference, type Numbers } from '../columns';
import { inOrderOf, learnSeries, SERIAL_ROLES, SERIES_RULE, checkSeries } from '../rules/series';
import { together, type Witness } from '../witness';

const LEARNT = v.object({ orderedBy: v.optional(v.string()), rules: v.array(SERIES_RULE) });

/** A table that is sorted by one column makes others fairly smooth for no reason. So with no time to go by, more is asked. */
const ROUGHEST = { inTime: 0.45, otherwise: 0.1 };
/** The share of a column's steps that go one way when the rows are in its order, or that differ when it could give one. */
const MOSTLY = 0.9;

export const NEIGHBOURS: Witness<v.InferOutput<typeof LEARNT>> = {
  name: 'neighbours',
  description: 'values out of line with their neighbours',
  recall: (saved) => checked(LEARNT, saved),

  learn(columnSet) {
    const { time } = columnSet;
    const isOnce = !!time && distinctOf(sortedNumbers(time.values)).length >= MOSTLY * columnSet.lines.length;
    const orderedBy = isOnce && !isInOrder(time) ? time : undefined;
    const series = [inOrderOf(orderedBy, indices(columnSet.lines.length))];
    const rules = columnSet.numbers
      .filter((column) => SERIAL_ROLES.includes(column.role) && column !== orderedBy)
      .flatMap((column) => learnSeries(column, series, isOnce ? ROUGHEST.inTime : ROUGHEST.otherwise, !isOnce) ?? []);
    return rules.length > 0 ? { orderedBy: orderedBy?.reference, rules } : undefined;
  },

  check({ orderedBy, rules }, columnSet) {
    const time = byReference(columnSet.numbers, orderedBy);
    const series = [inOrderOf(time, indices(columnSet.lines.length))];
    const results = rules.flatMap((rule) => {
      const column = byReference(columnSet.numbers, rule.reference);
      return column && time?.reference === orderedBy
        ? checkSeries(columnSet, column, rule, { series, whose: () => (time ? 'dated ' : '') })
        : [];
    });
    return together(results);
  },
};

function isInOrder({ values }: Numbers): boolean {
  const rises = countWhere(values.length, (row) => values[row] > values[row - 1]);
  const falls = countWhere(values.length, (row) => values[row] < values[row - 1]);
  return Math.max(rises, falls) >= MOSTLY * (rises + falls);
}
