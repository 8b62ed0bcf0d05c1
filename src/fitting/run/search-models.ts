// Starts the searches of one covariance structure, for every family and number of groups.
import { tabulate } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import { familyOf, type FamilyName } from '../../model/families/list';
import { fewestGroupRows, type Side, type Specification } from '../../model/mixture/specification';
import { isSampled } from '../../model/search/samples';
import { noWorseThanNested, type Neighbours } from '../../model/search/search';
import { searchResult } from '../../model/search/search-result';
import { boundsOf } from '../request/sides';
import {
  boundFrom,
  penalisedLikelihood,
  searchedFamilies,
  settingsOf,
  targetFor,
  type Candidate,
  type Contest,
} from './contest';

/** The searches that share a k and a structure. */
export interface Searches {
  readonly k: number;
  readonly sides: readonly Side[];
  /** One per family, in their order. */
  readonly results: readonly Promise<Candidate>[];
}

/** Up to this k, a model is searched in full however its predecessors fared. */
const FULLY_SEARCHED_GROUPS = 3;

/** How many searches a contest begins with. */
export function searchCount({
  data,
  structures,
  groupCounts,
  options,
}: Pick<Contest, 'data' | 'structures' | 'groupCounts' | 'options'>): number {
  return searchedFamilies(options).length * structures.flatMap((sides) => chainOf(data, sides, groupCounts)).length;
}

/** Smaller k are fitted even when they are not asked for, so that no result depends on the range. */
function chainOf(data: Dataset, sides: readonly Side[], groupCounts: readonly number[]): number[] {
  const first = Math.max(1, data.knownGroups);
  const last = Math.min(Math.max(...groupCounts), Math.floor(data.rows / fewestGroupRows(sides)));
  return tabulate(Math.max(0, last - first + 1), (index) => first + index);
}

/** Each search builds on the one with a group fewer, and on that of its nested family. None begins before its k's turn. */
export function searchChain(
  contest: Contest,
  sides: readonly Side[],
  turnOf?: (k: number) => Promise<void>,
): Searches[] {
  const bounds = boundsOf(contest.options);
  const chains = new Map(
    searchedFamilies(contest.options).map((family): [FamilyName, Promise<Candidate>[]] => [family, []]),
  );
  return chainOf(contest.data, sides, contest.groupCounts).map((k) => ({
    k,
    sides,
    results: [...chains].map(([family, chain]) => {
      const { nested } = familyOf({ family });
      const [predecessors, nestedSearch] = [[...chain], nested && chains.get(nested.name)?.at(-1)];
      const result = Promise.resolve(turnOf?.(k)).then(() =>
        search(contest, { family, k, sides, bounds, trim: contest.options.trim }, predecessors, nestedSearch),
      );
      chain.push(result);
      return result;
    }),
  }));
}

async function search(
  contest: Contest,
  specification: Specification,
  predecessors: Promise<Candidate>[],
  nestedSearch?: Promise<Candidate>,
): Promise<Candidate> {
  const { data, runner } = contest;
  const problem = { data, specification, settings: settingsOf(contest) };
  const neighbours = Promise.all(predecessors).then((earlier) => neighboursOf(contest, specification, earlier));
  const [main, rare, nested] = await Promise.all([
    Promise.all([runner.run('explore', problem), neighbours, nestedSearch]).then(([explored, known, other]) =>
      runner.run('refine', { ...problem, ...known, explored, nested: other?.fit }),
    ),
    neighbours.then(({ smaller, isUnpromising }) =>
      smaller && isSampled(data, specification)
        ? runner.run('seekRareGroup', { ...problem, smaller, isUnpromising })
        : undefined,
    ),
    nestedSearch,
  ]);
  const result = searchResult(rare ? [main, rare] : [main]);
  // A fit that is still climbing is compared with the nested one once it has finished.
  const fit =
    result.fit && !result.fit.converged && !result.degeneracy
      ? result.fit
      : noWorseThanNested(specification, result.fit, boundFrom(contest, nested));
  const candidate = {
    specification,
    fit,
    degeneracy: fit ? fit.degeneracy : result.degeneracy,
    starts: result.starts,
    abandoned: false,
    resistantChanges: 0,
  };
  contest.onSearched(candidate);
  return candidate;
}

/** `earlier` are the family's candidates with fewer groups. */
function neighboursOf(contest: Contest, specification: Specification, earlier: readonly Candidate[]): Neighbours {
  const isUnpromising =
    specification.k > FULLY_SEARCHED_GROUPS &&
    earlier.length >= 2 &&
    penalisedLikelihood(contest, earlier[earlier.length - 1]) <
      penalisedLikelihood(contest, earlier[earlier.length - 2]);
  return { smaller: earlier.at(-1)?.fit, isUnpromising, target: targetFor(contest, { specification }, earlier) };
}
