// The one planner. It settles a proposal's usable columns and rows, their scales, the adjustments and the curves, in that order.
import { distinctOf, groupBy, sortedNumbers, tiesOf } from '../../common/arrays';
import { quote } from '../../common/words';
import type { Transformation } from '../../model/data/transforms';
import { STRATEGIES } from '../../model/search/strategy';
import { atPosition, findColumn, referenceTo } from '../../table/columns/references';
import type { NumericColumn, Table } from '../../table/columns/table';
import { conflictIn } from '../request/conflicts';
import type { FitOptions } from '../request/options';
import { chosenColumns, columnsOf, USES, type Request } from '../request/request';
import { candidateSides } from '../request/sides';
import { accountOf, isAsWritten } from './account';
import { chooseAdjustments } from './adjustments';
import { degreesOf } from './degrees';
import type { Plan } from './plan';
import { PRESETS, type Manner, type Preset } from './presets';
import type { Proposal } from './proposal';
import { isRefusal, NO_MEASUREMENTS, nothingToModel, type Refusal } from './refusals';
import { scalesOf } from './scales';
import { usableColumns, withoutRefusedColumns, type UsableColumns } from './usable-columns';

/** A covariate was set by design when it has at most this many values, each repeated; or when its values are used evenly. */
const DESIGNED = { values: 12, rowsPerValue: 4, evenShare: 0.8 };

export function planOf({
  proposal,
  preset: name,
}: {
  proposal: Proposal;
  preset: keyof typeof PRESETS;
}): Plan | Refusal {
  const [{ table, request, nameColumn, surveyed, subjects }, preset] = [proposal, PRESETS[name] as Preset];
  if (preset.isLenient && chosenColumns(request).length === 0) return NO_MEASUREMENTS;
  const options = preset.options(request.options);
  const found = withoutRefusedColumns(proposal, preset.isLenient ? 0 : 1, (choice) =>
    preset.isLenient
      ? usableSomehow(proposal, choice, options, preset)
      : (nothingToModel(choice, options) ?? usableColumns(table, choice, options)),
  );
  if (isRefusal(found)) return found;
  const transformations = scalesOf(found.columns, preset.seeksGroups);
  if (isRefusal(transformations)) return transformations;
  const columns = withAdjustments(proposal, found.columns, transformations);
  if (isRefusal(columns)) return columns;
  const refusal = conflictIn(columns.options, columns.dimensions);
  const degrees = refusal ? { refusal } : degreesOf(columns, transformations);
  if (isRefusal(degrees)) return degrees;

  const { leftOut } = found;
  const notes = [
    ...leftOut.values(),
    ...columns.table.notes,
    ...columns.notes,
    ...privacyNotes(columns.table, subjects),
  ];
  const plan = {
    ...columns,
    ...mannerOf(preset, columns),
    ...{ transformations, degrees, nameColumn, surveyed, subjects, leftOut, notes },
    request: explicitRequest(columns, transformations),
    account: [],
  };
  return !preset.isLenient && isAsWritten(plan) ? plan : { ...plan, account: accountOf(plan, proposal) };
}

function mannerOf(preset: Preset, { request, dimensions, options }: UsableColumns): Manner {
  const { strategy, mostRows, excludesTypos, seeksGroups } = preset;
  const furthestK = request.options.k ? 0 : preset.furthestK;
  // Where the options name the model in full, `check` searches the same rows in the same way as `fit`.
  return seeksGroups && candidateSides(dimensions, options).length === 1
    ? {
        strategy: { ...STRATEGIES.fit, selectsTerms: true, avoidsScatterGroups: true },
        furthestK,
        mostRows,
        excludesTypos: false,
        seeksGroups,
      }
    : { strategy, furthestK, mostRows, excludesTypos, seeksGroups };
}

