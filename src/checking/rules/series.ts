// Values in order, along the whole table or within each subject. A spike lies far outside both its neighbours, which agree.
// In a column that never falls, any value outside them is one.
import * as v from 'valibot';
import {
  doublesOf,
  maxBy,
  positionsWhere,
  quantileOfSorted,
  selectQuantile,
  spread,
  sum,
  tabulate,
} from '../../common/arrays';
import { shorten } from '../../common/words';
import type { ColumnRole } from '../../fitting/choosing/roles';
import { rowOfLine } from '../../table/columns/rows';
import { linesOf, type ColumnSet, type Numbers } from '../columns';
import { exceptionScore } from '../scores';
import type { RawFinding, CheckResult } from '../witness';
import { mendedWithin } from './mending';

export const SERIES_RULE = v.object({
  reference: v.string(),
  /** 1 when it never falls, -1 when it never rises, and 0 when it is merely smooth. */
  trend: v.number(),
  isLog: v.boolean(),
  /** A usual step, and how many of them make a spike. */
  step: v.number(),
  reach: v.number(),
  /** A usual step, as a share of the column's spread. Unrelated rows have about 1.2. */
  roughness: v.number(),
  score: v.number(),
});

export type SeriesRule = v.InferOutput<typeof SERIES_RULE>;

/** Each series is its rows, in order. */
export type Series = readonly (readonly number[])[];

/** How a witness has parted and ordered the rows. */
export interface Arrangement {
  readonly series: Series;
  /** The order means nothing, so a spike has to be unlike every other row of its series. */
  readonly isUnordered?: boolean;
  /** Nothing else in a row bears on the value, so it is borne out by its series alone. */
  readonly isSoleEvidence?: boolean;
  /** Completes "the rows", as in "of P32 ". */
  readonly whose: (row: number) => string;
}

export const SERIAL_ROLES: readonly ColumnRole[] = ['measurement', 'spiked', 'date', 'place'];

/** The share of the steps that are no larger than a usual one. */
const USUAL = 0.75;
/** Gaussian noise has no such spike in a million rows. Heavier tails raise it to a multiple of their own quantile. */
const REACH = { least: 3.5, share: 0.97, multiple: 2.5 };
/** A series with this many steps is judged by those near the cell. */
const NEARBY_STEPS = 10;
const FEWEST_STEPS = 12;
const RISES_PER_FALL = 30;
/** Rules are learnt from about this many rows. */
const SAMPLED_ROWS = 20_000;
/** A column as smooth as this bears out a value within so many usual steps of a neighbour. */
const VOUCHING = { roughness: 0.15, steps: 2 };

interface Spike {
  readonly row: number;
  readonly neighbours: readonly [number, number];
  readonly isEnd: boolean;
  /** How far it lies outside them, in usual steps. */
  readonly size: number;
  readonly step: number;
}

/** A row that has no time is left out. */
export function inOrderOf(time: Numbers | undefined, rows: number[]): number[] {
  return time
    ? rows.filter((row) => !Number.isNaN(time.values[row])).sort((one, other) => time.values[one] - time.values[other])
    : rows;
}

