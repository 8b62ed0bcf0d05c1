// Where groups overlap or are skewed, a small sample has many maxima and cannot say which is the table's highest.
// So the search goes on among the leader's neighbours, and the sample grows while the leaders cannot be told apart.

import { sum } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { Likelihood, type Update } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { seededRandom } from '../maths/random';
import type { Specification } from '../mixture/specification';
import { type Fit, type Stopping, climb, unclimbed, bestFirst } from './ascent';
import { startsByRegrouping, startsWithOtherTails, withoutEachGroup } from './derived-starts';
import { type Race, race } from './race';
import { evenSample, grownSample } from './samples';
import { isSameMaximum } from './search-result';

export interface Deepening {
  readonly data: Dataset;
  readonly specification: Specification;
  readonly settings: { readonly seed: number; readonly starts: number };
  readonly fit: Fit;
  readonly larger?: Fit;
}

const STOPPING: Stopping = { tolerance: 0.02, maxIterations: 100 };
const ROUNDS = [
  { passes: 5, share: 1 / 3 },
  { passes: 10, share: 1 / 8 },
];

/** A maximum is new when it is higher by this much. The search ends after this many turns without one. */
const NOTABLE_GAIN = 1;
const IDLE_TURNS = 5;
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
): Fit | undefined {
  const likelihood = grownSample(whole, first, seed);
  const { finished } = race(likelihood, startsOn(likelihood), STOPPING, ROUNDS);
  return clearLeader(
    whole,
    likelihood,
    distinctLeaders([...climbedOn(likelihood, distinctLeaders(sofar.finished)), ...finished]),
    seed,
  );
}

/**
 * For a model that may be chosen, unless its groups lie apart. Or for a smaller one, from `larger`, the
 * fit with a group more, which may hold a group that this one missed.
 */
export function deepen({ data, specification, settings, fit, larger }: Deepening): Fit | undefined {
  const [everyRow, random] = [new Likelihood(specification, data), seededRandom(settings.seed, specification.k)];
  const sample = evenSample(everyRow, settings.seed);
  if (
    !larger &&
    sum(groupingOf(new Likelihood(specification, sample), fit.parameters).membership) > CLEAR_SHARE * sample.rows
  )
    return undefined;

  const likelihood = grownSample(data, new Likelihood(specification, sample), settings.seed);
  const merged = larger
    ? withoutEachGroup({ ...specification, k: specification.k + 1 }, larger.parameters, data.knownGroups)
    : [];
  let leaders = distinctLeaders(climbedOn(likelihood, [fit, ...merged.map((parameters) => unclimbed(parameters))]));

  for (let turn = 0, idle = 0; !larger && leaders.length > 0 && turn < MOST_TURNS && idle < IDLE_TURNS; turn++) {
    const from = leaders[idle % leaders.length].parameters;
    const moves = [
      ...startsByRegrouping(likelihood, from, settings.starts, random),
      ...startsWithOtherTails(likelihood, from),
    ];
    const found = distinctLeaders([...leaders, ...race(likelihood, moves, STOPPING, ROUNDS).finished]);
    idle = found[0].logLikelihood > leaders[0].logLikelihood + NOTABLE_GAIN ? 0 : idle + 1;
    leaders = found;
  }
  const leader = clearLeader(data, likelihood, leaders, settings.seed);
  const rival = leader && climb(everyRow, unclimbed(leader.parameters), STOPPING, TRIAL_PASSES);
  return rival && bestFirst(rival, fit) < 0 ? { ...rival, converged: false } : fit;
}

/** The sample grows until one is left, or it is the whole table. */
function clearLeader(whole: Dataset, likelihood: Likelihood, leaders: readonly Fit[], seed: number): Fit | undefined {
  const close = leaders.length > 1 && likelihood.data !== whole ? contenders(likelihood, leaders) : [];
  if (close.length <= 1) return leaders.at(0);
  const grown = grownSample(whole, likelihood, seed);
  return clearLeader(whole, grown, distinctLeaders(climbedOn(grown, close)), seed) ?? leaders[0];
}

function climbedOn(likelihood: Likelihood, fits: readonly Fit[]): Fit[] {
  return fits.map(({ parameters }) => climb(likelihood, unclimbed(parameters), STOPPING));
}

function distinctLeaders(fits: readonly Fit[]): Fit[] {
  const sound = fits.filter(({ flaw }) => !flaw).sort(bestFirst);
  return sound
    .filter((fit, at) => at === 0 || !isSameMaximum(fit, sound[at - 1], NOTABLE_GAIN / 2))
    .slice(0, MOST_LEADERS);
}

/** The leader, and those that only the luck of the sample may have put behind it. */
function contenders(likelihood: Likelihood, [leader, ...rivals]: readonly Fit[]): Fit[] {
  const own = likelihood.logDensities(leader.parameters);
  const isClose = ({ parameters, logLikelihood }: Fit): boolean => {
    const squares = sum(likelihood.logDensities(parameters).map((density, row) => (density - own[row]) ** 2));
    return leader.logLikelihood - logLikelihood < TOLD_APART * Math.sqrt(squares);
  };
  return [leader, ...rivals.filter(isClose)];
}
