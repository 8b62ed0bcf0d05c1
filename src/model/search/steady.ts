// The steps of a search that owes nothing to chance. Each climbs from given partitions of the rows.
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { atypicalBits, groupingOf, posteriorsOf } from '../kernel/posteriors';
import { seededRandom } from '../maths/random';
import { parameterCount, restraintsOf, type Specification } from '../mixture/specification';
import { runEcm, startAt, type Solution, type Stopping } from './ecm';
import { concentrate, startFromAssignment, startFromGroups } from './assignment';
import { finish, type Finished, type Finishing } from './finish';
import { freshStarts } from './fresh-starts';
import { race } from './race';
import type { Problem } from './search';
import { searchResult, type StartCounts } from './search-result';
import { splitsOf } from './splits';
import { hasScatterGroup, idleColumns, sparedParameters, withEarnedTails, type SlopeChains } from './thrift';

export interface Trial extends Problem {
  /** Each gives every row a group. */
  readonly partitions: readonly Int8Array[];
  /** Seeded starts that join them. */
  readonly randomStarts?: number;
  /** Any good maximum will do. */
  readonly isRough?: boolean;
}

export interface Tried {
  readonly specification: Specification;
  readonly fit: Solution;
  readonly groups: Int8Array;
  readonly starts: StartCounts;
}

/** A fit with no slope that it has not earned. */
export interface Pruned extends Tried {
  readonly idle: readonly number[];
  /** What it comes to once its tails have to be earned too. */
  readonly logLikelihood: number;
  readonly parameterCount: number;
}

/** Enough to tell maxima apart. Only the winner is taken further. */
const STOPPING: Stopping = { tolerance: 0.05, maxIterations: 80 };
/** A split starts near its maximum, so its race is shorter than that of random starts. */
const ROUNDS = [
  { passes: 5, share: 1 / 4 },
  { passes: 10, share: 1 / 20 },
];

const ROUGH = { stopping: { tolerance: 0.5, maxIterations: 25 }, rounds: [{ passes: 2, share: 1 / 8 }] };

/** Undefined when no start could be evaluated. */
export function bestFrom(trial: Trial): Tried | undefined {
  const { data, specification, settings, partitions, randomStarts = 0, isRough } = trial;
  const likelihood = new Likelihood(specification, data);
  const given = partitions.map((groups) => startFromGroups(likelihood, groups));
  // One group has only one partition, so its starts differ in the rows that they trust.
  const robust =
    specification.k === 1 && familyOf(specification).labelsRows
      ? given.map((start) => concentrate(likelihood, start))
      : [];
  const random =
    randomStarts > 0 ? freshStarts(likelihood, randomStarts, seededRandom(settings.seed, specification.k)) : [];
  const { stopping, rounds } = isRough ? ROUGH : { stopping: STOPPING, rounds: ROUNDS };
  const result = race(likelihood, [...given, ...robust, ...random], stopping, rounds);
  const sound = result.finished.find((fit) => !fit.degeneracy && !hasScatterGroup(likelihood, fit));
  const winner = sound ?? result.finished.find(({ logLikelihood }) => logLikelihood > -Infinity);
  if (!winner) return undefined;
  const fit = sound ?? { ...winner, degeneracy: winner.degeneracy ?? 'scatter group' };
  const { starts } = searchResult([{ race: result, best: { winner, fit } }]);
  return { specification, fit, groups: groupingOf(likelihood, fit.parameters).groups, starts };
}

/** `idle` are the columns to go without a slope, when that has been settled already. */
export function pruned(pruning: {
  readonly data: Dataset;
  readonly tried: Tried;
  readonly chains: SlopeChains;
  readonly idle?: readonly number[];
}): Pruned {
  const { data, tried, chains } = pruning;
  const [{ specification }, likelihood] = [tried, new Likelihood(tried.specification, data)];
  const wanted = tried.fit.degeneracy ? [] : (pruning.idle ?? idleColumns(likelihood, tried.fit.parameters, chains));
  const held = wanted.length > 0 ? holding(likelihood, tried.fit, wanted) : undefined;
  const [fit, idle] = held ? [held, wanted] : [tried.fit, []];
  const lean = withEarnedTails(likelihood, fit, STOPPING);
  const count = parameterCount(specification) - sparedParameters(specification, lean, idle);
  return {
    ...tried,
    fit,
    groups: groupingOf(likelihood, fit.parameters).groups,
    idle,
    logLikelihood: lean.logLikelihood,
    parameterCount: count,
  };
}

function holding(
  likelihood: Likelihood,
  { parameters }: Solution,
  heldSlopes: readonly number[],
): Solution | undefined {
  const restraints = restraintsOf(likelihood.specification).map((restraint) => ({ ...restraint, heldSlopes }));
  const posteriors = posteriorsOf(likelihood, parameters);
  const { next } = startFromAssignment(likelihood.within(restraints), {
    groups: posteriors.groups,
    atypical: atypicalBits(posteriors),
  });
  const fit = next && runEcm(likelihood, startAt(next, restraints), STOPPING);
  return fit?.degeneracy || !fit
    ? undefined
    : hasScatterGroup(likelihood, fit)
      ? { ...fit, degeneracy: 'scatter group' }
      : fit;
}

export function splitGroups({
  data,
  specification,
  fit,
}: Pick<Problem, 'data' | 'specification'> & { readonly fit: Solution }): Int8Array[] {
  return splitsOf(new Likelihood(specification, data), fit.parameters);
}

/** As `finish`, and then its tails have to be earned. */
export function finishLean(finishing: Finishing): Finished {
  const { data, specification, settings } = finishing;
  const [likelihood, finished] = [new Likelihood(specification, data), finish(finishing)];
  const fit =
    finished.abandoned || settings.keepsSpuriousMaxima
      ? finished.fit
      : withEarnedTails(likelihood, finished.fit, settings);
  return {
    ...finished,
    fit: !fit.degeneracy && hasScatterGroup(likelihood, fit) ? { ...fit, degeneracy: 'scatter group' } : fit,
  };
}
