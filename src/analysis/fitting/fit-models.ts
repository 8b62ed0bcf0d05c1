// Fits every family, number of groups and covariance structure, and keeps the best of each family and k.
import { maxBy, tabulate } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import { FAMILY_NAMES, familyOf, type FamilyName } from '../../model/families/list';
import { penalty } from '../../model/mixture/criteria';
import { fewestGroupRows, parameterCount, type Side, type Specification } from '../../model/mixture/specification';
import type { Fit } from '../../model/search/ascent';
import { noWorseThanNested, SAME_MAXIMUM, type SearchSettings } from '../../model/search/search';
import type { FitOptions } from '../setup/options';
import { boundsOf, variedSides } from '../setup/sides';
import type { Candidate } from './candidate';
import type { Runner } from './tasks';

export interface Plan {
  readonly data: Dataset;
  readonly structures: readonly Side[][];
  readonly groupCounts: readonly number[];
  readonly options: FitOptions;
  readonly runner: Runner;
  /** Called as each search ends, with its provisional result. */
  readonly onSearched: (candidate: Candidate) => void;
  /** Gets the candidates of the first few k, if there are more to come. */
  readonly onFirst?: (candidates: readonly Candidate[]) => Promise<void>;
}

/** A candidate per family, in their order, all with the same k and structure. */
type Siblings = readonly Candidate[];

const STARTS = { fewest: 40, most: 300, timesRows: 12_000 };
/** Up to this k, a model is searched in full however its predecessors fared. */
const FULLY_SEARCHED_GROUPS = 3;
const FIRST_GROUP_COUNTS = 2;

/** A candidate per k and family, in that order. */
export async function fitModels(plan: Plan): Promise<Candidate[]> {
  const chains = plan.structures.map((sides) => searchChain(plan, sides));
  const first = { ...plan, groupCounts: plan.groupCounts.slice(0, FIRST_GROUP_COUNTS) };
  const early = chains.flatMap((chain, index) =>
    chain.slice(0, chainOf(plan.data, plan.structures[index], first.groupCounts).length),
  );
  const [candidates] = await Promise.all([
    withVariedStructures(plan, chains.flat()).then((all) => finishAll(plan, all)),
    plan.onFirst &&
      plan.groupCounts.length > FIRST_GROUP_COUNTS &&
      Promise.all(early)
        .then((searched) => finishAll(first, searched))
        .then(plan.onFirst),
  ]);
  return candidates;
}

/** Under `all`, one side's structure varies at a time, while the other keeps that of the leader so far. */
async function withVariedStructures(plan: Plan, searches: readonly Promise<Siblings>[]): Promise<Siblings[]> {
  const searched = await Promise.all(searches);
  const nameOf = (sides: readonly Side[]): string => sides.map(({ structure }) => structure).join();
  for (const role of ['responses', 'covariates'] as const) {
    const rivals = searched
      .flat()
      .filter(
        ({ specification: { k, family } }) => plan.groupCounts.includes(k) && plan.options.families.includes(family),
      );
    const leader = maxBy(rivals, (rival) => penalisedLikelihood(plan, rival));
    const tried = new Set(searched.map(([{ specification }]) => nameOf(specification.sides)));
    const others = variedSides(leader?.specification.sides ?? [], role, plan.options).filter(
      (sides) => !tried.has(nameOf(sides)),
    );
    searched.push(...(await Promise.all(others.flatMap((sides) => searchChain(plan, sides)))));
  }
  return searched;
}

async function finishAll(plan: Plan, searched: readonly Siblings[]): Promise<Candidate[]> {
  const wanted = searched.filter(([{ specification }]) => plan.groupCounts.includes(specification.k));
  let finished = await Promise.all(
    wanted.map((siblings) => finishSiblings(plan, siblings, (candidate) => targetFor(plan, candidate, wanted.flat()))),
  );
  // A leader can turn degenerate, or lose by ICL, and leave first place to a model that was given up.
  for (let late = abandonedWinner(plan, finished); late; late = abandonedWinner(plan, finished)) {
    finished = finished.with(finished.indexOf(late), await finishSiblings(plan, late, () => -Infinity));
  }
  return plan.groupCounts.flatMap((k) =>
    winners(
      plan,
      finished.filter(([{ specification }]) => specification.k === k),
    ),
  );
}

/** The families that are asked for, and those nested in them, whose fits are their starts. */
function searchedFamilies({ families }: FitOptions): FamilyName[] {
  return FAMILY_NAMES.filter((name) =>
    families.some((family) => name === family || name === familyOf({ family }).nested?.name),
  );
}

/** How many searches a plan begins with. */
export function searchCount({
  data,
  structures,
  groupCounts,
  options,
}: Pick<Plan, 'data' | 'structures' | 'groupCounts' | 'options'>): number {
  return searchedFamilies(options).length * structures.flatMap((sides) => chainOf(data, sides, groupCounts)).length;
}

/** Smaller k are fitted even when they are not asked for, so that no result depends on the range. */
function chainOf(data: Dataset, sides: readonly Side[], groupCounts: readonly number[]): number[] {
  const first = Math.max(1, data.knownGroups);
  const last = Math.min(Math.max(...groupCounts), Math.floor(data.rows / fewestGroupRows(sides)));
  return tabulate(Math.max(0, last - first + 1), (index) => first + index);
}