/** Undefined for a column that has no trend, and is rougher than `roughest`. With `maySort`, one that mostly goes one way is taken for the table's sort key. */
export function learnSeries(
  column: Numbers,
  all: Series,
  roughest: number,
  maySort: boolean = false,
): SeriesRule | undefined {
  const series = filled(column, sampled(all));
  const sorted = doublesOf(series.flat(), (row) => column.values[row]).sort();
  const [low, high] = [quantileOfSorted(sorted, 0.01), quantileOfSorted(sorted, 0.9)];
  const isLog = low > 0 && high > 3 * low && column.role !== 'date';
  const onScale = scaleOf(isLog);
  const steps = series
    .flatMap((rows) => rows.slice(1).map((row, at) => onScale(column.values[row]) - onScale(column.values[rows[at]])))
    .filter(Number.isFinite);
  if (steps.length < FEWEST_STEPS) return undefined;
  const [rises, falls] = [1, -1].map((sign) => steps.filter((step) => sign * step > 0).length);
  const against = Math.min(rises, falls);
  const hasTrend = Math.max(rises, falls) >= Math.max(FEWEST_STEPS, RISES_PER_FALL * Math.max(0, against - 1));
  const step = selectQuantile(doublesOf(steps, Math.abs), USUAL);
  const roughness = step / (onScale(quantileOfSorted(sorted, 0.75)) - onScale(quantileOfSorted(sorted, 0.25)));
  const rule = {
    reference: column.reference,
    trend: 0,
    isLog,
    step: brief(step),
    reach: 0,
    roughness: brief(roughness),
    score: 0,
  };
  if (hasTrend && maySort && column.role === 'measurement' && against > 1) return undefined;
  if (hasTrend) return { ...rule, trend: Math.sign(rises - falls), score: exceptionScore(steps.length, against, 2) };
  if (column.role === 'date' || (maySort && 3 * against < rises + falls) || !(step > 0 && roughness <= roughest))
    return undefined;
  const sizes = spikesOf(column, series, rule, 1)
    .map(({ size }) => size)
    .sort((one, other) => other - one);
  const reach = Math.max(REACH.least, REACH.multiple * (sizes.at(Math.ceil((1 - REACH.share) * sorted.length)) ?? 0));
  return {
    ...rule,
    reach: brief(reach),
    score: exceptionScore(sorted.length, sizes.filter((size) => size > reach / 1.5).length, 1),
  };
}

export function checkSeries(
  columnSet: ColumnSet,
  column: Numbers,
  rule: SeriesRule,
  arrangement: Arrangement,
): CheckResult {
  const { isUnordered, isSoleEvidence, whose } = arrangement;
  const [series, { position, values }] = [filled(column, arrangement.series), column];
  const spikes =
    rule.trend === 0
      ? spikesOf(column, series, rule, rule.reach, isUnordered)
      : series.flatMap((rows) => reversalsOf(column, rows, rule));
  const back = rule.isLog ? Math.exp : Number;
  const findings = spikes.map(({ row, neighbours, isEnd, size, step }): RawFinding => {
    const [one, other] = neighbours.map((each) => values[each]);
    const [low, high] = [Math.min, Math.max].map((end, side) =>
      step === 0 ? end(one, other) : back(scaleOf(rule.isLog)(end(one, other)) + (2 * side - 1) * step),
    );
    const others = isUnordered
      ? `other rows ${whose(row)}have values such as`
      : `the rows ${whose(row)}${isEnd ? 'nearest to it' : 'before and after it'} have`;
    const rest =
      rule.trend === 0
        ? ''
        : ` Elsewhere it ${rule.score > Math.log(values.length) ? 'never' : 'hardly ever'} ${rule.trend > 0 ? 'falls' : 'rises'}.`;
    return {
      ...linesOf(columnSet, row),
      positions: [position],
      score: rule.score + (rule.trend === 0 ? 3 * Math.log(size / rule.reach) : Math.log1p(size)),
      value: values[row],
      evidence: ({ cell, number }) =>
        `${shorten(column.name)} is ${cell(position)}, but ${others} ${number(position, one)} and ${number(position, other)}.${rest}`,
      expectedText: ({ number }) =>
        [...new Set([Math.min(one, other), Math.max(one, other)])].map((end) => number(position, end)).join(' to '),
      suits: [low, high],
      ...mendedWithin(column, values[row], low, high),
    };
  });
  const vouches = rule.roughness <= VOUCHING.roughness || rule.trend !== 0 || isSoleEvidence;
  return {
    checked: [position],
    findings,
    vouchesFor: vouches ? voucherOf(columnSet, column, series, rule) : undefined,
  };
}

