// Fits every family at every number of groups. Each k starts from the one before it, so no result depends on the range.
import { groupBy, maxBy } from '../../common/arrays';
import type { Runner } from '../../common/runner';
import type { Dataset } from '../data/dataset';
import { FAMILY_NAMES, familyOf, type FamilyName } from '../families/list';
import { fewestGroupRows, type Side, type Specification } from '../mixture/specification';
import { covarianceParameters } from '../mixture/structures';
import { finish } from './finish';
import type { Problem, Settings } from './problem';
import { sampleOf, type Sample } from './samples';
import { search } from './search';
import { withoutSlopes } from './selection';
import { criterionOf, hasEstimates, penalisedLikelihood, type Solution } from './solution';
import type { Strategy } from './strategy';

export interface Grid extends Pick<Specification, 'bounds' | 'trim'>, Pick<Problem, 'optionalSlopes'> {
  readonly families: readonly FamilyName[];
  /** The numbers of groups to report. While the last is the best, more are tried, up to `furthest`. */
  readonly k: { readonly least: number; readonly most: number; readonly furthest: number };
  /** The best is chosen for each family and k. */
  readonly structures: readonly (readonly Side[])[];
  readonly categories: Sample['categories'];
  readonly settings: Settings;
}

export const SEARCH_TASKS = { search, finish };

interface Job extends Grid {
  readonly data: Dataset;
  readonly pool: Sample;
  readonly strategy: Strategy;
  readonly runner: Runner<typeof SEARCH_TASKS>;
}

/** One k, by family. Its finish can go on beside the search of the next. */
type Stage = Readonly<Record<'searched' | 'finished', ReadonlyMap<FamilyName, Promise<Solution>>>>;

/** Up to this k, a model is searched in full however the smaller ones fared. */
const FULLY_SEARCHED_GROUPS = 3;

/** For each k in turn, a solution per family. */
export async function* fitGrid(
  data: Dataset,
  grid: Grid,
  strategy: Strategy,
  runner: Job['runner'],
): AsyncGenerator<Solution[]> {
  const pool = sampleOf({ data, categories: grid.categories }, strategy.budget.mostRows);
  const [job, first] = [{ ...grid, data, pool, strategy, runner }, Math.max(1, data.knownGroups)];
  const [stages, reported]: [Stage[], Solution[]] = [[], []];
  const leadsAt = (k: number): boolean =>
    maxBy(reported, (solution) => criterionOf(solution, grid.settings.criterion))?.specification.k === k;
  const goesOn = (k: number): boolean => k <= grid.k.furthest && leadsAt(k - 1) && structuresAt(job, k).length > 0;
  for (let k = first; k <= grid.k.most || goesOn(k); k++) {
    // Each further thread works on one k ahead.
    const ahead = Math.max(k, Math.min(grid.k.most, k + runner.width - 1));
    while (first + stages.length <= ahead) stages.push(stageAt(job, first + stages.length, [...stages]));
    const { finished } = stages[k - first];
    const solutions = await Promise.all(grid.families.flatMap((family) => finished.get(family) ?? []));
    if (k < grid.k.least) continue;
    reported.push(...solutions);
    yield solutions;
  }
}

