// Values in their company: in order along the whole table, or within each subject. A value is scored by how seldom
// the column's other residuals are as large.
import * as v from 'valibot';
import {
  concatenated,
  countWhere,
  distinctOf,
  doublesOf,
  maxBy,
  positionsWhere,
  quantileOfSorted,
  selectQuantile,
  sortedNumbers,
  spread,
  sum,
  tabulate,
} from '../../common/arrays';
import { shorten } from '../../common/words';
import type { ColumnRole } from '../../fitting/choosing/roles';
import { usualDecimals } from '../../model/data/rounding';
import { minus } from '../../model/maths/weighted';
import { rowOfLine } from '../../table/columns/rows';
import { linesOf, type ColumnSet, type Numbers } from '../columns';
import { LEAST_LISTED } from '../scores';
import type { CheckResult, Doubt, RawFinding } from '../witness';
import { CYCLE_NAMES, cycleEffects, cyclesOf, phasesAt } from './calendar';
import { mendedWithin } from './mending';
import { residualsAlong, residualsAmong, USUAL, type Residuals } from './residuals';
import { brief, learnTail, scoreOf, TAIL, tailThrough } from './tail';

const SCALE = { reference: v.string(), isLog: v.boolean(), step: v.number() };
const RULE = v.object({ ...SCALE, tail: TAIL, cycles: v.optional(v.array(v.picklist(CYCLE_NAMES))) });

/** `step` is a usual one. An older report has the size of a spike and its score in place of the tail. */
export const SERIES_RULE = v.union([
  RULE,
  v.pipe(
    v.object({ ...SCALE, reach: v.number(), score: v.number() }),
    v.transform(({ reach, score, ...rest }): SeriesRule => ({ ...rest, tail: tailThrough(reach, score) })),
  ),
]);

export type SeriesRule = v.InferOutput<typeof RULE>;

/** Each series is its rows, in order. */
export type Series = readonly (readonly number[])[];

/** How a witness has parted and ordered the rows. */
export interface Arrangement {
  readonly series: Series;
  /** The order means nothing. */
  readonly isUnordered?: boolean;
  /** The dates of the rows, where they have some. */
  readonly time?: Numbers;
}

/** One series, with its residuals. Places are in the series, and values on the rule's scale. */
interface Judged extends Pick<Residuals, 'against'> {
  readonly rows: readonly number[];
  readonly scoreAt: (at: number) => number;
  /** What another value would be in this place. */
  readonly likeOf: (at: number, other: number) => number;
  readonly isCyclic: (at: number) => boolean;
}

const SERIAL_ROLES: readonly ColumnRole[] = ['measurement', 'spiked', 'place'];

const OWN_TIMES = 0.9;
/** A value that is this many times their scatter from its company is not one of them. */
const REJECTING = 2;
const FEWEST_STEPS = 12;
/** Rules are learnt from about this many rows. */
const SAMPLED_ROWS = 20_000;

export function serialColumns({ numbers, time }: ColumnSet): Numbers[] {
  return numbers.filter((column) => SERIAL_ROLES.includes(column.role) && column !== time);
}

/** Nearly every row has a time of its own. */
export function isOnce({ values }: Numbers): boolean {
  return distinctOf(sortedNumbers(values)).length >= OWN_TIMES * values.length;
}

/** A row that has no time is left out. */
export function inOrderOf(time: Numbers | undefined, rows: number[]): number[] {
  return time
    ? rows.filter((row) => !Number.isNaN(time.values[row])).sort((one, other) => time.values[one] - time.values[other])
    : rows;
}