/** Rather than leave columns out, it does without a response, and then without relating them at all. */
function usableSomehow(
  { table, optional }: Proposal,
  given: Request,
  options: FitOptions,
  { seeksGroups }: Preset,
): UsableColumns | Refusal {
  // A lone response may yet be explained by an adjustment.
  const request = optional ? given : withoutLoneResponse(given);
  const { responses, dispensable = [], isComplete, knownLabels } = request;
  const refusal = !optional && nothingToModel(request, options);
  if (refusal) return refusal;
  const isOurs =
    options.covariates === 'random' && !isComplete && responses.every((column) => dispensable.includes(column));
  const alike = withoutResponse(request);
  if (isOurs && table.lines.length < 2 * (alike.covariates.length + 1))
    return usableColumns(table, alike, { ...options, xCovariance: 'VVI' });
  const found = usableColumns(table, request, options);
  if (isRefusal(found))
    return isOurs && found.isPair && options.missing === 'use' ? usableColumns(table, alike, options) : found;
  const isOpen = seeksGroups && request.options.covariates === undefined && knownLabels === undefined;
  return isOpen && isDesigned(found) ? usableColumns(table, request, { ...options, covariates: 'fixed' }) : found;
}

function withAdjustments(
  { table, optional }: Proposal,
  columns: UsableColumns,
  transformations: readonly Transformation[],
): UsableColumns | Refusal {
  if (!optional) return columns;
  const [{ request, options }, added] = [columns, chooseAdjustments(table, columns, transformations, optional)];
  const { allowFor, allowForLevels } = columnsOf(request);
  const whole = withoutLoneResponse({
    ...request,
    allowForLevels: [...allowForLevels, ...added.allowForLevels],
    allowFor: [...allowFor, ...added.allowFor],
  });
  const isSame =
    whole.responses.length === request.responses.length &&
    chosenColumns(whole).length === chosenColumns(request).length;
  return nothingToModel(whole, options) ?? (isSame ? columns : usableColumns(table, whole, options));
}

/** A response with nothing to explain it is modelled by itself. */
function withoutLoneResponse(request: Request): Request {
  return chosenColumns(request).length === request.responses.length ? withoutResponse(request) : request;
}

function withoutResponse(request: Request): Request {
  return { ...request, covariates: [...request.covariates, ...request.responses], responses: [] };
}

/** Such covariates have no distribution to model: groups would only form around their values. */
function isDesigned({ dimensions: { covariates, responses }, table }: UsableColumns): boolean {
  const isSet = ({ values }: NumericColumn): boolean => {
    const sorted = sortedNumbers(values);
    const [distinct, ties] = [distinctOf(sorted), tiesOf(sorted)];
    if (distinct.length <= Math.min(DESIGNED.values, sorted.length / DESIGNED.rowsPerValue)) return true;
    // Each value is repeated as often, or they come once each in equal steps.
    const marks =
      ties.length > 0
        ? ties.map(({ rows }) => rows)
        : Array.from(distinct.subarray(1), (value, at) => (value - distinct[at]).toPrecision(6));
    return [...groupBy<number | string, unknown>(marks, (mark) => mark).values()].some(
      ({ length }) => length >= DESIGNED.evenShare * distinct.length,
    );
  };
  return responses > 0 && covariates > 0 && table.columns.slice(0, covariates).every(isSet);
}

function privacyNotes({ categories }: Table, { named }: Proposal['subjects']): string[] {
  return named
    .flatMap((position) => atPosition(categories, position) ?? [])
    .map(
      ({ name }) =>
        `A saved report or page holds the names in ${quote(name)}, and what was found for each, because that column was named. Mind that before you send one.`,
    );
}

function explicitRequest(
  { request, options, table }: UsableColumns,
  transformations: readonly Transformation[],
): Request {
  const exact = (column: string): string => referenceTo(table.headings, findColumn(table.headings, column));
  const choice = Object.fromEntries(USES.map((use) => [use, columnsOf(request)[use].map(exact)]));
  const references = [...choice.covariates, ...choice.responses];
  const columns = transformations.flatMap(({ transform }, at) =>
    transform ? { column: references[at], transform } : [],
  );
  const { missing } = options;
  return {
    ...request,
    ...choice,
    dispensable: undefined,
    isComplete: true,
    options: {
      ...request.options,
      ...(options.xCovariance === 'VVI' && { xCovariance: 'VVI' }),
      missing,
      transform: { others: 'none', columns },
    },
  };
}
