// Fits every family, number of groups and covariance structure, and keeps the best of each family and k.
import { maxBy, tabulate } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import { penalty } from '../../model/mixture/criteria';
import {
  FAMILIES,
  fewestGroupRows,
  parameterCount,
  type Family,
  type Side,
  type Specification,
} from '../../model/mixture/specification';
import { noWorseThanGaussian, type SearchSettings } from '../../model/search/search';
import type { Candidate } from '../report/assess';
import type { FitOptions } from '../setup/options';
import { boundsOf } from '../setup/sides';
import type { Runner } from '../tasks';

export interface Plan {
  readonly data: Dataset;
  readonly structures: readonly Side[][];
  readonly groupCounts: readonly number[];
  readonly options: FitOptions;
  readonly runner: Runner;
  /** Called as each search ends, with its provisional result. */
  readonly onSearched: (candidate: Candidate) => void;
}

/** The two families, with the same k and structure. */
type Pair = Readonly<Record<Family, Candidate>>;

const STARTS = { fewest: 40, most: 300, timesRows: 12_000 };
/** Up to this k, a model is searched in full however its predecessors fared. */
const FULLY_SEARCHED_GROUPS = 3;

/** A candidate per family and k: the Gaussian one first, then by k. */
export async function fitModels(plan: Plan): Promise<Candidate[]> {
  const searched = await Promise.all(plan.structures.flatMap((sides) => searchChain(plan, sides)));
  const wanted = searched.filter(({ gaussian }) => plan.groupCounts.includes(gaussian.specification.k));
  let pairs = await Promise.all(
    wanted.map((pair) => finishPair(plan, pair, (candidate) => targetFor(plan, candidate, wanted))),
  );
  // A leader can turn degenerate, or lose by ICL, and leave first place to a model that was given up.
  for (let late = abandonedWinner(plan, pairs); late; late = abandonedWinner(plan, pairs)) {
    pairs = pairs.with(pairs.indexOf(late), await finishPair(plan, late, () => -Infinity));
  }
  return plan.groupCounts.flatMap((k) =>
    FAMILIES.flatMap(
      (family) =>
        winnerOf(
          plan,
          pairs.map((pair) => pair[family]).filter(({ specification }) => specification.k === k),
        ) ?? [],
    ),
  );
}

/** How many searches a plan makes. */
export function searchCount({
  data,
  structures,
  groupCounts,
}: Pick<Plan, 'data' | 'structures' | 'groupCounts'>): number {
  return FAMILIES.length * structures.flatMap((sides) => chainOf(data, sides, groupCounts)).length;
}

/** Smaller k are fitted even when they are not asked for, so that no result depends on the range. */
function chainOf(data: Dataset, sides: readonly Side[], groupCounts: readonly number[]): number[] {
  const first = Math.max(1, data.knownGroups);
  const last = Math.min(Math.max(...groupCounts), Math.floor(data.rows / fewestGroupRows(sides)));
  return tabulate(Math.max(0, last - first + 1), (index) => first + index);
}

/** Each search builds on the one with a group fewer, and the contaminated one on the Gaussian one too. */
function searchChain(plan: Plan, sides: readonly Side[]): Promise<Pair>[] {
  const bounds = boundsOf(plan.options);
  const chains: Record<Family, Promise<Candidate>[]> = { gaussian: [], contaminated: [] };
  return chainOf(plan.data, sides, plan.groupCounts).map(async (k) => {
    const gaussian = search(plan, { family: 'gaussian', k, sides, bounds }, chains.gaussian.slice(-2));
    const contaminated = search(
      plan,
      { family: 'contaminated', k, sides, bounds },
      chains.contaminated.slice(-2),
      gaussian,
    );
    chains.gaussian.push(gaussian);
    chains.contaminated.push(contaminated);
    const results = await Promise.all([gaussian, contaminated]);
    return { gaussian: results[0], contaminated: results[1] };
  });
}

async function search(
  plan: Plan,
  specification: Specification,
  predecessors: Promise<Candidate>[],
  twin?: Promise<Candidate>,
): Promise<Candidate> {
  const problem = { data: plan.data, specification, settings: settingsOf(plan) };
  const [explored, earlier, gaussian] = await Promise.all([
    plan.runner.run('explore', problem),
    Promise.all(predecessors),
    twin,
  ]);
  const isUnpromising =
    specification.k > FULLY_SEARCHED_GROUPS &&
    earlier.length === 2 &&
    penalisedLikelihood(plan, earlier[1]) < penalisedLikelihood(plan, earlier[0]);
  const result = await plan.runner.run('refine', {
    ...problem,
    explored,
    smaller: earlier.at(-1)?.fit,
    gaussian: gaussian?.fit,
    isUnpromising,
  });
  // A Gaussian fit that is still climbing is compared once it has finished.
  const fit =
    result.fit && !result.fit.converged && !result.flaw
      ? result.fit
      : noWorseThanGaussian(specification, result.fit, gaussian?.fit);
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

async function finishPair(plan: Plan, pair: Pair, target: (candidate: Candidate) => number): Promise<Pair> {
  const { data, options, runner } = plan;
  const finishOne = async (candidate: Candidate, gaussian?: Candidate): Promise<Candidate> => {
    const { specification, fit } = candidate;
    if (!fit) return candidate;
    const rules = { target: target(candidate), rule: options.labels, resistant: options.resistant };
    const finished = await runner.run('finish', {
      data,
      specification,
      settings: settingsOf(plan),
      fit,
      gaussian: gaussian?.fit,
      ...rules,
    });
    return { ...candidate, ...finished, flaw: finished.fit.flaw };
  };
  const gaussian = await finishOne(pair.gaussian);
  return { gaussian, contaminated: await finishOne(pair.contaminated, gaussian) };
}

/** The log-likelihood at which a candidate would draw level with the leader of its family. */
function targetFor(plan: Plan, { specification }: Candidate, pairs: readonly Pair[]): number {
  return (
    Math.max(...pairs.map((pair) => penalisedLikelihood(plan, pair[specification.family]))) +
    charge(plan, specification)
  );
}

/** The log-likelihood, less what the criterion charges for the parameters. */
function penalisedLikelihood(plan: Plan, { specification, fit, flaw }: Candidate): number {
  return fit && !flaw ? fit.logLikelihood - charge(plan, specification) : -Infinity;
}

function charge({ data, options }: Plan, specification: Specification): number {
  return penalty(options.criterion, parameterCount(specification), data.rows) / 2;
}

function abandonedWinner(plan: Plan, pairs: readonly Pair[]): Pair | undefined {
  const winners = FAMILIES.map((family) =>
    winnerOf(
      plan,
      pairs.map((pair) => pair[family]),
    ),
  );
  return pairs.find((pair) =>
    winners.some((winner) => winner?.abandoned && pair[winner.specification.family] === winner),
  );
}

function winnerOf({ options }: Plan, candidates: readonly Candidate[]): Candidate | undefined {
  return maxBy(candidates, ({ flaw, criteria }) => (flaw || !criteria ? -Infinity : criteria[options.criterion]));
}

/** A small table has more local maxima that matter, and its starts cost little. */
function settingsOf({
  data,
  options: { seed, starts, tolerance, maxIterations, highestMaximum },
}: Plan): SearchSettings {
  const affordable = Math.round(Math.min(STARTS.most, Math.max(STARTS.fewest, STARTS.timesRows / data.rows)));
  return { seed, starts: starts ?? affordable, tolerance, maxIterations, keepsChanceCores: highestMaximum };
}
