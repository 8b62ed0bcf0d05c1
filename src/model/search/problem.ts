// What one search is given, and the one way in which it runs starts.
import type { Dataset } from '../data/dataset';
import { FAMILY_NAMES } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import type { LabelRule } from '../labels/labels';
import { seededRandom } from '../maths/random';
import type { Criterion } from '../mixture/criteria';
import type { Specification } from '../mixture/specification';
import type { Stopping } from './ecm';
import { successiveHalving, type Schedule } from './halving';
import type { Sample } from './samples';
import type { OptionalTerms } from './selection';
import { startAt, type Solution } from './solution';
import type { Neighbours, Start, Starter } from './starters/starter';
import { randomStartsFor, scheduleFor, type Strategy } from './strategy';

/** The user's options, as far as they bear on the search. */
export interface Settings extends Stopping {
  readonly criterion: Criterion;
  readonly seed: number;
  /** In place of the strategy's number of random starts. */
  readonly starts?: number;
  /** Seek the highest maximum, even if it is spurious. */
  readonly highestMaximum: boolean;
  /** Prefer the resistant fit, although its likelihood is lower. */
  readonly resistant: boolean;
  readonly labels: LabelRule;
}

/** The search for one family's best model with one number of groups. */
export interface Problem extends Omit<Neighbours, 'leader'> {
  readonly data: Dataset;
  /** The largest sample that may be searched. */
  readonly pool: Sample;
  /** They differ only in their covariance structures. */
  readonly specifications: readonly Specification[];
  readonly optionalTerms: OptionalTerms;
  readonly strategy: Strategy;
  readonly settings: Settings;
  /** The penalised log-likelihood of the best model with fewer groups. */
  readonly target: number;
  /** The share of its random starts that it gets. At 0 it has no local search either. */
  readonly effort: number;
  /** It starts only from the groups of its siblings or of a larger solution, so it stays near them. */
  readonly isGuided?: boolean;
}

export function scheduleOf({ strategy, settings }: Problem, { data }: Sample, specification: Specification): Schedule {
  return scheduleFor(strategy.budget, data, specification, settings);
}

/** `round` tells one call's random stream from another's. */
export function proposedStarts(
  problem: Problem,
  sample: Sample,
  specification: Specification,
  starters: readonly Starter[],
  { round = 0, ...neighbours }: Neighbours & { readonly round?: number },
): Start[] {
  const { data, strategy, settings, effort } = problem;
  const random = seededRandom(settings.seed, FAMILY_NAMES.indexOf(specification.family), specification.k, round);
  const randomStarts = effort * randomStartsFor(strategy, data, specification, settings.starts);
  return starters.flatMap((starter) => starter({ ...sample, ...neighbours, specification, randomStarts, random }));
}

/** The runs that came to an end, the best first. */
export function runStarts(
  problem: Problem,
  sample: Sample,
  specification: Specification,
  starts: readonly Start[],
  changes?: Partial<Schedule>,
): Solution[] {
  const likelihood = new Likelihood(specification, sample.data);
  const solutions = starts.map((start) => startAt(specification, start(likelihood)));
  return successiveHalving(sample.data, solutions, { ...scheduleOf(problem, sample, specification), ...changes });
}
