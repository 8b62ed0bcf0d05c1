// Dates, counters and running totals that leave their sequence, in a table that is otherwise in their order.
import * as v from 'valibot';
import {
  doublesOf,
  firstAtLeast,
  positionsWhere,
  quantileOfSorted,
  sortedNumbers,
  sum,
  tabulate,
  valuesWhere,
} from '../../common/arrays';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { rowOfLine } from '../../table/columns/rows';
import { linesOf, risesAndFalls, type ColumnSet, type Numbers } from '../columns';
import { mendedWithin } from '../rules/mending';
import { brief, learnTail, scoreOf, TAIL } from '../rules/tail';
import { exceptionScore } from '../scores';
import { checkColumns, type CheckResult, type RawFinding, type Witness } from '../witness';

/** `sign` is 1 when it rises. The tail is that of how far its rows are misplaced, in `step`s. A running total has one `score` instead. */
const RULE = v.object({
  reference: v.string(),
  sign: v.picklist([1, -1]),
  step: v.number(),
  tail: TAIL,
  score: v.optional(v.number()),
});

type Rule = v.InferOutput<typeof RULE>;

/** Consecutive rows that are out of the order, and the rows in order on either side of them. */
interface Departure {
  readonly rows: readonly number[];
  readonly before: number;
  readonly after: number;
  /** How far its nearest row lies outside those two. */
  readonly distance: number;
  /** The share of the table's steps that leave as much room as it stands in. A row that is merely late stands anywhere. */
  readonly roomShare: number;
}

/** A table is in a column's order when this share of at least this many rows are. */
const IN_ORDER = { share: 0.85, rows: 20 };
/** A departure that fills so rare a hole is a mistake, and says nothing of how late rows come. */
const RARE_ROOM = 0.05;
const RARE_FALLS = 0.005;

export const ORDER: Witness<Rule[]> = {
  name: 'order',
  description: 'dates, counters and running totals out of order',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, time }) {
    return numbers.flatMap((column) => {
      if (column.role === 'date' || column.role === 'identifier') return ruleFor(column) ?? [];
      return time && column.role === 'measurement' ? (totalRuleFor(column) ?? []) : [];
    });
  },

  check: (rules, columnSet) =>
    checkColumns(rules, columnSet.numbers, (column, rule) => ({
      checked: [column.position],
      findings: doubtsIn(columnSet, column, rule, rules.length),
      vouchesFor: voucherOf(columnSet, column),
    })),
};

function ruleFor({ reference, values }: Numbers): Rule | undefined {
  const differences = values.map((value, row) => value - values[row - 1]);
  const steps = valuesWhere(differences, (step) => Math.abs(step) > 0);
  const sign = sum(steps.map(Math.sign)) < 0 ? -1 : 1;
  const onward = sortedNumbers(valuesWhere(steps, (step) => sign * step > 0).map(Math.abs));
  const departures = onward.length >= IN_ORDER.share * steps.length ? departuresOf(values, sign) : undefined;
  if (!departures || onward.length < IN_ORDER.rows / 2) return undefined;
  const step = brief(quantileOfSorted(onward, 0.5));
  const late = departures.filter(({ roomShare }) => roomShare > RARE_ROOM);
  const sizes = doublesOf(late, ({ distance }) => distance / step);
  return { reference, sign, step, tail: learnTail(sizes, values.length) };
}

/** A count that all but never falls is a running total, in which any fall is a mistake. One that only grows as a rule has dips. */
function totalRuleFor(column: Numbers): Rule | undefined {
  const { values } = column;
  const falls = Math.min(...risesAndFalls(values));
  const rule =
    falls <= RARE_FALLS * values.length && values.every((value) => !(value % 1)) ? ruleFor(column) : undefined;
  return rule && { ...rule, score: exceptionScore(values.length, falls, 1) };
}