function stageAt(job: Job, k: number, earlier: readonly Stage[]): Stage {
  const { data, families, strategy, settings, runner } = job;
  const [searched, finished] = [new Map<FamilyName, Promise<Solution>>(), new Map<FamilyName, Promise<Solution>>()];
  const smaller = (step: keyof Stage, family: FamilyName): Promise<Solution[]> =>
    Promise.all(earlier.flatMap((stage) => stage[step].get(family) ?? []));
  const nestedIn = (stage: typeof searched, family: FamilyName): Promise<Solution> | undefined =>
    stage.get(familyOf({ family }).nested?.name ?? family);

  const lead = families.find((family) => familyOf({ family }).labelsRows) ?? families[0];
  for (const family of strategy.searchesEveryFamily ? withNested(families) : new Set([lead, ...families])) {
    const guide = strategy.searchesEveryFamily ? undefined : searched.get(lead);
    const problem = guide
      ? guide.then((solution) => following(job, family, solution))
      : Promise.all([smaller('searched', family), nestedIn(searched, family)]).then(([own, nested]) =>
          problemAt(job, family, k, own, nested),
        );
    searched.set(
      family,
      problem.then((own) => runner.run('search', own)),
    );
  }
  for (const family of k < job.k.least ? [] : FAMILY_NAMES) {
    const own = searched.get(family);
    if (!own) continue;
    const result = Promise.all([own, smaller('finished', family), nestedIn(finished, family)]).then(
      ([solution, rivals, nested]) => {
        const target = Math.max(...rivals.map((rival) => criterionOf(rival, settings.criterion) / 2));
        return runner.run('finish', { data, strategy, settings, solution, nested, target });
      },
    );
    finished.set(family, result);
  }
  // A failure reaches the caller by way of the stage that it waits for, and the others may never be waited for.
  for (const result of [...searched.values(), ...finished.values()]) result.catch(() => undefined);
  return { searched, finished };
}

/** A nested family's solutions are starts for the other, and its lower bounds. */
function withNested(families: readonly FamilyName[]): FamilyName[] {
  return FAMILY_NAMES.filter((name) =>
    families.some((family) => name === family || name === familyOf({ family }).nested?.name),
  );
}

/** `earlier` are the family's solutions with fewer groups. */
function problemAt(job: Job, family: FamilyName, k: number, earlier: readonly Solution[], nested?: Solution): Problem {
  const { data, pool, strategy, settings, optionalSlopes, bounds, trim } = job;
  const scores = earlier.map((solution) => penalisedLikelihood(solution, settings.criterion, data.rows));
  const [target, smaller] = [
    Math.max(...scores),
    earlier.filter(hasEstimates).find((each) => each.specification.k === k - 1),
  ];
  // Beyond the k that were asked for, the only question is how many more groups there are.
  const feasible = k > job.k.most && smaller ? [smaller.specification.sides] : structuresAt(job, k);
  const structures = feasible.length > 0 ? feasible : job.structures;
  // Where the last group to be added gained nothing, another is unlikely to.
  const isUnpromising = k > FULLY_SEARCHED_GROUPS && scores[scores.length - 1] < scores[scores.length - 2];
  return {
    ...{ data, pool, strategy, settings, optionalSlopes, target, smaller },
    specifications: structures.map((sides) => ({ family, k, sides, bounds, trim })),
    siblings: nested && hasEstimates(nested) ? [nested] : [],
    effort: isUnpromising ? 1 / 3 : 1,
  };
}

/** It has the guide's structure and slopes, and starts from its groups. */
function following({ data, pool, strategy, settings }: Job, family: FamilyName, guide: Solution): Problem {
  const { withoutSlope, ...rest } = guide.specification;
  const specification = { ...rest, family, restraints: undefined };
  return {
    ...{ data, pool, strategy, settings },
    specifications: [withoutSlope ? withoutSlopes(specification, withoutSlope) : specification],
    siblings: [guide].filter(hasEstimates),
    optionalSlopes: [],
    target: -Infinity,
    effort: 0,
    followsSiblings: true,
  };
}

/** Those that the rows can determine. One group has nothing to share, so many structures are then the same. */
function structuresAt({ data, structures }: Job, k: number): (readonly Side[])[] {
  if (k > 1) return structures.filter((sides) => k * fewestGroupRows(sides) <= data.rows * data.coverage);
  const formOf = (sides: readonly Side[]): string =>
    sides.map(({ structure, targets }) => covarianceParameters(structure, 1, targets.length)).join();
  return [...groupBy(structures, formOf).values()].map(([first]) => first);
}
