// Where groups overlap or are skewed, a small sample has many maxima and cannot say which is the table's highest.
// So the search goes on among the leader's neighbours, and the sample grows while the leaders cannot be told apart.

import { sum } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { Likelihood, type Update } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { seededRandom } from '../maths/random';
import type { Parameters } from '../mixture/parameters';
import type { Specification } from '../mixture/specification';
import { type Solution, type Stopping, runEcm, startAt, bestFirst } from './ecm';
import {
  startsByRegrouping,
  startsFromSmaller,
  startsWithOtherTails,
  WAYS_TO_ADD_GROUP,
  withoutEachGroup,
} from './derived-starts';
import { type Race, race, type Rounds } from './race';
import { evenSample, grownSample } from './samples';
import { isSameMaximum } from './search-result';

export interface Deepening {
  readonly data: Dataset;
  readonly specification: Specification;
  readonly settings: { readonly seed: number; readonly starts: number };
  readonly fit: Solution;
}

const STOPPING: Stopping = { tolerance: 0.02, maxIterations: 100 };
/** Where groups overlap, a climb's first passes say nothing of where it will end. So few starts run for long. */
const LONG_ROUNDS = [
  { passes: 15, share: 1 / 2 },
  { passes: 15, share: 1 / 5 },
];
const SHORT_ROUNDS = [
  { passes: 5, share: 1 / 3 },
  { passes: 10, share: 1 / 8 },
];
/** Of a model's starts, this share is made in each turn. */
const SHARE_PER_TURN = 3 / 8;

/** A maximum is new when it is higher by this much. The search ends after this many turns without one. */
const NOTABLE_GAIN = 0.5;
const IDLE_TURNS = 3;
const MOST_TURNS = 12;

/** Groups that hold their rows this surely lie apart, and any sample finds the same ones. */
const CLEAR_SHARE = 0.97;

const MOST_LEADERS = 6;
const TRIAL_PASSES = 8;

/** A rival drops out when it is behind by this many standard errors. */
const TOLD_APART = 2.5;

/** Races further starts on a larger sample, beside the leaders of the first. Undefined when none is sound. */
export function onLargerSamples(
  whole: Dataset,
  first: Likelihood,
  sofar: Race,
  seed: number,
  startsOn: (likelihood: Likelihood) => Update[],
): Solution | undefined {
  const likelihood = grownSample(whole, first, seed);
  const { finished } = race(likelihood, startsOn(likelihood), STOPPING, SHORT_ROUNDS);
  return clearLeader(
    whole,
    likelihood,
    distinctLeaders([...climbedOn(likelihood, distinctLeaders(sofar.finished)), ...finished]),
    seed,
  );
}

/** For a model that may be chosen. Undefined when its groups lie apart, which leaves nothing to find. */
export function deepen(deepening: Deepening): Solution | undefined {
  const { data, specification, settings, fit } = deepening;
  const sample = evenSample(data, specification, settings.seed);
  if (specification.k > 1 && sum(groupingOf(sample, fit.parameters).membership) > CLEAR_SHARE * sample.data.rows)
    return undefined;

  const [likelihood, random] = [largeSample(deepening), seededRandom(settings.seed, specification.k)];
  let leaders = distinctLeaders(climbedOn(likelihood, [fit]));
  const search = (idleTurns: number, rounds: Rounds, moves: (from: Parameters) => Update[]): void => {
    for (let turn = 0, idle = 0; leaders.length > 0 && turn < MOST_TURNS && idle < idleTurns; turn++) {
      const starts = moves(leaders[Math.floor(idle / 2) % leaders.length].parameters);
      const found = distinctLeaders([...leaders, ...race(likelihood, starts, STOPPING, rounds).finished]);
      idle = found[0].logLikelihood > leaders[0].logLikelihood + NOTABLE_GAIN ? 0 : idle + 1;
      leaders = found;
    }
  };
  search(IDLE_TURNS, LONG_ROUNDS, (from) =>
    startsByRegrouping(likelihood, from, SHARE_PER_TURN * settings.starts, random),
  );
  search(1, SHORT_ROUNDS, (from) => startsWithOtherTails(likelihood, from));
  return bestOnEveryRow(deepening, likelihood, leaders);
}

