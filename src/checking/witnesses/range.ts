// A value far outside the span of its column, and zeros that stand for "missing".
import * as v from 'valibot';
import {
  countWhere,
  distinctOf,
  firstAtLeast,
  groupBy,
  positionsWhere,
  quantileOfSorted,
  sortedNumbers,
  tabulate,
  valuesWhere,
} from '../../common/arrays';
import { formatValue } from '../../common/format';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { zerosAreGaps } from '../../table/cells/missing-codes';
import { rowOfLine } from '../../table/columns/rows';
import type { RecordLines } from '../../table/csv/places';
import { byReference, linesOf, type ColumnSet, type Numbers } from '../columns';
import { mendedWithin } from '../rules/mending';
import { brief, learnTail, scoreOf, sizeFor, TAIL, TAIL_ROWS } from '../rules/tail';
import { exceptionScore, LEAST_LISTED } from '../scores';
import { isWithin, type Range } from '../slips/sole-slip';
import { SWAPPED_CELLS } from '../slips/swapped-cells';
import { ZERO_FOR_MISSING } from '../slips/zero-for-missing';
import type { RawFinding, Saying, Witness } from '../witness';

/** One end of a column. A value's size is how many `unit`s it is beyond the `edge`, or with `isLog` how many of those its log is. */
const SIDE = v.object({ edge: v.number(), unit: v.number(), isLog: v.optional(v.boolean()), tail: TAIL });

const RULE = v.object({
  reference: v.string(),
  /** The usual values lie within the first pair, which is rounded outwards. One beyond the second is in doubt. */
  usual: v.tuple([v.number(), v.number()]),
  limits: v.tuple([v.number(), v.number()]),
  hasNoZero: v.optional(v.boolean()),
  /** Its values do not thin out towards 0, so a 0 is just the next. */
  reachesZero: v.optional(v.boolean()),
  /** A value is scored by the sides, or where the limits are fixed, has this score. */
  sides: v.optional(v.array(SIDE)),
  score: v.optional(v.number(), 0),
});

type Side = v.InferOutput<typeof SIDE>;
type Rule = v.InferOutput<typeof RULE>;
type Ruled = Rule & { readonly column: Numbers };

const FEWEST_VALUES = 10;
/** The ratio of the quartiles from which a column is judged by its logs. */
const SKEWED = 2;
/** Values that do not thin out towards 0 have at least this ratio between these two quantiles. */
const NEAR_ZERO = { shares: [0.02, 0.1], ratio: 3 };
/** Small values are coarsely rounded, and thin out slowly. One is in doubt only this many times below the limit of their logs. */
const TIMES_TOO_SMALL = 10;
/** Of a scale with fixed ends, no greater share lies beyond them. */
const MOST_BEYOND = 0.05;
/** A rating runs from 0 or 1 to one of these, and this many rows have its top for each that has more. */
const RATING = { tops: [4, 5, 7, 10], cliff: 10, names: /rating|stars|score|grade|satisf/i };

export const RANGE: Witness<Rule[]> = {
  name: 'range',
  description: 'values out of range',
  recall: (saved) => checked(v.array(RULE), saved),

  learn(columnSet) {
    const { numbers } = columnSet;
    const scales = numbers.map(({ role, values }) =>
      role === 'code' ? ratingScale(sortedNumbers(values)) : undefined,
    );
    // By itself, a column of 1 to 5 may as well be a count.
    const isRating = (at: number): boolean =>
      RATING.names.test(numbers[at].name) ||
      scales.some((other, index) => index !== at && other?.join() === scales[at]?.join());
    return numbers.flatMap((column, at) => ruleFor(column, columnSet, isRating(at) ? scales[at] : undefined) ?? []);
  },

  check(rules, columnSet) {
    const ruled = rules.flatMap((rule) => {
      const column = byReference(columnSet.numbers, rule.reference);
      return column ? { ...rule, column } : [];
    });
    const findings = ruled.flatMap((rule) => {
      const [{ values }, [low, high]] = [rule.column, rule.limits];
      const isOut = (value: number): boolean =>
        value === 0 ? (rule.hasNoZero ?? (!rule.reachesZero && (low > 0 || high < 0))) : value < low || value > high;
      const doubts = positionsWhere(values.length, (row) => isOut(values[row])).map((row) => ({
        ...doubtOn(rule, row, ruled),
        ...linesOf(columnSet, row),
      }));
      const alike = groupBy(doubts, ({ value }) => value);
      const causeOf = (value: number = NaN): string | undefined =>
        (alike.get(value)?.length ?? 0) > 2 ? `the value ${formatValue(value, rule.column, 15)}` : undefined;
      return doubts.map((doubt) => ({ cause: causeOf(doubt.value), ...doubt }));
    });
    const vouchesFor = (line: number, position: number): boolean =>
      ruled.some(
        ({ column, reachesZero }) =>
          reachesZero && column.position === position && column.values[rowOfLine(columnSet, line)] === 0,
      );
    return { checked: ruled.map(({ column }) => column.position), findings, vouchesFor };
  },
};