/** Undefined unless it has a cycle, or a usual step is at most `roughest` of its spread. Unrelated rows have about 1.2. */
export function learnSeries(column: Numbers, arrangement: Arrangement, roughest: number): SeriesRule | undefined {
  const series = filled(column, sampled(arrangement.series));
  const sorted = concatenated(series.map((rows) => doublesOf(rows, (row) => column.values[row]))).sort();
  const [low, lower, upper, high] = [0.01, 0.25, 0.75, 0.99].map((share) => quantileOfSorted(sorted, share));
  const isLog = low > 0 && high > 3 * low && column.role !== 'place';
  const onScale = scaleOf(isLog);
  const { time, isUnordered } = arrangement;
  const longest = maxBy(series, ({ length }) => length) ?? [];
  const scaledAt = (row: number): number => onScale(column.values[row]);
  const found = time?.isDate && !isUnordered ? cyclesOf(doublesOf(longest, scaledAt), phasesAt(time, longest)) : [];
  const cycles = found.length > 0 ? found : undefined;
  const adjusted = series.map((rows) => valuesOf(column, rows, { isLog, cycles }, time).values);
  const steps: number[] = [];
  for (const own of adjusted)
    for (let at = 1; at < own.length; at++)
      if (Number.isFinite(own[at] - own[at - 1])) steps.push(Math.abs(own[at] - own[at - 1]));
  const step = steps.length < FEWEST_STEPS ? NaN : selectQuantile(steps, USUAL);
  if (!(step > 0 && (cycles !== undefined || step <= roughest * (onScale(upper) - onScale(lower))))) return undefined;
  const scale = { reference: column.reference, isLog, step: brief(step), cycles };
  const sizes = concatenated(adjusted.map((own) => residualsOf(column, own, scale, arrangement).sizes));
  return { ...scale, tail: learnTail(sizes, sizes.length) };
}

/** `whose` completes "the rows", as in "of P32 ". */
export function checkSeries(
  columnSet: ColumnSet,
  column: Numbers,
  rule: SeriesRule,
  arrangement: Arrangement,
  whose: (row: number) => string,
): CheckResult {
  const cells = countWhere(columnSet.numbers.length, (at) => SERIAL_ROLES.includes(columnSet.numbers[at].role));
  const judge = (rows: readonly number[]): Judged => {
    const { values, effects } = valuesOf(column, rows, rule, arrangement.time);
    const { sizes, against } = residualsOf(column, values, rule, arrangement);
    return {
      rows,
      against,
      scoreAt: (at) => scoreOf(rule.tail, sizes[at], cells),
      likeOf: (at, other) => values[other] + (effects?.[at] ?? 0),
      isCyclic: (at) => !!effects?.[at],
    };
  };
  const findings: RawFinding[] = [];
  const note = (series: Judged): Set<number> => {
    const doubted = positionsWhere(series.rows.length, (at) => series.scoreAt(at) >= LEAST_LISTED);
    for (const at of doubted)
      findings.push(findingOf(columnSet, column, rule, series, at, !!arrangement.isUnordered, whose));
    return new Set(doubted);
  };
  const judged = filled(column, arrangement.series).map((rows) => {
    const first = judge(rows);
    const doubted = note(first);
    if (doubted.size === 0 || arrangement.isUnordered) return first;
    // A wild value hides a lesser one beside it, and is no company for it.
    const second = judge(rows.filter((_, at) => !doubted.has(at)));
    note(second);
    return second;
  });
  let places: Map<number, readonly [Judged, number]> | undefined;
  const vouchesFor: CheckResult['vouchesFor'] = (line, position, doubt) => {
    if (position !== column.position) return false;
    const row = rowOfLine(columnSet, line);
    const place = (places ??= placesIn(judged)).get(row);
    // A run of zeros may be a run of gaps.
    return !!place && column.values[row] !== 0 && bearsOut(...place, doubt, rule.isLog);
  };
  return { checked: [column.position], findings, vouchesFor };
}

function placesIn(judged: readonly Judged[]): Map<number, readonly [Judged, number]> {
  return new Map(judged.flatMap((series) => series.rows.map((row, at) => [row, [series, at]] as const)));
}

/** The value is ordinary in its company, which sides with it. Against the rest of its row, that has to reject what is expected too. */
function bearsOut(series: Judged, at: number, { expected, isByRow }: Doubt, isLog: boolean): boolean {
  const { one, other, scatter } = series.against(at);
  const [value, wanted] = [series.likeOf(at, at), scaleOf(isLog)(expected)];
  const company = [one, other]
    .filter((each) => each !== at)
    .map((each) => series.likeOf(at, each))
    .filter(Number.isFinite);
  const sides = company.some((each) => !(Math.abs(each - value) >= Math.abs(each - wanted)));
  const rejects = company.every((each) => !(Math.abs(each - wanted) <= REJECTING * scatter));
  return series.rows.length > 2 && series.scoreAt(at) < LEAST_LISTED && (one === at || sides) && (rejects || !isByRow);
}

