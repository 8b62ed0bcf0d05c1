// Settles all that a request leaves open: which columns can be used, their transforms, and what to allow for.
import { InputError } from '../../common/input-error';
import { quote } from '../../common/words';
import { chooseTransforms } from '../../model/choice/choose-transforms';
import { transformationOf, type Transform, type Transformation } from '../../model/data/transforms';
import { atPosition, findColumn, referenceTo } from '../../table/columns/references';
import type { ReadColumn, Table } from '../../table/columns/table';
import { fitOptionsOf, parseOptions, type FitOptions } from '../request/options';
import { chosenColumns, columnsOf, optionTextsOf, type Request } from '../request/request';
import { optionalPredictors } from './allowances';
import type { Loaded } from './load';
import { measure, type Measured } from './measure';
import { checkChoice, PairError } from './refusals';
import { withUsableColumns } from './suggested';

export interface Decided {
  readonly measured: Measured;
  /** Per covariate and response. */
  readonly transformations: readonly Transformation[];
  /** Categories that are not allowed for, because the groups will find their levels. */
  readonly leftToGroups: readonly string[];
  /** Why columns that were suggested are not fitted after all. */
  readonly notes: readonly string[];
}

export function decide({ table, request, optional }: Loaded): Decided {
  const options = fitOptionsOf(parseOptions(optionTextsOf(request)));
  const { result: first, notes } = withUsableColumns(table, request, (tried) => measureSomehow(table, tried, options));
  const columns = first.table.columns.slice(0, first.profiles.length);
  const values = columns.map((column) => column.values);
  const transformations = chooseTransforms(values, givenTransforms(table, columns, options)).map((transform, column) =>
    transformationOf(values[column], transform),
  );
  const added = optionalPredictors(table, first, transformations, optional);
  const { allowFor, allowForLevels, covariates, responses } = columnsOf(first.request);
  const whole = {
    ...first.request,
    allowForLevels: [...allowForLevels, ...added.allowForLevels],
    allowFor: [...allowFor, ...added.allowFor],
  };
  const isAlone = request.command === 'check' && chosenColumns(whole).length === responses.length;
  const settled = isAlone ? { ...whole, covariates: [...covariates, ...responses], responses: [] } : whole;
  checkChoice(settled, options);
  const isSame = !isAlone && added.allowForLevels.length + added.allowFor.length === 0;
  return {
    measured: isSame ? first : measure(table, settled, first.options),
    transformations,
    leftToGroups: added.leftToGroups,
    notes,
  };
}

/** Rather than leave columns unchecked, `check` does without a response, and then without relating them at all. */
function measureSomehow(table: Table, request: Request, options: FitOptions): Measured {
  if (request.command !== 'check') checkChoice(request, options);
  const { covariates, responses, suggested = [] } = request;
  const isOurs =
    request.command === 'check' &&
    options.covariates === 'random' &&
    !request.isComplete &&
    responses.every((column) => suggested.includes(column));
  if (!isOurs) return measure(table, request, options);
  const alike = { ...request, covariates: [...covariates, ...responses], responses: [] };
  if (table.lines.length < 2 * (alike.covariates.length + 1))
    return measure(table, alike, { ...options, xCovariance: 'VVI' });
  try {
    return measure(table, request, options);
  } catch (error) {
    if (error instanceof PairError && options.missing === 'use') return measure(table, alike, options);
    throw error;
  }
}

function givenTransforms(
  { headings }: Table,
  columns: readonly ReadColumn[],
  { transform }: FitOptions,
): (Transform | undefined)[] {
  const named = (transform?.columns ?? []).map((each) => ({
    ...each,
    position: findColumn(headings, each.column).position,
  }));
  const stray = named.find(({ position, transform: own }) => own !== 'none' && !atPosition(columns, position));
  if (stray)
    throw new InputError(
      `A transform is given for ${quote(stray.column)}, which is not among the measurements that are fitted. Choose that column (--x or --y), or drop its transform.`,
    );
  return columns.map(
    ({ position, isDate }) =>
      named.findLast((each) => each.position === position)?.transform ??
      (transform?.others === 'auto' && !isDate ? undefined : 'none'),
  );
}

/** The request that leaves nothing open. */
export function explicitRequest({ measured: { request, options, table }, transformations }: Decided): Request {
  const references = transformations.map((_, column) =>
    referenceTo(table.headings, table.headings[table.columns[column].position]),
  );
  const transforms = transformations.flatMap(({ transform }, column) =>
    transform ? `${references[column]}=${transform}` : [],
  );
  const referencesOf = (columns: readonly string[] = []): string[] =>
    columns.map((column) => referenceTo(table.headings, findColumn(table.headings, column)));
  return {
    ...request,
    covariates: references.slice(0, request.covariates.length),
    responses: references.slice(request.covariates.length),
    categorical: referencesOf(request.categorical),
    allowForLevels: referencesOf(request.allowForLevels),
    allowFor: referencesOf(request.allowFor),
    suggested: undefined,
    isComplete: true,
    options: {
      ...request.options,
      xCovariance: options.xCovariance,
      transform: ['none', ...transforms].join(),
      missing: options.missing,
    },
  };
}