function ruleFor(
  { reference, role, values }: Numbers,
  { guessesCodes, numbers }: ColumnSet,
  rating?: Range,
): Rule | undefined {
  const hasNoZero = (guessesCodes && role !== 'date' && role !== 'identifier' && zerosAreGaps(values)) || undefined;
  const all = sortedNumbers(values);
  const sorted = hasNoZero ? valuesWhere(all, (value) => value !== 0) : all;
  if (sorted.length < FEWEST_VALUES || role === 'constant') return undefined;
  const fixed: Rule['limits'] | undefined = role === 'direction' ? [0, 360] : rating && [...rating];
  if (fixed) {
    const beyond = countWhere(sorted.length, (row) => sorted[row] < fixed[0] || sorted[row] > fixed[1]);
    return beyond > Math.max(1, MOST_BEYOND * sorted.length)
      ? undefined
      : { reference, usual: fixed, limits: fixed, score: exceptionScore(sorted.length, beyond) };
  }
  // A value that many rows share says nothing of how far the others spread.
  const core = role === 'measurement' ? sorted : distinctOf(sorted);
  const [lower, upper] = [0.25, 0.75].map((share) => quantileOfSorted(core, share));
  if (lower === upper) return undefined;
  const [lowest, next] = NEAR_ZERO.shares.map((share) =>
    quantileOfSorted(sorted.subarray(firstAtLeast(sorted, Number.MIN_VALUE)), share),
  );
  const reachesZero = !hasNoZero && next >= NEAR_ZERO.ratio * lowest;
  // A skewed amount has a long tail above, and a value that is hundreds of times too small is hardly further out than 0 is.
  const isSkewed = (role === 'measurement' || role === 'spiked') && lower > 0 && upper > SKEWED * lower;
  const logs = isSkewed ? core.subarray(firstAtLeast(core, Number.MIN_VALUE)).map(Math.log) : undefined;
  const logSide = (own: Float64Array, edge: number, other: number): Side => ({
    ...sideOf(own, Math.log(edge), Math.log(edge / other)),
    isLog: true,
  });
  const sides = [
    logs ? logSide(logs, upper, lower) : sideOf(core, upper, upper - lower),
    sideOf(core, lower, lower - upper),
    ...(logs ? [logSide(logs, lower, upper)] : []),
  ];
  const [high, least, tiny = -Infinity] = sides.map((side) => limitOf(side, numbers.length));
  const low = Math.max(least, tiny / TIMES_TOO_SMALL);
  const within = valuesWhere(sorted, (value) => value >= low && value <= high);
  const usual = outwards([within[0], within[within.length - 1]]);
  // The span must not take in what lies beyond the limits.
  if (usual[0] < low && within[0] > 0) usual[0] = outwards([within[0], 2 * within[0]])[0];
  return { reference, usual, limits: [low, high], hasNoZero, reachesZero: reachesZero || undefined, sides, score: 0 };
}

