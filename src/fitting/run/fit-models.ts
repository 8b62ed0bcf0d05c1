// Fits every family, number of groups and covariance structure, and keeps the best of each family and k.
import { maxBy } from '../../common/arrays';
import type { Side } from '../../model/mixture/specification';
import { variedSides, variesStructures } from '../request/sides';
import { penalisedLikelihood, type Candidate, type Contest } from './contest';
import { deepenLeaders } from './deepen-models';
import { finishModels } from './finish-models';
import { searchChain, type Searches } from './search-models';

const FIRST_GROUP_COUNTS = 2;

/** A candidate per k and family, in that order. */
export async function fitModels(contest: Contest): Promise<Candidate[]> {
  const { groupCounts, runner } = contest;
  const first = { ...contest, groupCounts: groupCounts.slice(0, FIRST_GROUP_COUNTS) };
  const onFirst = groupCounts.length > FIRST_GROUP_COUNTS ? contest.onFirst : undefined;
  let release = (): void => undefined;
  const answered = new Promise<void>((resolve) => (release = resolve));
  // On a single thread, any other search would hold up the first answer.
  const turnOf = (k: number): Promise<void> =>
    onFirst && runner.width === 1 && k > Math.max(...first.groupCounts) ? answered : Promise.resolve();
  const searches = contest.structures.flatMap((sides) => searchChain(contest, sides, turnOf));
  const [candidates] = await Promise.all([
    withVariedStructures(contest, searches)
      .then((all) => deepenLeaders(contest, all))
      .then((all) => finishModels(contest, all)),
    onFirst && finishModels(first, searches).then(onFirst).then(release),
    // A k that is not asked for has no other listener for its failure.
    ...searches.flatMap(({ results }) => results),
  ]);
  return candidates;
}

/** Under `all`, one side's structure varies at a time, while the other keeps that of the leader so far. */
async function withVariedStructures(contest: Contest, opening: readonly Searches[]): Promise<readonly Searches[]> {
  if (!variesStructures(contest.options)) return opening;
  const searches = [...opening];
  const nameOf = (sides: readonly Side[]): string => sides.map(({ structure }) => structure).join();
  const ended = (): Promise<Candidate[]> => Promise.all(searches.flatMap(({ results }) => results));
  for (const role of ['responses', 'covariates'] as const) {
    const rivals = (await ended()).filter(
      ({ specification: { k, family } }) =>
        contest.groupCounts.includes(k) && contest.options.families.includes(family),
    );
    const leader = maxBy(rivals, (rival) => penalisedLikelihood(contest, rival));
    const tried = new Set(searches.map(({ sides }) => nameOf(sides)));
    const others = variedSides(leader?.specification.sides ?? [], role, contest.options).filter(
      (sides) => !tried.has(nameOf(sides)),
    );
    searches.push(...others.flatMap((sides) => searchChain(contest, sides)));
  }
  await ended();
  return searches;
}
