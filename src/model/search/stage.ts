// One number of groups: a search and a finish for each family.
import { groupBy, indices, tabulate } from '../../common/arrays';
import { FAMILY_NAMES, familyOf, type FamilyName } from '../families/list';
import { fewestGroupRows, restraintsOf, type Side, type Specification } from '../mixture/specification';
import { covarianceParameters } from '../mixture/structures';
import type { Grid, Job } from './job';
import type { Problem } from './problem';
import { NO_OPTIONAL_TERMS, withoutSlopes } from './selection';
import { criterionOf, hasEstimates, penalisedLikelihood, type Solution } from './solution';

/** By family. Its finish can go on beside the search of the next k. */
export type Stage = Readonly<Record<'searched' | 'finished', ReadonlyMap<FamilyName, Promise<Solution>>>>;

/** Up to this k, a model is searched in full however the smaller ones fared. */
const FULLY_SEARCHED_GROUPS = 3;

interface Context {
  /** The stages with fewer groups, from which it starts. */
  readonly earlier?: readonly Stage[];
  /** Those that it has to come within reach of, or be left unfinished. */
  readonly rivals?: readonly Stage[];
  /** With this, it starts only from that solution's joined groups. */
  readonly larger?: Solution;
}

export function stageAt(job: Job, k: number, { earlier = [], rivals = [], larger }: Context): Stage {
  const { data, families, strategy, settings, runner } = job;
  const [searched, finished] = [new Map<FamilyName, Promise<Solution>>(), new Map<FamilyName, Promise<Solution>>()];
  const among = (stages: readonly Stage[], step: keyof Stage, family: FamilyName): Promise<Solution[]> =>
    Promise.all(stages.flatMap((stage) => stage[step].get(family) ?? []));
  const nestedIn = (stage: typeof searched, family: FamilyName): Promise<Solution> | undefined =>
    stage.get(familyOf({ family }).nested?.name ?? family);

  const lead = leadOf(job);
  for (const family of strategy.searchesEveryFamily ? withNested(families) : new Set([lead, ...families])) {
    const guide = strategy.searchesEveryFamily ? undefined : searched.get(lead);
    const problem = guide
      ? guide.then((solution) => following(job, family, solution))
      : Promise.all([among(earlier, 'searched', family), nestedIn(searched, family)]).then(([own, nested]) =>
          larger
            ? joining(job, problemAt(job, family, k, own, nested), larger)
            : startingStraight(problemAt(job, family, k, own, nested)),
        );
    searched.set(
      family,
      problem.then((own) => runner.run('search', own)),
    );
  }
  for (const family of k < job.k.least ? [] : FAMILY_NAMES) {
    const own = searched.get(family);
    if (!own) continue;
    const result = Promise.all([own, among(rivals, 'finished', family), nestedIn(finished, family)]).then(
      ([solution, ahead, nested]) => {
        const target = Math.max(...ahead.map((rival) => criterionOf(rival, settings.criterion) / 2));
        return runner.run('finish', { data, strategy, settings, solution, nested, target });
      },
    );
    finished.set(family, result);
  }
  // A failure reaches the caller by way of the stage that it waits for, and the others may never be waited for.
  for (const result of [...searched.values(), ...finished.values()]) result.catch(() => undefined);
  return { searched, finished };
}

/** The family that the labels come from. */
export function leadOf({ families }: Pick<Grid, 'families'>): FamilyName {
  return families.find((family) => familyOf({ family }).labelsRows) ?? families[0];
}

export function solutionsOf({ families }: Job, { finished }: Stage): Promise<Solution[]> {
  return Promise.all(families.flatMap((family) => finished.get(family) ?? []));
}

/** A nested family's solutions are starts for the other, and its lower bounds. */
function withNested(families: readonly FamilyName[]): FamilyName[] {
  return FAMILY_NAMES.filter((name) =>
    families.some((family) => name === family || name === familyOf({ family }).nested?.name),
  );
}

/** `earlier` are the family's solutions with fewer groups. */
function problemAt(job: Job, family: FamilyName, k: number, earlier: readonly Solution[], nested?: Solution): Problem {
  const { data, pool, strategy, settings, optionalTerms, bounds, trim } = job;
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
    ...{ data, pool, strategy, settings, optionalTerms, target, smaller },
    specifications: structures.map((sides) => ({ family, k, sides, bounds, trim })),
    siblings: nested && hasEstimates(nested) ? [nested] : [],
    effort: isUnpromising ? 1 / 3 : 1,
  };
}

/**
 * Groups that lie in different places make the whole table look curved, and a free spline would wander from one to the next.
 * So they are sought with straight lines, and bend afterwards. Groups with shared covariates have no places of their own.
 */
function startingStraight(problem: Problem): Problem {
  const [{ bends }, [{ k, sides }]] = [problem.optionalTerms, problem.specifications];
  if (bends.length === 0 || k === 1 || sides[0].isCommon || sides[0].role === 'responses') return problem;
  const held = tabulate(k, () => bends);
  return { ...problem, specifications: problem.specifications.map((each) => withoutSlopes(each, held)) };
}

/**
 * It starts from the larger solution's joined groups. A group of one straight component stays straight. A group of several
 * has scatter of several widths, so it needs more room for atypical rows, or the other groups would take them.
 */
function joining(job: Job, problem: Problem, larger: Solution): Problem {
  const [{ bends }, before] = [job.optionalTerms, restraintsOf(larger.specification)];
  const groups = [...groupBy(indices(before.length), (component) => larger.joining?.groupOf[component]).values()];
  const restrained = (specification: Specification): Specification => ({
    ...specification,
    restraints: groups.map(([first, ...others]) => ({
      heldSlopes: others.length === 0 ? bends.filter((bend) => before[first].heldSlopes.includes(bend)) : [],
      leastShares: specification.sides.map(({ role }) =>
        role === 'responses' && others.length > 0 ? job.leastJoinedShare : job.bounds.leastShare,
      ),
    })),
  });
  return { ...problem, specifications: problem.specifications.map(restrained), larger, isGuided: true, effort: 0 };
}

/** It has the guide's structure and slopes, and starts from its groups. */
function following({ data, pool, strategy, settings }: Job, family: FamilyName, guide: Solution): Problem {
  const { withoutSlope, ...rest } = guide.specification;
  const specification = { ...rest, family, restraints: undefined };
  return {
    ...{ data, pool, strategy, settings },
    specifications: [
      withoutSlope
        ? withoutSlopes(
            specification,
            restraintsOf(guide.specification).map(({ heldSlopes }) => heldSlopes),
          )
        : specification,
    ],
    siblings: [guide].filter(hasEstimates),
    optionalTerms: NO_OPTIONAL_TERMS,
    target: -Infinity,
    effort: 0,
    isGuided: true,
  };
}

/** Those that the rows can determine. One group has nothing to share, so many structures are then the same. */
export function structuresAt({ data, structures }: Job, k: number): (readonly Side[])[] {
  if (k > 1) return structures.filter((sides) => k * fewestGroupRows(sides) <= data.rows * data.coverage);
  const formOf = (sides: readonly Side[]): string =>
    sides.map(({ structure, targets }) => covarianceParameters(structure, 1, targets.length)).join();
  return [...groupBy(structures, formOf).values()].map(([first]) => first);
}