/** The values ascend. The unit is negative for the lower side. */
function sideOf(values: Float64Array, edge: number, unit: number): Side {
  const [from, to] = outwards([Math.min(edge, edge - unit), Math.max(edge, edge - unit)]);
  const rounded = { edge: unit > 0 ? to : from, unit: brief(unit) };
  const outermost = unit > 0 ? values.subarray(-TAIL_ROWS) : values.subarray(0, TAIL_ROWS);
  const sizes = outermost.map((value) => sizeOn(rounded, value));
  return { ...rounded, tail: learnTail(sizes, values.length) };
}

function sizeOn({ edge, unit, isLog }: Omit<Side, 'tail'>, value: number): number {
  return ((isLog ? Math.log(value) : value) - edge) / unit;
}

function limitOf({ edge, unit, isLog, tail }: Side, cells: number): number {
  const limit = edge + unit * sizeFor(tail, LEAST_LISTED + Math.log(cells));
  return Math.max(-Number.MAX_VALUE, Math.min(isLog ? Math.exp(limit) : limit, Number.MAX_VALUE));
}

function ratingScale(sorted: Float64Array): Range | undefined {
  const upTo = (value: number): number => firstAtLeast(sorted, value + 0.5);
  const isCliff = (edge: number, beyond: number): boolean => edge >= RATING.cliff * Math.max(1, beyond);
  const top = RATING.tops.find((each) => isCliff(upTo(each) - upTo(each - 1), sorted.length - upTo(each)));
  if (top === undefined || !tabulate(top - 1, (step) => upTo(step + 2) - upTo(step + 1)).every(Boolean))
    return undefined;
  const bottom = isCliff(upTo(1) - upTo(0), upTo(0)) ? 1 : 0;
  return upTo(bottom - 1) <= MOST_BEYOND * sorted.length && upTo(1) > 0 ? [bottom, top] : undefined;
}

/** To two digits of the span, so that neither end need be any row's value. */
function outwards([low, high]: Range): [number, number] {
  const step = 10 ** (Math.floor(Math.log10(high - low)) - 1);
  const unit = Number.isInteger(low) && Number.isInteger(high) ? Math.max(1, step) : step;
  const [below, above] = [Math.floor(low / unit), Math.ceil(high / unit)].map((steps) =>
    Number((steps * unit).toPrecision(15)),
  );
  // Numbers of sixteen digits or more would be rounded inwards.
  return [Math.min(below, low), Math.max(above, high)];
}

function doubtOn(rule: Ruled, row: number, all: readonly Ruled[]): Omit<RawFinding, keyof RecordLines> {
  const [{ column }, [low, high]] = [rule, rule.usual];
  const [{ position }, value] = [column, column.values[row]];
  const span: Saying = ({ number }) => `${number(position, low)} to ${number(position, high)}`;
  const evidence: Saying = (words) =>
    `${shorten(column.name)} is ${words.cell(position)}, and its usual values run from ${span(words)}.`;
  const finding = {
    positions: [position],
    value,
    evidence,
    expectedText: span,
    suits: rule.usual,
    isMerelyUnusual: true,
  };
  if (value === 0 && rule.hasNoZero)
    return {
      ...finding,
      score: exceptionScore(column.values.length, 1),
      cause: '0 for missing',
      slip: { name: ZERO_FOR_MISSING.name, sentence: ZERO_FOR_MISSING.sentence('', '') },
    };
  const partner = all.find(
    ({ column: other, usual, limits }) =>
      !isWithin(other.values[row], limits) &&
      isWithin(other.values[row], rule.usual) &&
      isWithin(value, usual) &&
      other.isDate === column.isDate,
  )?.column;
  const swap = partner && {
    slip: { name: SWAPPED_CELLS.name, sentence: SWAPPED_CELLS.sentence('', shorten(partner.name)) },
    corrections: [
      { position, value: partner.values[row] },
      { position: partner.position, value },
    ],
  };
  // A log cannot take 0 or less, which the other sides judge.
  const scores = rule.sides
    ?.filter(({ isLog }) => !isLog || value > 0)
    .map((side) => scoreOf(side.tail, sizeOn(side, value), all.length));
  return {
    ...finding,
    score: scores ? Math.max(...scores) : rule.score,
    ...(swap ?? mendedWithin(column, value, rule.usual)),
  };
}
