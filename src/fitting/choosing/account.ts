// What was chosen, allowed for and left out, in a plain line each.
import { countWhere, groupBy, sortedNumbers } from '../../common/arrays';
import { capitalised, counted, listed, shorten } from '../../common/words';
import { isTransformed } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import { findColumn } from '../../table/columns/references';
import type { Predictor } from '../columns/predictors';
import { isNamedLikeSubjects } from '../columns/subjects';
import { auxiliaryColumns, chosenColumns, namedSubject } from '../request/request';
import type { Plan } from './plan';
import type { Proposal } from './proposal';
import { isExported, type ColumnRole } from './roles';
import type { ColumnRecord } from './survey';
import { measurementsOf } from './usable-columns';

const MOST_NAMED = 8;

/** Completes "left out: year (…)". */
const REASONS: Readonly<Record<ColumnRole, string>> = {
  measurement: 'see the notes',
  category: 'category',
  code: 'code',
  spiked: 'mostly one value',
  date: 'date',
  place: 'place',
  direction: 'direction',
  identifier: 'identifier',
  text: 'text',
  constant: 'constant',
  empty: 'empty',
};

type Reasons = Pick<Proposal, 'request' | 'reasons' | 'possibleSubject'>;

/** Nothing was transformed, allowed for, kept together or left to a gap. */
export function isAsWritten(plan: Plan): boolean {
  return (
    rowsWithGaps(plan) + plan.predictors.length === 0 &&
    !plan.transformations.some(isTransformed) &&
    !plan.dimensions.distribution &&
    !namedSubject(plan.request)
  );
}

function rowsWithGaps(plan: Plan): number {
  const partial = measurementsOf(plan).filter(({ values }) => sortedNumbers(values).length < values.length);
  return countWhere(partial.at(0)?.values.length ?? 0, (row) =>
    partial.some(({ values }) => Number.isNaN(values[row])),
  );
}

export function accountOf(plan: Plan, reasons: Reasons): string[] {
  const [predictors, gaps] = [plan.predictors.map(({ predictor }) => predictor), rowsWithGaps(plan)];
  const adjustments = [
    describeSubjects(plan, reasons),
    predictors.length > 0 &&
      `Allowed for ${listed(predictors.map(describePredictor), MOST_NAMED)}, so groups and labels show only what ${predictors.length === 1 ? 'that leaves' : 'those leave'} unexplained.`,
    gaps > 0 &&
      `${capitalised(counted(gaps, 'row'))} ${gaps === 1 ? 'has gaps, and is' : 'have gaps, and are'} judged by the other cells.`,
  ];
  const allowed = adjustments.filter(Boolean).join(' ');
  return [describeMeasurements(plan, reasons), allowed, describeOmissions(plan, reasons)].filter(Boolean);
}

function describeSubjects({ table, request, options }: Plan, { possibleSubject }: Reasons): string | undefined {
  const [subject, reference] = [namedSubject(request), namedSubject(request) ?? possibleSubject];
  if (reference === undefined) return undefined;
  const name = shorten(findColumn(table.headings, reference).name);
  if (subject === undefined)
    return isNamedLikeSubjects(name) ? `The groups belong to the rows, and not to each ${name} as a whole.` : undefined;
  const levels = options.subjectLevels ? ', and gave each a level of its own' : '';
  const reason = subject === possibleSubject ? ` Its rows are alike; --subject none parts them.` : '';
  return `Kept the rows of each ${name} in one group${levels}.${reason}`;
}

function names(columns: readonly { name: string }[]): string {
  const shortened = columns.map(({ name }) => shorten(name));
  return listed(shortened, MOST_NAMED);
}

function describeMeasurements(plan: Plan, { reasons }: Reasons): string {
  const [columns, { responses }] = [measurementsOf(plan), plan.request];
  const reason = responses.length === 1 && reasons?.get(responses[0]);
  const scales = (['log', 'sqrt'] as const).flatMap((transform) => {
    const own = columns.filter((_, column) => plan.transformations[column].transform === transform);
    return own.length === 0
      ? []
      : `${transform === 'log' ? 'logs' : 'square roots'} of ${own.length > 2 && own.length === columns.length ? 'all of them' : names(own)}`;
  });
  const isChosen = plan.options.transform.others === 'auto' && plan.options.transform.columns.length === 0;
  return [
    `Fitted ${names(columns)}.`,
    reason && `The response is ${names(columns.slice(-1))}: ${reason}.`,
    describeDistribution(plan),
    scales.length > 0 && `Took ${scales.join(', and ')}${isChosen ? ', because the rows fit better so' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function describeDistribution(plan: Plan): string | undefined {
  const [distribution, { answers }] = [distributionOf(plan.dimensions), measurementsOf(plan)[plan.profiles.length - 1]];
  if (!distribution) return undefined;
  if (!distribution.isCount)
    return `The line is the log of the odds of ${shorten(answers?.[1] ?? '1')}. One yes or no is hardly ever an outlier.`;
  const { offset } = plan.request;
  const exposure = offset === undefined ? '' : ` per ${shorten(findColumn(plan.table.headings, offset).name)}`;
  return `The counts are ${distribution.title}, and the line is the log of their mean${exposure}.`;
}

function describePredictor({ name, baseLevel }: Predictor): string {
  return baseLevel === undefined ? shorten(name) : `${shorten(name)} (against ${shorten(baseLevel)})`;
}

function describeOmissions(plan: Plan, { request, reasons }: Reasons): string {
  const { surveyed = [], table, nameColumn } = plan;
  const used = [...chosenColumns(plan.request), ...auxiliaryColumns(request)];
  const positions = used.map((reference) => findColumn(table.headings, reference).position);
  const wasOffered =
    request.covariates.some((reference) => request.dispensable?.includes(reference)) || request.covariates.length === 0;
  const reasonFor = ({ role, reference, position, reasonToOmit }: ColumnRecord): string => {
    if (reference === nameColumn) return 'names the rows';
    if (!wasOffered) return 'not chosen';
    return (!plan.leftOut.has(position) && (reasons?.get(reference) ?? reasonToOmit)) || REASONS[role];
  };
  const omitted = surveyed.filter(({ position, name }) => !positions.includes(position) && !isExported(name));
  const parts = [...groupBy(omitted, reasonFor)].map(([reason, own]) => `${names(own)} (${reason})`);
  const unread = surveyed.length > 0 ? table.headings.length - surveyed.length : 0;
  if (unread > 0) parts.push(`${counted(unread, 'later column')} (not read)`);
  return parts.length > 0 ? `Left out ${parts.join('; ')}.` : '';
}
