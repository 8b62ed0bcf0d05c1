// A value that is out of line with the rows before and after it, in a column that is smooth, or follows the calendar.
import * as v from 'valibot';
import { indices } from '../../common/arrays';
import { checked } from '../../common/saved';
import { byReference, risesAndFalls, type Numbers } from '../columns';
import { inOrderOf, isOnce, learnSeries, serialColumns, SERIES_RULE, checkSeries } from '../rules/series';
import { checkColumns, type Witness } from '../witness';

const LEARNT = v.object({
  orderedBy: v.optional(v.string()),
  time: v.optional(v.string()),
  rules: v.array(SERIES_RULE),
});

/** A table that is sorted by one column makes others fairly smooth for no reason. So with no time to go by, more is asked. */
const ROUGHEST = { inTime: 0.45, otherwise: 0.1 };
/** The share of a column's steps that go one way when the rows are in its order. */
const MOSTLY = 0.9;

export const NEIGHBOURS: Witness<v.InferOutput<typeof LEARNT>> = {
  name: 'neighbours',
  description: 'values out of line with their neighbours',
  recall: (saved) => checked(LEARNT, saved),

  learn(columnSet) {
    const { time } = columnSet;
    // Where each time has several rows, they are of different subjects.
    if (time && !isOnce(time)) return undefined;
    const orderedBy = time && !isInOrder(time.values, MOSTLY) ? time : undefined;
    const arrangement = { series: [inOrderOf(orderedBy, indices(columnSet.lines.length))], time };
    const rules = serialColumns(columnSet)
      // With no time, the column that the table was sorted by is no series, and places are in no order.
      .filter((column) => time !== undefined || !(isSortedBy(column) || column.role === 'place'))
      .flatMap((column) => learnSeries(column, arrangement, time ? ROUGHEST.inTime : ROUGHEST.otherwise) ?? []);
    return rules.length > 0 ? { orderedBy: orderedBy?.reference, time: time?.reference, rules } : undefined;
  },

  check({ orderedBy, time, rules }, columnSet) {
    const order = byReference(columnSet.numbers, orderedBy);
    const arrangement = {
      series: [inOrderOf(order, indices(columnSet.lines.length))],
      time: byReference(columnSet.numbers, time),
    };
    return checkColumns(order?.reference === orderedBy ? rules : [], columnSet.numbers, (column, rule) =>
      checkSeries(columnSet, column, rule, arrangement, () => (order ? 'dated ' : '')),
    );
  },
};

/** Rows may have been added since. */
function isSortedBy({ values }: Numbers): boolean {
  return isInOrder(values.subarray(0, MOSTLY * values.length), 1);
}

function isInOrder(values: Float64Array, share: number): boolean {
  const [rises, falls] = risesAndFalls(values);
  return Math.max(rises, falls) >= share * (rises + falls);
}