function findingOf(
  columnSet: ColumnSet,
  column: Numbers,
  { isLog }: SeriesRule,
  { rows, against, scoreAt, likeOf, isCyclic }: Judged,
  at: number,
  isUnordered: boolean,
  whose: (row: number) => string,
): RawFinding {
  const [{ position, values }, row, { one, other, scatter }] = [column, rows[at], against(at)];
  const back = isLog ? Math.exp : Number;
  const ends = [one, other].map((each) => likeOf(at, each)).sort((left, right) => left - right);
  const [low, high] = [back(ends[0] - scatter), back(ends[1] + scatter)];
  const rounded = (value: number): number => Number(back(value).toFixed(usualDecimals(values) ?? 15));
  const isRun = !isUnordered && other - one > 2;
  const around = isRun ? `around this run of ${other - one - 1}` : 'before and after it';
  const place = at === 0 || at === rows.length - 1 ? 'nearest to it' : around;
  const others = isUnordered ? `other rows ${whose(row)}have values such as` : `the rows ${whose(row)}${place} have`;
  return {
    ...linesOf(columnSet, row),
    positions: [position],
    score: scoreAt(at),
    value: values[row],
    evidence: ({ cell, number }) =>
      [at, one, other].some(isCyclic)
        ? `${shorten(column.name)} is ${cell(position)}, where about ${number(position, rounded((ends[0] + ends[1]) / 2))} is usual at that point of the calendar.`
        : `${shorten(column.name)} is ${cell(position)}, but ${others} ${number(position, values[rows[one]])} and ${number(position, values[rows[other]])}.`,
    expectedText: ({ number }) => [...new Set(ends.map((end) => number(position, rounded(end))))].join(' to '),
    cause: isRun ? `a run from line ${columnSet.lines[rows[one + 1]]}` : undefined,
    suits: [low, high],
    ...mendedWithin(column, values[row], [low, high]),
  };
}

/** On the rule's scale, and less the effects of its cycle. */
function valuesOf(
  column: Numbers,
  rows: readonly number[],
  { isLog, cycles }: Pick<SeriesRule, 'isLog' | 'cycles'>,
  time: Numbers | undefined,
): { values: Float64Array; effects?: Float64Array } {
  const values = doublesOf(rows, (row) => (isLog ? Math.log(column.values[row]) : column.values[row]));
  if (!cycles || !time) return { values };
  const effects = cycleEffects(values, cycles, phasesAt(time, rows));
  return { values: minus(values, effects), effects };
}

function residualsOf(
  column: Numbers,
  values: Float64Array,
  { isLog, step }: Pick<SeriesRule, 'isLog' | 'step'>,
  { isUnordered }: Arrangement,
): Residuals {
  const unit = 10 ** -(usualDecimals(column.values) ?? Infinity);
  const resolution = (value: number): number => (isLog ? Math.log1p(unit / Math.exp(value)) : unit);
  return (isUnordered ? residualsAmong : residualsAlong)(values, { usual: step, resolution });
}

function filled({ values }: Numbers, series: Series): Series {
  return values.includes(NaN) ? series.map((rows) => rows.filter((row) => !Number.isNaN(values[row]))) : series;
}

/** Whole series, or evenly spaced stretches of long ones. */
function sampled(series: Series): Series {
  const rows = sum(series.map(({ length }) => length));
  if (rows <= SAMPLED_ROWS) return series;
  const length = SAMPLED_ROWS / 20;
  const stretches = series.flatMap((own) =>
    tabulate(Math.ceil(own.length / length), (index) => own.slice(index * length, (index + 1) * length)),
  );
  return spread(stretches, Math.ceil((stretches.length * SAMPLED_ROWS) / rows));
}

function scaleOf(isLog: boolean): (value: number) => number {
  return isLog ? Math.log : Number;
}
