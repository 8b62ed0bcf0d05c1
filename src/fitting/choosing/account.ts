// What was chosen, allowed for and left out, in a plain line each.
import { countWhere, groupBy, sortedNumbers } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { capitalised, counted, listed, shorten } from '../../common/words';
import { isTransformed } from '../../model/data/transforms';
import { findColumn } from '../../table/columns/references';
import type { Predictor } from '../columns/predictors';
import { chosenColumns } from '../request/request';
import type { ColumnsToCheck } from './choose-columns';
import type { Plan } from './plan';
import type { Proposal } from './proposal';
import { isExported, type ColumnRole } from './roles';
import type { SurveyedColumn } from './survey';
import { measurementsOf } from './usable-columns';

const MOST_NAMED = 8;

/** Completes "left out: year (…)". */
const REASONS: Readonly<Record<ColumnRole, string>> = {
  measurement: 'see the notes',
  category: 'would explain too little',
  code: 'would explain too little',
  spiked: 'mostly one value',
  date: 'date',
  place: 'place',
  identifier: 'identifier',
  text: 'text',
  constant: 'constant',
  empty: 'empty',
};

/** What a plan does not keep of how it was made. */
interface Reasons extends Pick<Proposal, 'request'> {
  readonly responseReason?: ColumnsToCheck['responseReason'];
  /** Categories that are not allowed for, because the groups will find their levels. */
  readonly leftToGroups?: readonly string[];
}

/** Nothing was transformed, allowed for or left to a gap. */
export function isAsWritten(plan: Plan): boolean {
  return rowsWithGaps(plan) + plan.predictors.length === 0 && !plan.transformations.some(isTransformed);
}

function rowsWithGaps(plan: Plan): number {
  const partial = measurementsOf(plan).filter(({ values }) => sortedNumbers(values).length < values.length);
  return countWhere(partial.at(0)?.values.length ?? 0, (row) =>
    partial.some(({ values }) => Number.isNaN(values[row])),
  );
}

export function accountOf(plan: Plan, reasons: Reasons): string[] {
  const [predictors, gaps] = [plan.predictors.map(({ predictor }) => predictor), rowsWithGaps(plan)];
  const allowances = [
    predictors.length > 0 &&
      `Allowed for ${listed(predictors.map(describePredictor), MOST_NAMED)}, so groups and labels show only what ${predictors.length === 1 ? 'that leaves' : 'those leave'} unexplained.`,
    gaps > 0 &&
      `${capitalised(counted(gaps, 'row'))} ${gaps === 1 ? 'has gaps, and is' : 'have gaps, and are'} judged by the other cells.`,
  ];
  const allowed = allowances.filter(Boolean).join(' ');
  return [describeMeasurements(plan, reasons), allowed, describeOmissions(plan, reasons)].filter(Boolean);
}

function names(columns: readonly { name: string }[]): string {
  const shortened = columns.map(({ name }) => shorten(name));
  return listed(shortened, MOST_NAMED);
}

function describeMeasurements(plan: Plan, { responseReason, request }: Reasons): string {
  const [columns, { responses, covariates }] = [measurementsOf(plan), plan.request];
  const reason =
    responseReason && (responseReason === 'name' ? ', going by its name' : ', as the last well-filled measurement');
  const scales = (['log', 'sqrt'] as const).flatMap((transform) => {
    const own = columns.filter((_, column) => plan.transformations[column].transform === transform);
    return own.length === 0
      ? []
      : `${transform === 'log' ? 'logs' : 'square roots'} of ${own.length > 2 && own.length === columns.length ? 'all of them' : names(own)}`;
  });
  const isChosen = plan.options.transform.others === 'auto' && plan.options.transform.columns.length === 0;
  return [
    `Checked ${names(columns)}.`,
    reason &&
      columns.length > 1 &&
      responses.at(0) === request.responses[0] &&
      `The response is ${names(columns.slice(-1))}${reason}.`,
    reason &&
      responses.length === 0 &&
      covariates.length > 1 &&
      'There is no response, because too few rows have them all.',
    scales.length > 0 && `Took ${scales.join(', and ')}${isChosen ? ', because the rows fit better so' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function describePredictor({ name, baseLevel }: Predictor): string {
  return baseLevel === undefined ? shorten(name) : `${shorten(name)} (against ${shorten(baseLevel)})`;
}

function describeOmissions(plan: Plan, { request, leftToGroups = [] }: Reasons): string {
  const { surveyed = [], table, nameColumn } = plan;
  const used = chosenColumns(plan.request).concat(
    request.known ?? [],
    request.knownLabels ?? [],
    request.compare ?? [],
  );
  const positions = used.map((reference) => findColumn(table.headings, reference).position);
  const isFull = request.covariates.length + request.responses.length === LIMITS.chosenColumns;
  const wasOffered =
    request.covariates.some((reference) => request.dispensable?.includes(reference)) || request.covariates.length === 0;
  const reasonFor = ({ role, reference }: SurveyedColumn): string => {
    if (reference === nameColumn) return 'names the rows';
    if (leftToGroups.includes(reference)) return 'left for the groups to find';
    if (!wasOffered) return 'not chosen';
    return role === 'measurement' && isFull && !request.covariates.includes(reference)
      ? `past the limit of ${LIMITS.chosenColumns} columns`
      : REASONS[role];
  };
  const omitted = surveyed.filter(({ position, name }) => !positions.includes(position) && !isExported(name));
  const parts = [...groupBy(omitted, reasonFor)].map(([reason, own]) => `${names(own)} (${reason})`);
  const unread = surveyed.length > 0 ? table.headings.length - surveyed.length : 0;
  if (unread > 0) parts.push(`${counted(unread, 'later column')} (not read)`);
  return parts.length > 0 ? `Left out ${parts.join('; ')}.` : '';
}
