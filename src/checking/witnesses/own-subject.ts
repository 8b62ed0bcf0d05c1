// A value that is ordinary in its column, but out of line for its own person, site or firm.
// In a long table, the column that says what the value is serves as such a subject too.
import * as v from 'valibot';
import {
  countWhere,
  doublesOf,
  firstAtLeast,
  groupBy,
  maxBy,
  positionsWhere,
  sortedNumbers,
  sum,
} from '../../common/arrays';
import { checked } from '../../common/saved';
import { inOrderOfName } from '../../fitting/choosing/survey';
import { nameIn } from '../../fitting/columns/row-names';
import { byReference, levelsOfRows, numbered, type ColumnSet, type Names, type Numbers } from '../columns';
import {
  inOrderOf,
  isOnce,
  learnSeries,
  SERIAL_ROLES,
  SERIES_RULE,
  checkSeries,
  type Arrangement,
  type Series,
} from '../rules/series';
import { together, type Witness } from '../witness';

const LEARNT = v.object({
  orderedBy: v.optional(v.string()),
  subjects: v.array(v.object({ keys: v.array(v.string()), rules: v.array(SERIES_RULE) })),
});

/** One column, or two, whose cells together say whose row it is. */
interface Subject {
  readonly keys: readonly (Numbers | Names)[];
  /** Per row, a number for its subject, or -1. */
  readonly ofRow: Int32Array;
}

const ROUGHEST = 0.6;
const FEWEST_ROWS_EACH = 3;
const FEW_SUBJECTS = 12;
/** Pairs of columns are tried among the few with the most levels, in a table with so few measurements that it may be a long one. */
const PAIRS = { keys: 5, measurements: 3 };
const MOST_KEYS = 12;
const SAMPLED_STEPS = 1000;

export const OWN_SUBJECT: Witness<v.InferOutput<typeof LEARNT>> = {
  name: 'own subject',
  description: 'values out of line for their own subject',
  recall: (saved) => checked(LEARNT, saved),

  learn(columnSet) {
    const { time } = columnSet;
    const measurements = measurementsIn(columnSet, time);
    const candidates = measurements.length > 0 ? subjectsOf(columnSet, measurements.length <= PAIRS.measurements) : [];
    // A few levels with no time to go by are a category, within which the model judges better.
    const areMany = candidates.map(
      (subject) => time !== undefined || measurements.length === 1 || countOf(subject) > FEW_SUBJECTS,
    );
    // In a single series, a subject has to tell more than the row before does.
    const everyone = time && isOnce(time) ? [{ keys: [], ofRow: new Int32Array(columnSet.lines.length) }] : [];
    const pairs = [...candidates, ...everyone].map(successiveRows);
    const followers = candidates.map((subject) => filledRows(subject) - countOf(subject));
    const best = groupBy(measurements, ({ values, role }) => {
      const sorted = sortedNumbers(values);
      const rankStep = ([one, other]: readonly number[]): number =>
        Math.abs(firstAtLeast(sorted, values[one]) - firstAtLeast(sorted, values[other]));
      const roughness = pairs
        .map((own) => own.filter(([one, other]) => !Number.isNaN(values[one] + values[other])).map(rankStep))
        .map((steps) => sum(steps) / steps.length / sorted.length);
      // Unrelated rows are a third of the ranks apart.
      return maxBy(
        positionsWhere(
          candidates.length,
          (at) =>
            (areMany[at] || role === 'place') &&
            roughness[at] < 0.2 &&
            !(roughness[candidates.length] <= roughness[at]),
        ),
        // A row that has no other of its subject before it is as good as unrelated.
        (at) => (1 / 3 - roughness[at]) * followers[at],
      );
    });
    const subjects = [...best].flatMap(([at, columns]) => {
      const series = at === undefined ? [] : seriesOf(candidates[at], time);
      const rules = columns.flatMap((column) => learnSeries(column, arranged(series, column, time), ROUGHEST) ?? []);
      return at !== undefined && rules.length > 0
        ? { keys: candidates[at].keys.map(({ reference }) => reference), rules }
        : [];
    });
    return subjects.length > 0 ? { orderedBy: time?.reference, subjects } : undefined;
  },

  check({ orderedBy, subjects }, columnSet) {
    const time = byReference(columnSet.numbers, orderedBy);
    const results = subjects.flatMap(({ keys: references, rules }) => {
      const keys = references.flatMap(
        (reference) => byReference([...columnSet.numbers, ...columnSet.texts], reference) ?? [],
      );
      if (keys.length < references.length) return [];
      const series = seriesOf(subjectOf(keys), time);
      const whose = (row: number): string => `of ${keys.map((key) => nameOf(key, row)).join(', ')} `;
      return rules.flatMap((rule) => {
        const column = byReference(columnSet.numbers, rule.reference);
        const result = column && checkSeries(columnSet, column, rule, arranged(series, column, time), whose);
        // A place is judged among those of its own country or site alone.
        return column?.role === 'place' && result
          ? { ...result, vouchesFor: (_line: number, position: number) => position === column.position }
          : (result ?? []);
      });
    });
    return together(results);
  },
};