function doubtsIn(
  columnSet: ColumnSet,
  column: Numbers,
  { sign, step, tail, score }: Rule,
  columns: number,
): RawFinding[] {
  const { name, position, values } = column;
  const departures = departuresOf(values, sign) ?? [];
  const count = sum(departures.map(({ rows }) => rows.length));
  return departures.flatMap(({ rows, before, after, distance, roomShare }) => {
    const [low, high] = [values[before], values[after]].sort((one, other) => one - other);
    return rows.map((row): RawFinding => ({
      ...linesOf(columnSet, row),
      positions: [position],
      // The log of a share that is uniform averages -1.
      score: score ?? scoreOf(tail, distance / step, columns) - Math.log(roomShare) - 1,
      value: values[row],
      evidence: ({ cell, number }) =>
        `${shorten(name)} is ${cell(position)}, but elsewhere it ${sign > 0 ? 'rises' : 'falls'} down the table, and the rows around ${rows.length > 1 ? `this run of ${rows.length}` : 'it'} have ${number(position, values[before])} and ${number(position, values[after])}.`,
      expectedText: ({ number }) => [...new Set([low, high])].map((end) => number(position, end)).join(' to '),
      cause: (score === undefined ? count : rows.length) > 1 ? 'out of order' : undefined,
      suits: [low, high],
      ...(rows.length === 1 && mendedWithin(column, values[row], [low, high])),
    }));
  });
}

/** A sequence may go on in a new block of numbers. Rows that are out of it have findings of their own. */
function voucherOf(columnSet: ColumnSet, { position, values }: Numbers): CheckResult['vouchesFor'] {
  return (line, doubted, { expected }) => {
    const row = rowOfLine(columnSet, line);
    return (
      doubted === position &&
      [row - 1, row + 1].some((other) => Math.abs(values[other] - values[row]) < Math.abs(expected - values[row]) / 2)
    );
  };
}

/** Undefined for a table that is not in this order. Rows at either end may have been added later, and are no departure. */
function departuresOf(values: Float64Array, sign: number): Departure[] | undefined {
  const rows = positionsWhere(values.length, (row) => !Number.isNaN(values[row]));
  const own = doublesOf(rows, (row) => sign * values[row]);
  const kept = longestRise(own);
  if (rows.length < IN_ORDER.rows || kept.length < IN_ORDER.share * rows.length) return undefined;
  const gaps = positionsWhere(kept.length, (at) => kept[at] > kept[at - 1] + 1);
  if (gaps.length === 0) return [];
  const successive = positionsWhere(kept.length, (at) => kept[at] === kept[at - 1] + 1);
  const steps = doublesOf(successive, (at) => own[kept[at]] - own[kept[at - 1]])
    .filter((step) => step > 0)
    .sort();
  return gaps.map((gap) => {
    const [before, after] = [kept[gap - 1], kept[gap]];
    const places = tabulate(after - before - 1, (offset) => before + 1 + offset);
    const outside = (at: number): number => Math.max(own[before] - own[at], own[at] - own[after]);
    return {
      rows: places.map((at) => rows[at]),
      before: rows[before],
      after: rows[after],
      distance: places.reduce((least, at) => Math.min(least, outside(at)), Infinity),
      roomShare: (steps.length - firstAtLeast(steps, own[after] - own[before]) + 0.5) / steps.length,
    };
  });
}

/** The places of a longest subsequence that never falls, by patience sorting. */
function longestRise(values: Float64Array): number[] {
  const [tops, previous] = [[] as number[], new Int32Array(values.length)];
  values.forEach((value, at) => {
    let [low, high] = [value >= values[tops[tops.length - 1]] ? tops.length : 0, tops.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[tops[middle]] <= value) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? tops[low - 1] : -1;
    tops[low] = at;
  });
  const places: number[] = [];
  for (let at = tops.at(-1) ?? -1; at >= 0; at = previous[at]) places.push(at);
  return places.reverse();
}
