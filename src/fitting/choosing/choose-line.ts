// The line that a person would draw, where the user has not said which.
import { distinctOf, indices, maxBy, positionsOfEach, positionsWhere, sortedNumbers } from '../../common/arrays';
import { shorten, wordsOf } from '../../common/words';
import { explainedShare, isCopy, rankCorrelations } from '../../model/choice/relations';
import { sampleColumns, SAMPLE_ROWS } from '../../model/data/sample';
import type { Rows } from '../../model/maths/matrices';
import { selectForward, termPenalty } from '../../model/mixture/term-selection';
import { atPosition, columnAt, findColumn } from '../../table/columns/references';
import { withAnswersAt } from '../columns/discrete';
import { isSetByDesign } from '../columns/subjects';
import { codesOf, withoutCodes } from '../columns/usable-rows';
import { DEFAULTS, namedSubject, withDefaults, type Request } from '../request/request';
import { FEW_CODES, freeColumns, measurementsAmong, namedLikeResult, wellFilled } from './choose-columns';
import { outcomeIn } from './outcome';
import { withColumns, type Proposal } from './proposal';
import type { ColumnRecord } from './survey';

interface Measurement extends ColumnRecord {
  readonly values: Float64Array;
  /** It is the same few visits or doses for every subject. */
  readonly isByDesign: boolean;
}

/** Groups that more columns would show are rare, and every further column makes more rows atypical. */
const MOST_COVARIATES = 12;
const ROWS_PER_COLUMN = 4;
/** A response is judged by the line that this many of the others give it. */
const FEW = 3;
/** People put a result last, or else first. This is what that counts for, beside the share that is explained. */
const PLACE_BONUS = { last: 0.25, first: 0.2 };
/** A column that is explained better than this is more likely another measure of the same thing than a better response. */
const WELL_EXPLAINED = 0.8;
/** A table in which no line explains this much but for its copies is about those copies. */
const LEAST_EXPLAINED = 0.1;

const SOLD = /^(?:sales|sold|volume|demand)$/;

export function withLine(proposal: Proposal): Proposal {
  if (!proposal.surveyed) return proposal;
  const [usual, outcome] = [withLineOf(proposal), outcomeIn(proposal)];
  if (!outcome) return usual;
  const { reference, reason } = outcome;
  const own = withLineOf(withColumns(proposal, { responses: [reference], covariates: proposal.request.covariates }));
  return {
    ...own,
    reasons: new Map([...(own.reasons ?? []), [reference, reason]]),
    otherwise: { request: usual.request, reasons: usual.reasons },
  };
}

function withLineOf(proposal: Proposal): Proposal {
  const reasons = new Map<string, string>();
  const { request, ...rest } = withColumns(proposal, chooseLine(proposal, reasons));
  const slopes = request.options.slopes ?? (proposal.request.covariates.length > 0 ? 'all' : 'few');
  return { ...rest, request: { ...request, options: { ...request.options, slopes } }, reasons };
}

