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

export interface Contest {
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
export async function runContest(contest: Contest): Promise<Candidate[]> {
  const searched = await Promise.all(contest.structures.flatMap((sides) => searchChain(contest, sides)));
  const entrants = searched.filter(({ gaussian }) => contest.groupCounts.includes(gaussian.specification.k));
  let pairs = await Promise.all(
    entrants.map((pair) => finishPair(contest, pair, (candidate) => targetFor(contest, candidate, entrants))),
  );
  // A leader can turn degenerate, or lose by ICL, and leave first place to a model that was given up.
  for (let late = outrunWinner(contest, pairs); late; late = outrunWinner(contest, pairs)) {
    pairs = pairs.with(pairs.indexOf(late), await finishPair(contest, late, () => -Infinity));
  }
  return contest.groupCounts.flatMap((k) =>
    FAMILIES.flatMap(
      (family) =>
        winnerOf(
          contest,
          pairs.map((pair) => pair[family]).filter(({ specification }) => specification.k === k),
        ) ?? [],
    ),
  );
}

/** How many searches a contest makes. */
export function searchCount({
  data,
  structures,
  groupCounts,
}: Pick<Contest, 'data' | 'structures' | 'groupCounts'>): number {
  return FAMILIES.length * structures.flatMap((sides) => chainOf(data, sides, groupCounts)).length;
}

/** Smaller k are fitted even when they are not asked for, so that no result depends on the range. */
function chainOf(data: Dataset, sides: readonly Side[], groupCounts: readonly number[]): number[] {
  const first = Math.max(1, data.knownGroups);
  const last = Math.min(Math.max(...groupCounts), Math.floor(data.rows / fewestGroupRows(sides)));
  return tabulate(Math.max(0, last - first + 1), (index) => first + index);
}

/** Each search builds on the one with a group fewer, and the contaminated one on the Gaussian one too. */
function searchChain(contest: Contest, sides: readonly Side[]): Promise<Pair>[] {
  const bounds = boundsOf(contest.options);
  const chains: Record<Family, Promise<Candidate>[]> = { gaussian: [], contaminated: [] };
  return chainOf(contest.data, sides, contest.groupCounts).map(async (k) => {
    const gaussian = search(contest, { family: 'gaussian', k, sides, bounds }, chains.gaussian.slice(-2));
    const contaminated = search(
      contest,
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
  contest: Contest,
  specification: Specification,
  predecessors: Promise<Candidate>[],
  twin?: Promise<Candidate>,
): Promise<Candidate> {
  const problem = { data: contest.data, specification, settings: settingsOf(contest) };
  const [explored, earlier, gaussian] = await Promise.all([
    contest.runner.run('explore', problem),
    Promise.all(predecessors),
    twin,
  ]);
  const outsider =
    specification.k > FULLY_SEARCHED_GROUPS &&
    earlier.length === 2 &&
    standing(contest, earlier[1]) < standing(contest, earlier[0]);
  const result = await contest.runner.run('refine', {
    ...problem,
    explored,
    smaller: earlier.at(-1)?.fit,
    gaussian: gaussian?.fit,
    outsider,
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
    outrun: false,
    resistantChanges: 0,
  };
  contest.onSearched(candidate);
  return candidate;
}

async function finishPair(contest: Contest, pair: Pair, target: (candidate: Candidate) => number): Promise<Pair> {
  const { data, options, runner } = contest;
  const finishOne = async (candidate: Candidate, gaussian?: Candidate): Promise<Candidate> => {
    const { specification, fit } = candidate;
    if (!fit) return candidate;
    const rules = { target: target(candidate), rule: options.labels, resistant: options.resistant };
    const finished = await runner.run('finish', {
      data,
      specification,
      settings: settingsOf(contest),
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
function targetFor(contest: Contest, { specification }: Candidate, pairs: readonly Pair[]): number {
  return (
    Math.max(...pairs.map((pair) => standing(contest, pair[specification.family]))) + charge(contest, specification)
  );
}

/** The log-likelihood, less what the criterion charges for the parameters. */
function standing(contest: Contest, { specification, fit, flaw }: Candidate): number {
  return fit && !flaw ? fit.logLikelihood - charge(contest, specification) : -Infinity;
}

function charge({ data, options }: Contest, specification: Specification): number {
  return penalty(options.criterion, parameterCount(specification), data.rows) / 2;
}

function outrunWinner(contest: Contest, pairs: readonly Pair[]): Pair | undefined {
  const winners = FAMILIES.map((family) =>
    winnerOf(
      contest,
      pairs.map((pair) => pair[family]),
    ),
  );
  return pairs.find((pair) => winners.some((winner) => winner?.outrun && pair[winner.specification.family] === winner));
}

function winnerOf({ options }: Contest, candidates: readonly Candidate[]): Candidate | undefined {
  return maxBy(candidates, ({ flaw, criteria }) => (flaw || !criteria ? -Infinity : criteria[options.criterion]));
}

/** A small table has more local maxima that matter, and its starts cost little. */
function settingsOf({
  data,
  options: { seed, starts, tolerance, maxIterations, highestMaximum },
}: Contest): SearchSettings {
  const affordable = Math.round(Math.min(STARTS.most, Math.max(STARTS.fewest, STARTS.timesRows / data.rows)));
  return { seed, starts: starts ?? affordable, tolerance, maxIterations, keepsChanceCores: highestMaximum };
}
