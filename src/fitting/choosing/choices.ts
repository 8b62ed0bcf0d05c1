// What was chosen, allowed for and left out, in a plain line each.
import { countWhere, groupBy, sortedNumbers } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { capitalised, counted, listed, shorten } from '../../common/words';
import { isTransformed } from '../../model/data/transforms';
import { findColumn } from '../../table/columns/references';
import type { NumericColumn } from '../../table/columns/table';
import type { Predictor } from '../columns/predictors';
import type { Frame } from '../frame/frame';
import { optionTextsOf } from '../request/request';
import type { Decided } from './decide';
import type { Loaded } from './load';
import { isExported, type ColumnRole } from './roles';
import type { SurveyedColumn } from './survey';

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

/** There are none for a fit in which nothing was chosen or changed. */
export function describeChoices(
  loaded: Loaded,
  { leftToGroups }: Decided,
  frame: Frame,
  columns: readonly NumericColumn[],
): string[] {
  const { predictors = [] } = frame;
  const partial = columns.filter(({ values }) => sortedNumbers(values).length < values.length);
  const gaps = countWhere(partial.length > 0 ? partial[0].values.length : 0, (row) =>
    partial.some(({ values }) => Number.isNaN(values[row])),
  );
  if (loaded.request.command !== 'check' && gaps + predictors.length === 0 && !frame.columns.some(isTransformed))
    return [];
  const allowances = [
    predictors.length > 0 &&
      `Allowed for ${listed(predictors.map(describePredictor), MOST_NAMED)}, so groups and labels show only what ${predictors.length === 1 ? 'that leaves' : 'those leave'} unexplained.`,
    gaps > 0 &&
      `${capitalised(counted(gaps, 'row'))} ${gaps === 1 ? 'has gaps, and is' : 'have gaps, and are'} judged by the other cells.`,
  ];
  return [
    describeMeasurements(loaded, frame),
    allowances.filter(Boolean).join(' '),
    describeOmissions(loaded, frame, leftToGroups),
  ].filter(Boolean);
}

function describeMeasurements({ responseReason, request }: Loaded, { columns, responses, covariates }: Frame): string {
  const names = (some: readonly { name: string }[]): string =>
    listed(
      some.map(({ name }) => shorten(name)),
      MOST_NAMED,
    );
  const reason =
    responseReason && (responseReason === 'name' ? ', going by its name' : ', as the last well-filled measurement');
  const scales = (['log', 'sqrt'] as const).flatMap((transform) => {
    const own = columns.filter((column) => column.transform === transform);
    return own.length === 0
      ? []
      : `${transform === 'log' ? 'logs' : 'square roots'} of ${own.length > 2 && own.length === columns.length ? 'all of them' : names(own)}`;
  });
  const isChosen = optionTextsOf(request).transform === 'auto';
  return [
    `Checked ${names(columns)}.`,
    reason &&
      responses.length > 0 &&
      columns.length > 1 &&
      columns.at(-1)?.reference === request.responses[0] &&
      `The response is ${shorten(responses[0])}${reason}.`,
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

function describeOmissions(
  { surveyed = [], table, request, nameColumn }: Loaded,
  { columns, predictors = [] }: Frame,
  leftToGroups: readonly string[],
): string {
  const used = [...columns, ...predictors]
    .map(({ reference }) => reference)
    .concat(request.known ?? [], request.knownLabels ?? [], request.compare ?? []);
  const positions = used.map((reference) => findColumn(table.headings, reference).position);
  const isFull = request.covariates.length + request.responses.length === LIMITS.chosenColumns;
  const wasOffered =
    request.covariates.some((reference) => request.suggested?.includes(reference)) || request.covariates.length === 0;
  const reasonFor = ({ role, reference }: SurveyedColumn): string => {
    if (reference === nameColumn) return 'names the rows';
    if (leftToGroups.includes(reference)) return 'left for the groups to find';
    if (!wasOffered) return 'not chosen';
    return role === 'measurement' && isFull && !request.covariates.includes(reference)
      ? `past the limit of ${LIMITS.chosenColumns} columns`
      : REASONS[role];
  };
  const parts = [
    ...groupBy(
      surveyed.filter(({ position, name }) => !positions.includes(position) && !isExported(name)),
      reasonFor,
    ),
  ].map(
    ([reason, own]) =>
      `${listed(
        own.map(({ name }) => shorten(name)),
        MOST_NAMED,
      )} (${reason})`,
  );
  const unread = surveyed.length > 0 ? table.headings.length - surveyed.length : 0;
  if (unread > 0) parts.push(`${counted(unread, 'later column')} (not read)`);
  return parts.length > 0 ? `Left out ${parts.join('; ')}.` : '';
}
