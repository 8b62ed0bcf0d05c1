// A plan leaves nothing open. Nothing that follows it asks how it was made.
import { quote } from '../../common/words';
import { chooseTransforms } from '../../model/choice/choose-transforms';
import { transformationOf, type Transformation } from '../../model/data/transforms';
import { STRATEGIES, type Strategy } from '../../model/search/strategy';
import { atPosition, findColumn, referenceTo } from '../../table/columns/references';
import { conflictIn } from '../request/conflicts';
import { columnsOf, USES, type Request } from '../request/request';
import { degreesOf } from './degrees';
import { isRefusal, type Refusal } from './refusals';
import type { Proposal } from './proposal';
import { measurementsOf, type UsableColumns } from './usable-columns';

/** Its request repeats this very fit. */
export interface Plan extends UsableColumns, Pick<Proposal, 'nameColumn' | 'surveyed' | 'subjects'> {
  /** Per covariate and response. */
  readonly transformations: readonly Transformation[];
  /** Per covariate, its highest power. */
  readonly degrees: readonly number[];
  readonly strategy: Strategy;
  /** While the best k is the last one tried, the search goes on up to this one. */
  readonly furthestK: number;
  /** Of a longer table a sample of this many rows is fitted. All the rows are labelled. */
  readonly mostRows: number;
  /** A row with a cell that is very likely a mistake stays out of the fit. */
  readonly excludesTypos: boolean;
  /** A group that matches a level of a category takes its name. */
  readonly namesGroups: boolean;
  /** By position, why a column that was proposed is not fitted after all. */
  readonly leftOut: ReadonlyMap<number, string>;
  /** What was chosen, allowed for and left out, in a line each. */
  readonly account: readonly string[];
}

export function planOf(
  { nameColumn, surveyed, subjects }: Proposal,
  columns: UsableColumns,
  transformations: readonly Transformation[],
  leftOut: Plan['leftOut'],
): Plan | Refusal {
  const refusal = conflictIn(columns.options, columns.dimensions);
  if (refusal) return { refusal };
  const degrees = degreesOf(columns, transformations);
  if (isRefusal(degrees)) return degrees;
  const held = subjects.named
    .flatMap((position) => atPosition(columns.table.categories, position) ?? [])
    .map(
      ({ name }) =>
        `A saved report or page holds the names in ${quote(name)}, and what was found for each, because that column was named. Mind that before you send one.`,
    );
  const notes = [...leftOut.values(), ...columns.table.notes, ...columns.notes, ...held];
  const request = explicitRequest(columns, transformations);
  return {
    ...columns,
    request,
    transformations,
    degrees,
    nameColumn,
    surveyed,
    subjects,
    leftOut,
    notes,
    account: [],
    strategy: STRATEGIES.fit,
    furthestK: 0,
    mostRows: Infinity,
    excludesTypos: false,
    namesGroups: false,
  };
}

export function transformationsOf(usable: UsableColumns): Transformation[] | Refusal {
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
