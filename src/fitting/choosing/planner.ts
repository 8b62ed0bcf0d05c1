// The one planner. It settles a proposal's usable columns and rows, their scales, the adjustments and the curves, in that order.
import { quote } from '../../common/words';
import type { Transformation } from '../../model/data/transforms';
import { STRATEGIES } from '../../model/search/strategy';
import { atPosition, findColumn, referenceTo } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import { withAnswersAt } from '../columns/discrete';
import { conflictIn } from '../request/conflicts';
import { discreteIn, type FitOptions, type Options } from '../request/options';
import { chosenColumns, columnsOf, namedSubject, USES, type Request } from '../request/request';
import { candidateSides } from '../request/sides';
import { accountOf, isAsWritten } from './account';
import { chooseAdjustments } from './adjustments';
import { curvatureOf } from './curvature';
import { chosenDistribution, separation } from './distributions';
import type { Plan } from './plan';
import { PRESETS, type Manner, type Preset } from './presets';
import type { Proposal } from './proposal';
import { isRefusal, NO_MEASUREMENTS, nothingToModel, type Refusal } from './refusals';
import { scalesOf } from './scales';
import { withChosenSubjects } from './subjects';
import { measurementsOf, usableColumns, withoutRefusedColumns, type UsableColumns } from './usable-columns';

export function planOf({ proposal, preset }: { proposal: Proposal; preset: keyof typeof PRESETS }): Plan | Refusal {
  const plan = planWith(withAnswers(proposal, PRESETS[preset]), PRESETS[preset]);
  const { otherwise } = proposal;
  return otherwise && (isRefusal(plan) || !plan.dimensions.distribution)
    ? planOf({ proposal: { ...proposal, ...otherwise, otherwise: undefined }, preset })
    : plan;
}

/** A response of two words is read as 0 and 1, unless it has to be a measurement. */
function withAnswers(proposal: Proposal, preset: Preset): Proposal {
  const { table, request } = proposal;
  if (request.responses.length !== 1 || preset.options(request.options).yDistribution === 'gaussian') return proposal;
  return { ...proposal, table: withAnswersAt(table, findColumn(table.headings, request.responses[0]).position) };
}

/** `gone` are the columns that were left out before the response's distribution was chosen, and `scales` were chosen before the subjects. */
function planWith(
  proposal: Proposal,
  preset: Preset,
  gone: Plan['leftOut'] = new Map(),
  scales?: ReadonlyMap<number, Transformation>,
): Plan | Refusal {
  const { table, request, nameColumn, surveyed, subjects } = proposal;
  if (preset.isLenient && chosenColumns(request).length === 0) return NO_MEASUREMENTS;
  const options = preset.options(request.options);
  const found = withoutRefusedColumns(proposal, preset.isLenient ? 0 : 1, (choice) =>
    preset.isLenient
      ? usableSomehow(proposal, choice, options)
      : (nothingToModel(choice, options) ?? usableColumns(table, choice, options)),
  );
  if (isRefusal(found)) return found;
  const yDistribution = options.yDistribution === 'auto' ? chosenDistribution(found.columns) : 'gaussian';
  const leftOut = new Map([...gone, ...found.leftOut]);
  if (yDistribution !== 'gaussian') {
    const kept = { ...request, ...columnsOf(found.columns.request), options: { ...request.options, yDistribution } };
    return planWith({ ...proposal, request: kept }, preset, leftOut, scales);
  }
  const separated = separation(found.columns);
  if (separated) return separated;
  const transformations = scalesOf(found.columns, preset.seeksGroups, scales);
  if (isRefusal(transformations)) return transformations;
  const bySubject = preset.seeksGroups && !scales && withChosenSubjects(proposal, found.columns, transformations);
  const chosen = new Map(measurementsOf(found.columns).map(({ position }, at) => [position, transformations[at]]));
  const ofSubjects = bySubject && planWith({ ...proposal, request: bySubject }, preset, gone, chosen);
  // Subjects that nobody asked for are never the reason for a refusal.
  if (ofSubjects && (namedSubject(request) !== undefined || !isRefusal(ofSubjects))) return ofSubjects;
  const columns = withAdjustments(proposal, found.columns, transformations);
  if (isRefusal(columns)) return columns;
  const refusal = conflictIn(columns.options, columns.dimensions, columns.request);
  const curvature = refusal ? { refusal } : curvatureOf(columns, transformations);
  if (isRefusal(curvature)) return curvature;

  const privacy = privacyNotes(columns.table, subjects);
  const notes = [...leftOut.values(), ...columns.table.notes, ...columns.notes, ...privacy];
  const plan = {
    ...columns,
    ...mannerOf(preset, columns),
    ...{ transformations, curvature, nameColumn, surveyed, subjects, leftOut, notes },
    request: explicitRequest(columns, transformations),
    account: [],
  };
  return !preset.isLenient && isAsWritten(plan) ? plan : { ...plan, account: accountOf(plan, proposal) };
}

function mannerOf(preset: Preset, { request, dimensions, options }: UsableColumns): Manner {
  const { strategy, mostRows, excludesTypos, seeksGroups } = preset;
  const manner = {
    strategy,
    furthestK: request.options.k ? 0 : preset.furthestK,
    mostRows,
    excludesTypos,
    seeksGroups,
  };
  // Where the options name the model in full, `check` searches the same rows in the same way as `fit`.
  const isNamed = options.xCovariance !== 'auto' || options.yCovariance !== 'auto';
  return seeksGroups && isNamed && candidateSides(dimensions, options).length === 1
    ? { ...manner, strategy: { ...STRATEGIES.fit, selectsTerms: true }, excludesTypos: false }
    : manner;
}

/** Rather than leave columns out, it does without a response, and then without relating them at all. */
function usableSomehow({ table, optional }: Proposal, given: Request, options: FitOptions): UsableColumns | Refusal {
  // A lone response may yet be explained by an adjustment.
  const request = optional ? given : withoutLoneResponse(given);
  const { responses, dispensable = [], isComplete } = request;
  const refusal = !optional && nothingToModel(request, options);
  if (refusal) return refusal;
  const isOurs =
    options.covariates === 'random' &&
    !isComplete &&
    !discreteIn(options) &&
    responses.every((column) => dispensable.includes(column));
  const alike = withoutResponse(request);
  if (isOurs && table.lines.length < 2 * (alike.covariates.length + 1))
    return usableColumns(table, alike, { ...options, xCovariance: 'VVI' });
  const found = usableColumns(table, request, options);
  const isForPair = isRefusal(found) && found.isPair && options.missing === 'use';
  return isOurs && isForPair ? usableColumns(table, alike, options) : found;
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
  const settled: Options = {
    ...request.options,
    ...(options.xCovariance === 'VVI' && { xCovariance: 'VVI' }),
    missing: options.missing,
    transform: { others: 'none', columns },
  };
  return { ...request, ...choice, dispensable: undefined, isComplete: true, options: settled };
}