function chooseLine(
  { table, request: given, surveyed = [], sums = [], possibleSubject }: Proposal,
  reasons: Map<string, string>,
): Pick<Request, 'responses' | 'covariates'> {
  const subject = namedSubject(given) ?? possibleSubject;
  const subjects = subject ? positionsOfEach(columnAt(table, table.categories, subject).ofRow) : [];
  const free = freeColumns(table, surveyed, { ...given, subject }).flatMap((column): Measurement[] => {
    const read = atPosition(table.columns, column.position);
    if (!read || read.defect) return [];
    const { values } = withoutCodes(read, codesOf(table, read, withDefaults(given.options, DEFAULTS.check)));
    return [{ ...column, values, isByDesign: subjects.length > 0 && isSetByDesign(values, subjects) }];
  });
  const named = [...given.responses, ...given.covariates].flatMap((reference) => {
    const { position } = findColumn(table.headings, reference);
    return atPosition(withAnswersAt(table, position).columns, position)?.values ?? [];
  });
  const measurements = withoutWeights(measurementsAmong(free, named.length), named, reasons);
  const times = free.filter(
    (column) => !measurements.includes(column) && (column.isByDesign || column.isSetting) && column.role === 'code',
  );
  const repeatsDesign = ({ values }: Measurement): boolean =>
    measurements.some(
      (other) => other.isByDesign && rankCorrelations([other.values, values])[0][1] ** 2 > WELL_EXPLAINED,
    );
  const settings = times.filter((column) => !column.isByDesign || !repeatsDesign(column));
  for (const column of times)
    reasons.set(column.reference, settings.includes(column) ? 'a time or a dose' : 'much the same as another');
  // Factors are for several measures of one thing.
  const original = given.options.xCovariance?.startsWith('factors')
    ? measurements
    : withoutDerived(measurements, named, totalsIn(sums), reasons);

  const pool = [...original, ...settings].sort((left, right) => left.position - right.position);
  const correlations = rankCorrelations([...pool.map(({ values }) => values), ...named]);
  const response =
    given.responses.length > 0 ? undefined : responseAmong(pool, original, correlations, reasons, subjects.length > 0);
  const responses = response ? [response.reference] : given.responses;
  if (given.covariates.length > 0) return { responses, covariates: given.covariates };

  const target = response ? pool.indexOf(response) : pool.length;
  const room = Math.max(1, Math.min(MOST_COVARIATES, Math.floor(table.lines.length / ROWS_PER_COLUMN) - 1));
  const candidates = positionsWhere(pool.length, (column) => column !== target);
  const kept = mostTelling(correlations, target, candidates, room).map((column) => pool[column]);
  for (const column of pool)
    if (column !== response && !kept.includes(column)) reasons.set(column.reference, 'adds little to the others');
  const line = [...kept.map(({ values }) => values), response?.values ?? named[0]];
  const others = responses.length > 0 ? free.filter((column) => !pool.includes(column) && !times.includes(column)) : [];
  const graded = tellingAmong(others.filter(isGraded), line).slice(0, room - kept.length);
  const chosen = [...kept, ...graded].sort((left, right) => left.position - right.position);
  // A lone measurement is shown against time, or else against a few set values.
  const isTime = ({ role, kind, isSetting }: Measurement): boolean =>
    role === 'date' || (kind === 'counter' && !!isSetting);
  const last = chosen.length === 0 ? (others.find(isTime) ?? others.find(isGraded)) : undefined;
  return { responses, covariates: (last ? [last] : chosen).map(({ reference }) => reference) };
}

/** A column of few values that may be amounts, such as doses or years of schooling. Levels that are numbered 1, 2, 3 are not. */
function isGraded({ role, values, isDatePart }: Measurement): boolean {
  const levels = distinctOf(sortedNumbers(values));
  const isNumbered = levels.length <= FEW_CODES && levels.every((level, at) => level === levels[0] + at);
  return role === 'code' && !isDatePart && levels.length > 2 && !isNumbered;
}

/** Those that raise the criterion of a `line`, whose last column is its response. */
function tellingAmong(columns: readonly Measurement[], line: readonly Float64Array[]): Measurement[] {
  if (columns.length === 0) return [];
  const correlations = rankCorrelations([...line, ...columns.map(({ values }) => values)]);
  const [rows, target] = [Math.min(line[0].length, SAMPLE_ROWS), line.length - 1];
  return selectForward(columns, (some) => {
    const terms = [...indices(target), ...some.map((column) => line.length + columns.indexOf(column))];
    return (
      (-rows / 2) * Math.log(1 - explainedShare(correlations, target, terms)) -
      termPenalty(some.length, some.length, rows)
    );
  });
}

/** A survey's weights say nothing of the rows that they weigh. */
function withoutWeights(
  all: Measurement[],
  named: readonly Float64Array[],
  reasons: Map<string, string>,
): Measurement[] {
  if (!all.some(({ mayBeWeights }) => mayBeWeights) || all.length + named.length <= 2) return all;
  const correlations = rankCorrelations([...all.map(({ values }) => values), ...named]);
  const weights = all.filter(
    ({ mayBeWeights }, at) => mayBeWeights && shareOfBestFew(correlations, at) < LEAST_EXPLAINED,
  );
  for (const { reference } of weights) reasons.set(reference, 'sampling weights');
  return all.filter((column) => !weights.includes(column));
}

