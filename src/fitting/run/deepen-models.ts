// On a long table, the models that may be chosen are searched further than the rest.

import { groupBy, indices, maxBy, positionsWhere } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import type { Solution } from '../../model/search/ecm';
import type { Deepening } from '../../model/search/deepen';
import { isSampled } from '../../model/search/samples';
import { type Contest, type Candidate, penalisedLikelihood, settingsOf } from './contest';
import type { Searches } from './search-models';

/** The leader of a family that labels no rows may be chosen unless it is behind by this much log-likelihood for each row. */
const HOPELESS_PER_ROW = 0.01;
/** Within a family, a model that is this near to the leader may yet pass it. */
const CLOSE = 15;

export async function deepenLeaders(contest: Contest, searches: readonly Searches[]): Promise<readonly Searches[]> {
  const { data, groupCounts } = contest;
  if (!searches.some(({ k, sides }) => isSampled(data, { k, sides }))) return searches;
  const all = (await Promise.all(searches.flatMap(({ results }) => results))).filter(({ specification }) =>
    groupCounts.includes(specification.k),
  );
  const score = (candidate: Candidate): number => penalisedLikelihood(contest, candidate);
  const least = Math.max(...all.map(score)) - HOPELESS_PER_ROW * data.rows;
  const families = [...groupBy(all, ({ specification }) => specification.family).values()].filter(
    (own) => familyOf(own[0].specification).labelsRows || own.some((candidate) => score(candidate) > least),
  );
  const deepened = (await Promise.all(families.map((own) => deepenFamily(contest, own)))).flat();
  const updated = (candidate: Candidate): Candidate => deepened[families.flat().indexOf(candidate)] ?? candidate;
  return searches.map((search) => ({ ...search, results: search.results.map((result) => result.then(updated)) }));
}

/** Each model that leads, or nearly does, is searched further. Its neighbours in k then start from it, and may take the lead. */
async function deepenFamily(contest: Contest, searched: readonly Candidate[]): Promise<Candidate[]> {
  const { data, runner } = contest;
  const [models, done] = [[...searched], new Set<number>()];
  const score = (at: number): number => penalisedLikelihood(contest, models[at]);
  const problemOf = (at: number): Deepening | undefined => {
    const { specification, fit } = models[at] ?? {};
    return fit && isSampled(data, specification)
      ? { data, specification, settings: settingsOf(contest), fit }
      : undefined;
  };
  const neighbour = (at: number, step: number): number =>
    models.findIndex(
      ({ specification: { k, sides } }) =>
        k === models[at].specification.k + step && sides === models[at].specification.sides,
    );
  const keep = (at: number, fit: Solution): Solution =>
    (models[at] = { ...models[at], fit, degeneracy: fit.degeneracy }).fit;

  const descend = async (from: number, larger: Solution): Promise<void> => {
    const [at, problem] = [neighbour(from, -1), problemOf(neighbour(from, -1))];
    if (problem && problem.specification.k > 1)
      await descend(at, keep(at, await runner.run('mergeLarger', { ...problem, larger })));
  };
  const ascend = async (from: number, smaller: Solution): Promise<void> => {
    const [at, problem] = [neighbour(from, 1), problemOf(neighbour(from, 1))];
    if (problem && !done.has(at)) keep(at, await runner.run('splitSmaller', { ...problem, smaller }));
  };

  for (;;) {
    const least = Math.max(...indices(models.length).map(score)) - CLOSE;
    const at =
      maxBy(
        positionsWhere(models.length, (each) => !done.has(each) && score(each) > least),
        score,
      ) ?? -1;
    const problem = problemOf(at);
    if (!problem) return models;
    done.add(at);
    const deeper = await runner.run('deepen', problem);
    await Promise.all([descend(at, deeper ?? problem.fit), deeper && ascend(at, keep(at, deeper))]);
  }
}
