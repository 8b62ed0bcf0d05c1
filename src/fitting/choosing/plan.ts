// A plan leaves nothing open. Nothing that follows it asks how it was made.
import { quote } from '../../common/words';
import { chooseTransforms } from '../../model/choice/choose-transforms';
import { transformationOf, type Transformation } from '../../model/data/transforms';
import { atPosition, findColumn, referenceTo } from '../../table/columns/references';
import type { ReadColumn } from '../../table/columns/table';
import { columnsOf, USES, type Request } from '../request/request';
import type { Obstacle } from './obstacles';
import type { Proposal } from './proposal';
import type { UsableColumns } from './usable-columns';

/** Its request repeats this very fit. */
export interface Plan extends UsableColumns, Pick<Proposal, 'nameColumn' | 'surveyed'> {
  /** Per covariate and response. */
  readonly transformations: readonly Transformation[];
  /** By position, why a column that was proposed is not fitted after all. */
  readonly leftOut: ReadonlyMap<number, string>;
  /** What was chosen, allowed for and left out, in a line each. */
  readonly account: readonly string[];
}

export function planOf(
  { nameColumn, surveyed }: Proposal,
  columns: UsableColumns,
  transformations: readonly Transformation[],
  leftOut: Plan['leftOut'],
): Plan {
  const notes = [...leftOut.values(), ...columns.table.notes, ...columns.notes];
  const request = explicitRequest(columns, transformations);
  return { ...columns, request, transformations, nameColumn, surveyed, leftOut, notes, account: [] };
}

/** The covariates, then the responses. */
export function measurementsOf({ table, profiles }: UsableColumns): ReadColumn[] {
  return table.columns.slice(0, profiles.length);
}

export function transformationsOf(usable: UsableColumns): Transformation[] | Obstacle {
  const [columns, { others, columns: given }] = [measurementsOf(usable), usable.options.transform];
  const named = given.map((each) => ({ ...each, position: findColumn(usable.table.headings, each.column).position }));
  const stray = named.find(({ position, transform }) => transform !== 'none' && !atPosition(columns, position));
  if (stray)
    return {
      refusal: `A transform is given for ${quote(stray.column)}, which is not among the measurements that are fitted. Choose that column (--x or --y), or drop its transform.`,
    };
  const settled = columns.map(
    ({ position, isDate }) =>
      named.findLast((each) => each.position === position)?.transform ??
      (others === 'auto' && !isDate ? undefined : 'none'),
  );
  const values = columns.map((column) => column.values);
  return chooseTransforms(values, settled).map((transform, column) => transformationOf(values[column], transform));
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
  const { xCovariance, missing } = options;
  return {
    ...request,
    ...choice,
    dispensable: undefined,
    isComplete: true,
    options: { ...request.options, xCovariance, missing, transform: { others: 'none', columns } },
  };
}