/** Places that were entered one after another need not be near each other. */
function arranged(series: Series, { role }: Numbers, time: Numbers | undefined): Arrangement {
  return { series, time, isUnordered: !time || role === 'place' };
}

function measurementsIn(columnSet: ColumnSet, time: Numbers | undefined): Numbers[] {
  return columnSet.numbers.filter((column) => SERIAL_ROLES.includes(column.role) && column !== time);
}

function subjectsOf(columnSet: ColumnSet, withPairs: boolean): Subject[] {
  const { numbers, texts, lines } = columnSet;
  const repeats = (subject: Subject): boolean =>
    countOf(subject) > 1 &&
    FEWEST_ROWS_EACH * countOf(subject) <= filledRows(subject) &&
    2 * filledRows(subject) > lines.length;
  const columns = [
    ...texts,
    ...numbers.filter(
      (column) => (column.role === 'identifier' || column.role === 'code') && column !== columnSet.time,
    ),
  ];
  const singles = inOrderOfName(columns)
    .map((key) => subjectOf([key]))
    .filter(repeats)
    .sort((one, other) => countOf(other) - countOf(one))
    .slice(0, MOST_KEYS);
  const paired = singles.slice(0, withPairs ? PAIRS.keys : 0).flatMap(({ keys }) => keys);
  return [
    ...singles,
    ...paired.flatMap((key, at) => paired.slice(0, at).map((other) => subjectOf([other, key]))).filter(repeats),
  ];
}

function filledRows({ ofRow }: Subject): number {
  return countWhere(ofRow.length, (row) => ofRow[row] >= 0);
}

function countOf({ ofRow }: Subject): number {
  return 1 + ofRow.reduce((most, subject) => Math.max(most, subject), -1);
}

function subjectOf(keys: readonly (Numbers | Names)[]): Subject {
  const [first, second] = keys.map(levelsOfRows);
  const joined = (row: number): number =>
    first[row] < 0 || second[row] < 0 ? NaN : first[row] * first.length + second[row];
  return { keys, ofRow: keys.length === 1 ? first : numbered(doublesOf(first, (_, row) => joined(row))) };
}

/** A sample of the rows, each with the last one before it of the same subject. */
function successiveRows({ ofRow }: Subject): (readonly number[])[] {
  const [last, stride, pairs] = [
    new Int32Array(ofRow.length).fill(-1),
    Math.ceil(ofRow.length / SAMPLED_STEPS),
    [] as number[][],
  ];
  let steps = 0;
  ofRow.forEach((subject, row) => {
    if (subject < 0) return;
    if (last[subject] >= 0 && steps++ % stride === 0) pairs.push([last[subject], row]);
    last[subject] = row;
  });
  return pairs;
}

function seriesOf({ ofRow }: Subject, time: Numbers | undefined): Series {
  const rows = positionsWhere(ofRow.length, (row) => ofRow[row] >= 0);
  return [...groupBy(rows, (row) => ofRow[row]).values()].map((own) => inOrderOf(time, own));
}

function nameOf(key: Numbers | Names, row: number): string {
  return nameIn(key.name, 'ofRow' in key ? key.names[key.ofRow[row]] : String(key.values[row]));
}
