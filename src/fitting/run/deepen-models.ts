// On a long table, the models that may be chosen are searched further than the rest.

import { groupBy, maxBy } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import type { Fit } from '../../model/search/ascent';
import { isSampled } from '../../model/search/samples';
import { type Contest, type Candidate, penalisedLikelihood, settingsOf } from './contest';
import type { Searches } from './search-models';

/** The leader of a family that labels no rows may be chosen unless it is behind by this much log-likelihood for each row. */
const HOPELESS_PER_ROW = 0.01;

export async function deepenLeaders(contest: Contest, searches: readonly Searches[]): Promise<readonly Searches[]> {
  const { data, runner, groupCounts } = contest;
  if (!searches.some(({ k, sides }) => isSampled(data, { k, sides }))) return searches;
  const all = (await Promise.all(searches.flatMap(({ results }) => results))).filter(({ specification }) =>
    groupCounts.includes(specification.k),
  );
  const score = (candidate: Candidate): number => penalisedLikelihood(contest, candidate);
  const least = Math.max(...all.map(score)) - HOPELESS_PER_ROW * data.rows;
  const leaders = [...groupBy(all, ({ specification }) => specification.family).values()]
    .flatMap((own) => maxBy(own, score) ?? [])
    .filter((leader) => score(leader) > least || familyOf(leader.specification).labelsRows);

  const found = new Map<Candidate, Fit>();
  const descend = async (candidate: Candidate | undefined, larger?: Fit): Promise<void> => {
    if (!candidate?.fit || !isSampled(data, candidate.specification)) return;
    const { specification, fit } = candidate;
    const better = await runner.run('deepen', { data, specification, settings: settingsOf(contest), fit, larger });
    if (!better) return;
    found.set(candidate, better);
    const isNext = ({ specification: { family, sides, k } }: Candidate): boolean =>
      family === specification.family && sides === specification.sides && k === specification.k - 1 && k > 1;
    await descend(all.find(isNext), better);
  };
  await Promise.all(leaders.map((leader) => descend(leader)));

  const updated = (candidate: Candidate): Candidate => {
    const fit = found.get(candidate);
    return fit ? { ...candidate, fit, flaw: fit.flaw } : candidate;
  };
  return searches.map((search) => ({ ...search, results: search.results.map((result) => result.then(updated)) }));
}
