// The line that a person would draw, where the user has not said which.
import { indices, maxBy, positionsWhere } from '../../common/arrays';
import { shorten, wordsOf } from '../../common/words';
import { explainedShare, isCopy, rankCorrelations, sumsAmong } from '../../model/choice/relations';
import type { Rows } from '../../model/maths/matrices';
import { selectForward } from '../../model/mixture/term-selection';
import { atPosition, findColumn } from '../../table/columns/references';
import { codesOf, withoutCodes } from '../columns/usable-rows';
import { DEFAULTS, withDefaults, type Request } from '../request/request';
import { freeColumns, measurementsAmong, namedLikeResult, wellFilled } from './choose-columns';
import type { Proposal } from './proposal';
import type { ColumnRecord } from './survey';

export interface Line {
  readonly responses: readonly string[];
  readonly covariates: readonly string[];
  /** By reference, why a column has its part in the line, or has none. */
  readonly reasons: ReadonlyMap<string, string>;
}

interface Measurement extends ColumnRecord {
  readonly values: Float64Array;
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
const SETTING_WORDS =
  /^(?:time|t|dose|dosage|conc|concentration|age|temp|temperature|(?:second|minute|hour|day|week|year)s?|visit|trial)$/;
const DATE_PART_WORDS = /^(?:day|month|hour|week|weekday|quarter|doy|dow)$/;

export function chooseLine({ table, surveyed = [] }: Proposal, given: Request): Line {
  const free = freeColumns(table, surveyed, given).flatMap((column): Measurement[] => {
    const read = atPosition(table.columns, column.position);
    const values =
      read &&
      !read.defect &&
      withoutCodes(read, codesOf(table, read, withDefaults(given.options, DEFAULTS.check))).values;
    return values ? [{ ...column, values }] : [];
  });
  const named = [...given.responses, ...given.covariates].flatMap((reference) => {
    const { position } = findColumn(table.headings, reference);
    return atPosition(table.columns, position)?.values ?? [];
  });
  const measurements = measurementsAmong(free, named.length);
  const settings = free.filter((column) => !measurements.includes(column) && isSetting(column));
  const reasons = new Map(settings.map(({ reference }) => [reference, 'a time or a dose']));
  // Factors are for several measures of one thing.
  const original = given.options.xCovariance?.startsWith('factors')
    ? measurements
    : withoutDerived(measurements, named, reasons);

  const pool = [...original, ...settings].sort((left, right) => left.position - right.position);
  const correlations = rankCorrelations([...pool.map(({ values }) => values), ...named]);
  const response = given.responses.length > 0 ? undefined : responseAmong(pool, original, correlations, reasons);
  const responses = response ? [response.reference] : given.responses;
  if (given.covariates.length > 0) return { responses, covariates: given.covariates, reasons };

  const target = response ? pool.indexOf(response) : pool.length;
  const room = Math.max(1, Math.min(MOST_COVARIATES, Math.floor(table.lines.length / ROWS_PER_COLUMN) - 1));
  const kept = mostTelling(
    correlations,
    target,
    positionsWhere(pool.length, (column) => column !== target),
    room,
  );
  pool.forEach(
    ({ reference }, column) =>
      column === target || kept.includes(column) || reasons.set(reference, 'adds little to the others'),
  );
  const covariates = kept.sort((left, right) => left - right).map((column) => pool[column].reference);
  // A lone measurement is shown against time.
  const date =
    covariates.length === 0 &&
    responses.length > 0 &&
    free.find(
      (column) =>
        column !== response && (column.role === 'date' || (column.kind === 'counter' && isSettingName(column.name))),
    );
  return { responses, covariates: date ? [date.reference] : covariates, reasons };
}

/** It has few values, but they are amounts and not codes. */
function isSetting({ role, name, distinct }: ColumnRecord): boolean {
  return role === 'code' && distinct > 2 && isSettingName(name);
}

function isSettingName(name: string): boolean {
  return wordsOf(name).some((word) => SETTING_WORDS.test(word));
}

/** A line between a column and its copy, or its parts, says nothing. Of copies, the one that is named like a result stays, or else the first. */
function withoutDerived(
  all: readonly Measurement[],
  named: readonly Float64Array[],
  reasons: Map<string, string>,
): Measurement[] {
  const [sums, result] = [sumsAmong([...all.map(({ values }) => values), ...named]), namedLikeResult(all)];
  const kept: Measurement[] = [];
  const dropped = new Map<string, string>();
  for (const column of result ? [result, ...all.filter((other) => other !== result)] : all) {
    const twin = kept.find(({ values }) => isCopy(values, column.values));
    const isMean = column === result && all.some((other) => other !== column && isCopy(column.values, other.values));
    if (twin || named.some((values) => isCopy(values, column.values)))
      dropped.set(column.reference, `much the same as ${twin ? shorten(twin.name) : 'another'}`);
    else if (sums.includes(all.indexOf(column)) && !isMean) dropped.set(column.reference, 'computed from others');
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
): Measurement | undefined {
  const filled = wellFilled(pool.filter((column) => measurements.includes(column)));
  const amounts = filled.filter(({ name }) => !wordsOf(name).some((word) => DATE_PART_WORDS.test(word)));
  const candidates = amounts.length > 0 ? amounts : filled;
  const shareOf = (column: Measurement): number => {
    const own = pool.indexOf(column);
    return explainedShare(
      correlations,
      own,
      mostTelling(
        correlations,
        own,
        indices(correlations.length).filter((other) => other !== own),
        FEW,
      ),
    );
  };
  const bonusOf = (column: Measurement): number =>
    column === candidates.at(-1) ? PLACE_BONUS.last : column === candidates[0] ? PLACE_BONUS.first : 0;
  const named = namedLikeResult(candidates);
  const response = named ?? maxBy(candidates, (column) => Math.min(WELL_EXPLAINED, shareOf(column)) + bonusOf(column));
  if (!response) return undefined;
  // Groups can hide a relation from the table as a whole.
  const isByPlace = bonusOf(response) > 0 && shareOf(response) < LEAST_EXPLAINED;
  const place = `it is the ${response === candidates.at(-1) ? 'last' : 'first'} measurement`;
  const share = `the others explain ${Math.round(100 * shareOf(response))}% of it`;
  reasons.set(response.reference, named ? 'its name suggests a result' : isByPlace ? place : share);
  return response;
}

/** One by one, the columns that add most to what is explained of the target. */
function mostTelling(correlations: Rows, target: number, columns: readonly number[], count: number): number[] {
  if (columns.length <= count) return [...columns];
  return selectForward(columns, (kept) => explainedShare(correlations, target, kept), { least: count, most: count });
}