/** The positions of the columns that two or more others add up to. */
function totalsIn(sums: NonNullable<Proposal['sums']>): number[] {
  return sums.flatMap(({ terms: [total, ...parts] }) => (total.sign < 0 && parts.length > 1 ? total.column : []));
}

/** A line between a column and its copy, or its parts, says nothing. Of copies, the one that is named like a result stays, or else the first. */
function withoutDerived(
  all: readonly Measurement[],
  named: readonly Float64Array[],
  totals: readonly number[],
  reasons: Map<string, string>,
): Measurement[] {
  const result = namedLikeResult(all);
  const sampled = sampleColumns([...all.map(({ values }) => values), ...named]);
  const sampleOf = (column: Measurement): Float64Array => sampled[all.indexOf(column)];
  const namedSamples = sampled.slice(all.length);
  const kept: Measurement[] = [];
  const dropped = new Map<string, string>();
  for (const column of result ? [result, ...all.filter((other) => other !== result)] : all) {
    const twin = kept.find((other) => isCopy(sampleOf(other), sampleOf(column)));
    if (twin || namedSamples.some((values) => isCopy(values, sampleOf(column))))
      dropped.set(column.reference, `much the same as ${twin ? shorten(twin.name) : 'another'}`);
    else if (totals.includes(column.position)) dropped.set(column.reference, 'computed from others');
    else kept.push(column);
  }
  const correlations = rankCorrelations([...kept.map(({ values }) => values), ...named]);
  if (!correlations.some((row, i) => row.some((entry, j) => i !== j && entry ** 2 > LEAST_EXPLAINED))) return [...all];
  for (const [reference, reason] of dropped) reasons.set(reference, reason);
  return kept;
}

function responseAmong(
  pool: readonly Measurement[],
  measurements: readonly Measurement[],
  correlations: Rows,
  reasons: Map<string, string>,
  hasSubjects: boolean,
): Measurement | undefined {
  const filled = wellFilled(pool.filter((column) => measurements.includes(column)));
  const amounts = filled.filter(({ isDatePart, isByDesign }) => !isDatePart && !isByDesign);
  const candidates = amounts.length > 0 ? amounts : filled;
  const shareOf = (column: Measurement): number => shareOfBestFew(correlations, pool.indexOf(column));
  const bonusOf = (column: Measurement): number =>
    column === candidates.at(-1) ? PLACE_BONUS.last : column === candidates[0] ? PLACE_BONUS.first : 0;
  // A shop sets its prices, and what it sells follows.
  const sold = hasSubjects
    ? candidates.findLast(({ name }) => wordsOf(name).some((word) => SOLD.test(word)))
    : undefined;
  const named = sold ?? namedLikeResult(candidates);
  const response = named ?? maxBy(candidates, (column) => Math.min(WELL_EXPLAINED, shareOf(column)) + bonusOf(column));
  if (!response) return undefined;
  // Groups can hide a relation from the table as a whole.
  const isByPlace = bonusOf(response) > 0 && shareOf(response) < LEAST_EXPLAINED;
  const place = `it is the ${response === candidates.at(-1) ? 'last' : 'first'} measurement`;
  const share = `the others explain ${Math.round(100 * shareOf(response))}% of it`;
  reasons.set(response.reference, named ? 'its name suggests a result' : isByPlace ? place : share);
  return response;
}

function shareOfBestFew(correlations: Rows, column: number): number {
  const others = indices(correlations.length).filter((other) => other !== column);
  return explainedShare(correlations, column, mostTelling(correlations, column, others, FEW));
}

/** One by one, the columns that add most to what is explained of the target. */
function mostTelling(correlations: Rows, target: number, columns: readonly number[], count: number): number[] {
  if (columns.length <= count) return [...columns];
  return selectForward(columns, (kept) => explainedShare(correlations, target, kept), { least: count, most: count });
}
