// A value far outside the span of its column, and zeros that stand for "missing".
import * as v from 'valibot';
import {
  countWhere,
  distinctOf,
  firstAtLeast,
  groupBy,
  positionsWhere,
  sortedNumbers,
  tabulate,
  valuesWhere,
} from '../../common/arrays';
import { formatValue } from '../../common/format';
import { checked } from '../../common/saved';
import { shorten } from '../../common/words';
import { zerosAreGaps } from '../../table/cells/missing-codes';
import type { RecordLines } from '../../table/csv/places';
import { byReference, linesOf, type Numbers } from '../columns';
import { mendedWithin } from '../rules/mending';
import { exceptionScore } from '../scores';
import { SWAPPED_CELLS } from '../slips/swapped-cells';
import { ZERO_FOR_MISSING } from '../slips/zero-for-missing';
import type { RawFinding, Saying, Witness } from '../witness';

const RULE = v.object({
  reference: v.string(),
  /** The usual values lie within the first pair, which is rounded outwards. One beyond the second is in doubt. */
  usual: v.tuple([v.number(), v.number()]),
  limits: v.tuple([v.number(), v.number()]),
  hasNoZero: v.optional(v.boolean()),
  score: v.number(),
});

type Rule = v.InferOutput<typeof RULE>;

const FEWEST_VALUES = 10;
/** The span grows from the middle values, as far as no gap is wider than the span itself. */
const TAIL = 0.05;
/** A measurement has tails, so its gap has to be this many spans. */
const TAILED_GAP = 2;
/** A rating runs from 0 or 1 to one of these, and this many rows have its top for each that has more. */
const RATING = { tops: [4, 5, 7, 10], cliff: 10, names: /rating|stars|score|grade|satisf/i };
const ZERO_SCORE = 12;

export const RANGE: Witness<Rule[]> = {
  name: 'range',
  description: 'values out of range',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ numbers, guessesCodes }) {
    const scales = numbers.map(({ role, values }) =>
      role === 'code' ? ratingScale(sortedNumbers(values)) : undefined,
    );
    // By itself, a column of 1 to 5 may as well be a count.
    const isRating = (at: number): boolean =>
      RATING.names.test(numbers[at].name) ||
      scales.some((other, index) => index !== at && other?.join() === scales[at]?.join());
    const rules = numbers.flatMap(
      (column, at) => ruleFor(column, guessesCodes, isRating(at) ? scales[at] : undefined) ?? [],
    );
    return rules.length > 0 ? rules : undefined;
  },

  check(rules, columnSet) {
    const ruled = rules.flatMap((rule) => {
      const column = byReference(columnSet.numbers, rule.reference);
      return column ? { ...rule, column } : [];
    });
    const findings = ruled.flatMap((rule) => {
      const [{ values }, [low, high]] = [rule.column, rule.limits];
      const rows = positionsWhere(
        values.length,
        (row) => values[row] < low || values[row] > high || (values[row] === 0 && rule.hasNoZero === true),
      );
      const alike = groupBy(rows, (row) => values[row]);
      const causeOf = (value: number): string | undefined =>
        (alike.get(value)?.length ?? 0) > 2 ? `the value ${formatValue(value, rule.column, 15)}` : undefined;
      return rows.map((row) => ({
        cause: causeOf(values[row]),
        ...doubtOn(rule, row, ruled),
        ...linesOf(columnSet, row),
      }));
    });
    return { checked: ruled.map(({ column }) => column.position), findings };
  },
};

function ruleFor(
  { reference, role, values }: Numbers,
  guessesCodes: boolean,
  rating?: readonly [number, number],
): Rule | undefined {
  const hasNoZero = (guessesCodes && role !== 'date' && zerosAreGaps(values)) || undefined;
  const all = sortedNumbers(values);
  const sorted = hasNoZero ? valuesWhere(all, (value) => value !== 0) : all;
  if (sorted.length < FEWEST_VALUES || role === 'identifier' || role === 'constant') return undefined;
  const fixed = role === 'direction' ? ([0, 360] as const) : rating;
  const hasTails = role === 'measurement' || role === 'spiked';
  const core = role === 'spiked' || role === 'code' ? distinctOf(sorted) : sorted;
  const span = fixed ?? spanOf(core, hasTails);
  if (span[0] === span[1]) return undefined;
  const limits = fixed ?? limitsOf(span, hasTails);
  const beyond = countWhere(sorted.length, (row) => sorted[row] < limits[0] || sorted[row] > limits[1]);
  if (beyond > Math.max(1, TAIL * sorted.length)) return undefined;
  return {
    reference,
    usual: outwards(span),
    limits: fixed ? [...fixed] : outwards(limits),
    hasNoZero,
    score: exceptionScore(sorted.length, beyond, hasTails ? 1 : 5),
  };
}