/** Each search builds on the one with a group fewer, and on that of its nested family. */
function searchChain(plan: Plan, sides: readonly Side[]): Promise<Siblings>[] {
  const bounds = boundsOf(plan.options);
  const chains = new Map(
    searchedFamilies(plan.options).map((family): [FamilyName, Promise<Candidate>[]] => [family, []]),
  );
  return chainOf(plan.data, sides, plan.groupCounts).map((k) =>
    Promise.all(
      [...chains].map(([family, chain]) => {
        const { nested } = familyOf({ family });
        const result = search(
          plan,
          { family, k, sides, bounds },
          [...chain],
          nested && chains.get(nested.name)?.at(-1),
        );
        chain.push(result);
        return result;
      }),
    ),
  );
}

async function search(
  plan: Plan,
  specification: Specification,
  predecessors: Promise<Candidate>[],
  nestedSearch?: Promise<Candidate>,
): Promise<Candidate> {
  const problem = { data: plan.data, specification, settings: settingsOf(plan) };
  const [explored, earlier, nested] = await Promise.all([
    plan.runner.run('explore', problem),
    Promise.all(predecessors),
    nestedSearch,
  ]);
  const isUnpromising =
    specification.k > FULLY_SEARCHED_GROUPS &&
    earlier.length >= 2 &&
    penalisedLikelihood(plan, earlier[earlier.length - 1]) < penalisedLikelihood(plan, earlier[earlier.length - 2]);
  const result = await plan.runner.run('refine', {
    ...problem,
    explored,
    smaller: earlier.at(-1)?.fit,
    nested: nested?.fit,
    isUnpromising,
    target: targetFor(plan, { specification }, earlier),
  });
  // A fit that is still climbing is compared with the nested one once it has finished.
  const fit =
    result.fit && !result.fit.converged && !result.flaw
      ? result.fit
      : noWorseThanNested(specification, result.fit, boundFrom(plan, nested));
  const candidate = {
    specification,
    fit,
    flaw: fit ? fit.flaw : result.flaw,
    starts: result.starts,
    abandoned: false,
    resistantChanges: 0,
  };
  plan.onSearched(candidate);
  return candidate;
}

async function finishSiblings(
  plan: Plan,
  siblings: Siblings,
  target: (candidate: Candidate) => number,
): Promise<Siblings> {
  const { data, options, runner } = plan;
  const done: Candidate[] = [];
  for (const candidate of siblings) {
    const { specification, fit } = candidate;
    const nested = boundFrom(
      plan,
      done.find((other) => other.specification.family === familyOf(specification).nested?.name),
    );
    const problem = { data, specification, settings: settingsOf(plan) };
    const rules = { target: target(candidate), rule: options.labels, resistant: options.resistant };
    const finished = fit && (await runner.run('finish', { ...problem, ...rules, fit, nested }));
    done.push(finished ? { ...candidate, ...finished, flaw: finished.fit.flaw } : candidate);
  }
  return done;
}

/** The nested family's likelihood is of the rows without their known labels, and then bounds nothing. */
function boundFrom({ data }: Plan, nested: Candidate | undefined): Fit | undefined {
  return data.hasKnownLabels ? undefined : nested?.fit;
}

/** The log-likelihood at which a candidate would draw level with the leader of its family. */
function targetFor(plan: Plan, { specification }: Pick<Candidate, 'specification'>, all: readonly Candidate[]): number {
  const rivals = all.filter((other) => other.specification.family === specification.family);
  return Math.max(...rivals.map((rival) => penalisedLikelihood(plan, rival))) + charge(plan, specification);
}

/** The log-likelihood, less what the criterion charges for the parameters. */
function penalisedLikelihood(plan: Plan, { specification, fit, flaw }: Candidate): number {
  return fit && !flaw ? fit.logLikelihood - charge(plan, specification) : -Infinity;
}

function charge({ data, options }: Plan, specification: Specification): number {
  return penalty(options.criterion, parameterCount(specification), data.rows) / 2;
}

function abandonedWinner(plan: Plan, all: readonly Siblings[]): Siblings | undefined {
  const abandoned = winners(plan, all).filter((winner) => winner.abandoned);
  return all.find((siblings) => siblings.some((candidate) => abandoned.includes(candidate)));
}

/** The best candidate of each family. Of structures that come to the same, as many do with one group, it is the first. */
function winners({ options }: Plan, all: readonly Siblings[]): Candidate[] {
  const score = ({ flaw, criteria }: Candidate): number =>
    flaw || !criteria ? -Infinity : Math.round(criteria[options.criterion] / SAME_MAXIMUM);
  return options.families.flatMap(
    (family) =>
      maxBy(
        all.flat().filter(({ specification }) => specification.family === family),
        score,
      ) ?? [],
  );
}

/** A small table has more local maxima that matter, and its starts cost little. */
function settingsOf({
  data,
  options: { seed, starts, tolerance, maxIterations, highestMaximum },
}: Plan): SearchSettings {
  const affordable = Math.round(Math.min(STARTS.most, Math.max(STARTS.fewest, STARTS.timesRows / data.rows)));
  return { seed, starts: starts ?? affordable, tolerance, maxIterations, keepsChanceCores: highestMaximum };
}