/** `larger` has a group more, and may hold one that this fit missed. */
export function mergeLarger(deepening: Deepening & { readonly larger: Solution }): Solution {
  const { data, specification, settings, fit, larger } = deepening;
  const sample = evenSample(data, specification, settings.seed);
  const likelihood = grownSample(data, sample, settings.seed);
  const merged = withoutEachGroup({ ...specification, k: specification.k + 1 }, larger.parameters, data.knownGroups);
  const leaders = distinctLeaders(climbedOn(likelihood, [fit, ...merged.map((parameters) => startAt(parameters))]));
  return bestOnEveryRow(deepening, likelihood, leaders);
}

/** `smaller` has a group fewer, and has been deepened since this fit was grown from it. */
export function splitSmaller(deepening: Deepening & { readonly smaller: Solution }): Solution {
  const { specification, settings, fit, smaller } = deepening;
  const [likelihood, random] = [largeSample(deepening), seededRandom(settings.seed, specification.k, 1)];
  const starts = startsFromSmaller(likelihood, smaller.parameters, WAYS_TO_ADD_GROUP * (specification.k - 1), random);
  const { finished } = race(likelihood, starts, STOPPING, LONG_ROUNDS);
  return bestOnEveryRow(deepening, likelihood, distinctLeaders([...climbedOn(likelihood, [fit]), ...finished]));
}

/** The first sample, grown twice. */
function largeSample({ data, specification, settings: { seed } }: Deepening): Likelihood {
  const first = evenSample(data, specification, seed);
  return grownSample(data, grownSample(data, first, seed), seed);
}

function bestOnEveryRow(
  { data, specification, settings, fit }: Deepening,
  likelihood: Likelihood,
  leaders: readonly Solution[],
): Solution {
  const leader = clearLeader(data, likelihood, leaders, settings.seed);
  const rival =
    leader && runEcm(new Likelihood(specification, data), startAt(leader.parameters), STOPPING, TRIAL_PASSES);
  return rival && bestFirst(rival, fit) < 0 ? { ...rival, converged: false } : fit;
}

/** The sample grows until one is left, or it is the whole table. */
function clearLeader(
  whole: Dataset,
  likelihood: Likelihood,
  leaders: readonly Solution[],
  seed: number,
): Solution | undefined {
  const close = leaders.length > 1 && likelihood.data !== whole ? contenders(likelihood, leaders) : [];
  if (close.length <= 1) return leaders.at(0);
  const grown = grownSample(whole, likelihood, seed);
  return clearLeader(whole, grown, distinctLeaders(climbedOn(grown, close)), seed) ?? leaders[0];
}

function climbedOn(likelihood: Likelihood, fits: readonly Solution[]): Solution[] {
  return fits.map(({ parameters }) => runEcm(likelihood, startAt(parameters), STOPPING));
}

function distinctLeaders(fits: readonly Solution[]): Solution[] {
  const sound = fits.filter(({ degeneracy }) => !degeneracy).sort(bestFirst);
  return sound.filter((fit, at) => at === 0 || !isSameMaximum(fit, sound[at - 1], NOTABLE_GAIN)).slice(0, MOST_LEADERS);
}

/** The leader, and those that only the luck of the sample may have put behind it. */
function contenders(likelihood: Likelihood, [leader, ...rivals]: readonly Solution[]): Solution[] {
  const own = likelihood.logDensities(leader.parameters);
  const isClose = ({ parameters, logLikelihood }: Solution): boolean => {
    const squares = sum(likelihood.logDensities(parameters).map((density, row) => (density - own[row]) ** 2));
    return leader.logLikelihood - logLikelihood < TOLD_APART * Math.sqrt(squares);
  };
  return [leader, ...rivals.filter(isClose)];
}
