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
} from '../../common/arrays';
import { checked } from '../../common/saved';
import { inOrderOfName } from '../../fitting/choosing/survey';
import { nameIn } from '../../fitting/columns/row-names';
import { byReference, levelsOfRows, numbered, type ColumnSet, type Names, type Numbers } from '../columns';
import {
  inOrderOf,
  isOnce,
  learnSeries,
  serialColumns,
  SERIES_RULE,
  checkSeries,
  type Arrangement,
  type Series,
} from '../rules/series';
import { checkColumns, together, type Witness } from '../witness';

const LEARNT = v.object({
  orderedBy: v.optional(v.string()),
  subjects: v.array(v.object({ keys: v.array(v.string()), rules: v.array(SERIES_RULE) })),
});

/** One column, or two, whose cells together say whose row it is. */
interface Subject {
  readonly keys: readonly (Numbers | Names)[];
  /** Per row, a number for its subject, or -1. */
  readonly ofRow: Int32Array;
  /** How many subjects there are, and how many rows have one. */
  readonly count: number;
  readonly rows: number;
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
    const measurements = serialColumns(columnSet);
    const candidates = measurements.length > 0 ? subjectsOf(columnSet, measurements.length <= PAIRS.measurements) : [];
    // A few levels with no time to go by are a category, within which the model judges better.
    const areMany = candidates.map(
      (subject) => time !== undefined || measurements.length === 1 || subject.count > FEW_SUBJECTS,
    );
    // In a single series, a subject has to tell more than the row before does.
    const everyone = time && isOnce(time) ? [new Int32Array(columnSet.lines.length)] : [];
    const pairs = [...candidates.map(({ ofRow }) => ofRow), ...everyone].map(successiveRows);
    const followers = candidates.map((subject) => subject.rows - subject.count);
    const best = groupBy(measurements, ({ values, role }) => {
      const roughness = pairs.map((own) => meanRankStep(values, own));
      const isTelling = (at: number): boolean =>
        (areMany[at] || role === 'place') && roughness[at] < 0.2 && !(roughness[candidates.length] <= roughness[at]);
      // Unrelated rows are a third of the ranks apart. One with no other of its subject before it is as good as unrelated.
      return maxBy(positionsWhere(candidates.length, isTelling), (at) => (1 / 3 - roughness[at]) * followers[at]);
    });
    const subjects = [...best].flatMap(([at, columns]) => {
      if (at === undefined) return [];
      const series = seriesOf(candidates[at], time);
      const rules = columns.flatMap((column) => learnSeries(column, arranged(series, column, time), ROUGHEST) ?? []);
      return rules.length > 0 ? { keys: candidates[at].keys.map(({ reference }) => reference), rules } : [];
    });
    return subjects.length > 0 ? { orderedBy: time?.reference, subjects } : undefined;
  },

  check({ orderedBy, subjects }, columnSet) {
    const time = byReference(columnSet.numbers, orderedBy);
    const columns = [...columnSet.numbers, ...columnSet.texts];
    const results = subjects.flatMap(({ keys: references, rules }) => {
      const keys = references.flatMap((reference) => byReference(columns, reference) ?? []);
      if (keys.length < references.length) return [];
      const series = seriesOf(subjectOf(keys), time);
      const whose = (row: number): string => `of ${keys.map((key) => nameOf(key, row)).join(', ')} `;
      return checkColumns(rules, columnSet.numbers, (column, rule) => {
        const result = checkSeries(columnSet, column, rule, arranged(series, column, time), whose);
        // A place is judged among those of its own country or site alone.
        return column.role === 'place'
          ? { ...result, vouchesFor: (_line, position) => position === column.position }
          : result;
      });
    });
    return together(results);
  },
};

/** Places that were entered one after another need not be near each other. */
function arranged(series: Series, { role }: Numbers, time: Numbers | undefined): Arrangement {
  return { series, time, isUnordered: !time || role === 'place' };
}

function subjectsOf({ numbers, texts, lines, time }: ColumnSet, withPairs: boolean): Subject[] {
  const repeats = (subject: Subject): boolean =>
    subject.count > 1 && FEWEST_ROWS_EACH * subject.count <= subject.rows && 2 * subject.rows > lines.length;
  const codes = numbers.filter((column) => (column.role === 'identifier' || column.role === 'code') && column !== time);
  const singles = inOrderOfName([...texts, ...codes])
    .map((key) => subjectOf([key]))
    .filter(repeats)
    .sort((one, other) => other.count - one.count)
    .slice(0, MOST_KEYS);
  const paired = singles.slice(0, withPairs ? PAIRS.keys : 0).flatMap(({ keys }) => keys);
  const pairs = paired.flatMap((key, at) => paired.slice(0, at).map((other) => subjectOf([other, key])));
  return [...singles, ...pairs.filter(repeats)];
}

function subjectOf(keys: readonly (Numbers | Names)[]): Subject {
  const [first, second] = keys.map(levelsOfRows);
  const joined = (row: number): number =>
    first[row] < 0 || second[row] < 0 ? NaN : first[row] * first.length + second[row];
  const ofRow = keys.length === 1 ? first : numbered(doublesOf(first, (_, row) => joined(row)));
  const count = 1 + ofRow.reduce((most, subject) => Math.max(most, subject), -1);
  return { keys, ofRow, count, rows: countWhere(ofRow.length, (row) => ofRow[row] >= 0) };
}

/** A sample of the rows, each after the last one before it of the same subject. */
function successiveRows(ofRow: Int32Array): number[] {
  const [last, stride] = [new Int32Array(ofRow.length).fill(-1), Math.ceil(ofRow.length / SAMPLED_STEPS)];
  const pairs: number[] = [];
  for (let row = 0, steps = 0; row < ofRow.length; row++) {
    if (ofRow[row] < 0) continue;
    if (last[ofRow[row]] >= 0 && steps++ % stride === 0) pairs.push(last[ofRow[row]], row);
    last[ofRow[row]] = row;
  }
  return pairs;
}

/** As a share of the ranks. */
function meanRankStep(values: Float64Array, pairs: readonly number[]): number {
  const sorted = sortedNumbers(values);
  let [total, count] = [0, 0];
  for (let at = 0; at < pairs.length; at += 2) {
    const [one, other] = [values[pairs[at]], values[pairs[at + 1]]];
    if (Number.isNaN(one + other)) continue;
    if (one !== other) total += Math.abs(firstAtLeast(sorted, one) - firstAtLeast(sorted, other));
    count++;
  }
  return total / count / sorted.length;
}

function seriesOf({ ofRow }: Subject, time: Numbers | undefined): Series {
  const rows = positionsWhere(ofRow.length, (row) => ofRow[row] >= 0);
  return [...groupBy(rows, (row) => ofRow[row]).values()].map((own) => inOrderOf(time, own));
}

function nameOf(key: Numbers | Names, row: number): string {
  return nameIn(key.name, 'ofRow' in key ? key.names[key.ofRow[row]] : String(key.values[row]));
}