/** Those of more than `least` usual steps. */
function spikesOf(
  { values }: Numbers,
  series: Series,
  rule: SeriesRule,
  least: number,
  isUnordered?: boolean,
): Spike[] {
  const onScale = scaleOf(rule.isLog);
  const spikes: Spike[] = [];
  for (const rows of series.filter(({ length }) => length > 2)) {
    const own = doublesOf(rows, (row) => onScale(values[row]));
    const isLong = rows.length > NEARBY_STEPS;
    for (let at = 0; at < rows.length; at++) {
      const [before, after] = [at === 0 ? 2 : at - 1, at === rows.length - 1 ? at - 2 : at + 1];
      const beyond = Math.max(own[at] - Math.max(own[before], own[after]), Math.min(own[before], own[after]) - own[at]);
      const floor = Math.max(Math.abs(own[before] - own[after]), isLong ? rule.step / 4 : rule.step);
      if (!(beyond > least * floor) || beyond === Infinity) continue;
      const step = isLong ? Math.max(floor, stepNear(own, at)) : floor;
      const isEnd = at === 0 || at === rows.length - 1;
      // At an end, a change of level looks the same.
      const size = beyond / step / (isEnd && isLong && !isUnordered ? 2 : 1);
      const isAlone = (): boolean =>
        own.every((other, index) => index === at || Math.abs(other - own[at]) > beyond / 2);
      if (size > least && (!isUnordered || isAlone()))
        spikes.push({ row: rows[at], neighbours: [rows[before], rows[after]], isEnd, size, step });
    }
  }
  return spikes;
}

/** Without the two steps to and from the cell itself. */
function stepNear(values: Float64Array, at: number): number {
  const from = Math.max(1, Math.min(at - NEARBY_STEPS, values.length - 2 * NEARBY_STEPS));
  const ends = tabulate(Math.min(2 * NEARBY_STEPS, values.length - from), (index) => from + index).filter(
    (end) => end !== at && end !== at + 1,
  );
  return selectQuantile(
    doublesOf(ends, (end) => Math.abs(values[end] - values[end - 1]) || 0),
    USUAL,
  );
}

/** Of the two values around a fall, the one without which the series would be in order. A fall that lasts is a revision, and no slip. */
function reversalsOf({ values }: Numbers, rows: readonly number[], { trend }: SeriesRule): Spike[] {
  const own = doublesOf(rows, (row) => trend * values[row]);
  return positionsWhere(rows.length, (at) => own[at] < own[at - 1]).flatMap((fall) => {
    const mendable = [fall - 1, fall].filter((at) => own[at - 1] <= own[at + 1]);
    const miss = (at: number): number => Math.abs(2 * own[at] - own[at - 1] - own[at + 1]);
    const at = maxBy(mendable, miss);
    if (at === undefined) return [];
    const size = (own[fall - 1] - own[fall]) / Math.max(own[at + 1] - own[at - 1], own[fall - 1] - own[fall]);
    return { row: rows[at], neighbours: [rows[at - 1], rows[at + 1]], isEnd: false, size, step: 0 };
  });
}

function voucherOf(
  { lines }: ColumnSet,
  { position, values }: Numbers,
  series: Series,
  { isLog, step, trend }: SeriesRule,
): CheckResult['vouchesFor'] {
  const onScale = scaleOf(isLog);
  let isAmong: Uint8Array | undefined;
  const find = (): Uint8Array => {
    const marks = new Uint8Array(values.length);
    for (const rows of series)
      rows.forEach((row, at) => {
        const [before, own, after] = [rows[at - 1], row, rows[at + 1]].map((each) => onScale(values[each]));
        const isNear =
          Math.abs(own - before) <= VOUCHING.steps * step || Math.abs(own - after) <= VOUCHING.steps * step;
        // A run of zeros may be a run of gaps.
        marks[row] = Number(
          trend === 0
            ? isNear && values[row] !== 0
            : (own - before) * (after - own) >= 0 ||
                (isNear && Number.isNaN(before + after)) ||
                values[row] === values[rows[at - 1]],
        );
      });
    return marks;
  };
  return (line, doubted) => doubted === position && (isAmong ??= find())[rowOfLine({ lines }, line)] === 1;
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

/** What is saved is no row's value. */
function brief(value: number): number {
  return Number.isFinite(value) ? Number(value.toPrecision(2)) : 1;
}