function spanOf(sorted: Float64Array, hasTails: boolean): readonly [number, number] {
  const trimmed = Math.min(Math.ceil(TAIL * sorted.length), Math.floor((sorted.length - 2) / 2));
  let [first, last] = [trimmed, sorted.length - 1 - trimmed];
  for (let hasGrown = true; hasGrown;) {
    const [low, high] = limitsOf([sorted[first], sorted[last]], hasTails);
    const [from, to] = [firstAtLeast(sorted, low), sorted.findLastIndex((value) => value <= high)];
    hasGrown = from < first || to > last;
    [first, last] = [from, to];
  }
  return [sorted[first], sorted[last]];
}

/** A positive measurement may be skewed, and so has as much room above on the scale of logs. */
function limitsOf([low, high]: readonly [number, number], hasTails: boolean): readonly [number, number] {
  const room = (hasTails ? TAILED_GAP : 1) * (high - low);
  const skewed = hasTails && low >= 0 ? high * Math.min(high / low, 100) : -Infinity;
  return [low - room, Math.max(high + room, skewed)];
}

function ratingScale(sorted: Float64Array): readonly [number, number] | undefined {
  const upTo = (value: number): number => firstAtLeast(sorted, value + 0.5);
  const isCliff = (edge: number, beyond: number): boolean => edge >= RATING.cliff * Math.max(1, beyond);
  const top = RATING.tops.find((each) => isCliff(upTo(each) - upTo(each - 1), sorted.length - upTo(each)));
  if (top === undefined || !tabulate(top - 1, (step) => upTo(step + 2) - upTo(step + 1)).every(Boolean))
    return undefined;
  const bottom = isCliff(upTo(1) - upTo(0), upTo(0)) ? 1 : 0;
  return upTo(bottom - 1) <= TAIL * sorted.length && upTo(1) > 0 ? [bottom, top] : undefined;
}

/** To two digits of the span, so that neither end need be any row's value. */
function outwards([low, high]: readonly [number, number]): [number, number] {
  const step = 10 ** (Math.floor(Math.log10(high - low)) - 1);
  const unit = Number.isInteger(low) && Number.isInteger(high) ? Math.max(1, step) : step;
  const [below, above] = [Math.floor(low / unit), Math.ceil(high / unit)].map((steps) =>
    Number((steps * unit).toPrecision(15)),
  );
  // Numbers of sixteen digits or more would be rounded inwards.
  return [Math.min(below, low), Math.max(above, high)];
}

function doubtOn(
  rule: Rule & { column: Numbers },
  row: number,
  all: readonly (Rule & { column: Numbers })[],
): Omit<RawFinding, keyof RecordLines> {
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
      score: ZERO_SCORE,
      cause: '0 for missing',
      slip: { name: ZERO_FOR_MISSING.name, sentence: ZERO_FOR_MISSING.sentence('', '') },
    };
  const isWithin = (own: number, [from, to]: readonly number[]): boolean => own >= from && own <= to;
  const partner = all.find(
    ({ column: other, usual, limits }) =>
      other.isDate === column.isDate &&
      isWithin(value, usual) &&
      isWithin(other.values[row], rule.usual) &&
      !isWithin(other.values[row], limits),
  )?.column;
  const swap = partner && {
    slip: { name: SWAPPED_CELLS.name, sentence: SWAPPED_CELLS.sentence('', shorten(partner.name)) },
    corrections: [
      { position, value: partner.values[row] },
      { position: partner.position, value },
    ],
  };
  const spans = Math.max(low - value, value - high) / (high - low);
  return { ...finding, score: rule.score + Math.log1p(spans), ...(swap ?? mendedWithin(column, value, low, high)) };
}
