// The ECM loop, accelerated by SQUAREM (Varadhan and Roland, 2008) and ended by Aitken's rule.
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { constrain, weightsOf, type Parameters } from '../mixture/parameters';
import { determiningRows, fewestGroupRows } from '../mixture/specification';
import type { Iterate, Solution, SquaremState } from './solution';
import { suitsTailSteps, withRefittedTails } from './tail-step';

export interface Stopping {
  /** The gain in log-likelihood that may be left unclaimed, per 1,000 rows when there are more. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

/** The longest step grows by this factor when an extrapolation succeeds, and shrinks when it fails. */
const STEP_FACTOR = 4;
const PASSES_PER_EXTRAPOLATION = 2;
const CYCLES_PER_TAIL_STEP = 3;
const SAME_SIZE = 1e-9;

/** Runs for at most `passes` more passes. The log-likelihood of measurements never falls. */
export function runEcm(data: Dataset, from: Solution, stopping: Stopping, passes: number = Infinity): Solution {
  if (from.converged || from.iterations >= stopping.maxIterations || from.parameters.length === 0) return from;
  const { specification } = from;
  const likelihood = new Likelihood(specification, data);
  // Between two cusps the likelihood can be all but level, far from its top.
  const power = familyOf(specification).cuspInformation ? 2 : 1;
  const tolerance = stopping.tolerance ** power * Math.max(1, data.rows / 1000);
  const limit = Math.min(stopping.maxIterations, from.iterations + passes);
  let iterations = from.iterations;
  const evaluate = (parameters: Parameters, earlier: number): Iterate => {
    iterations++;
    const { logLikelihood, next, degeneracy } = likelihood.step(parameters);
    return { parameters, logLikelihood, earlier, next, degeneracy };
  };

  /** The point one step on from `target`, unless it is lower than `than`. */
  const stepFrom = (target: Parameters, than: Iterate): Iterate | undefined => {
    const first = evaluate(constrain(specification, target), NaN);
    const landing = first.next ? evaluate(first.next, first.logLikelihood) : first;
    return landing.next && landing.logLikelihood >= than.logLikelihood ? landing : undefined;
  };

  let { point, behind, longestStep, lastCycle, cycles } = from.squarem ?? firstState(evaluate(from.parameters, NaN));
  let converged = false;
  while (!converged && point.next && iterations < limit) {
    if (!behind || iterations + PASSES_PER_EXTRAPOLATION > limit) {
      const before = point;
      point = evaluate(point.next, point.logLikelihood);
      // An extrapolation lets the fast directions hide the slow ones from Aitken, so its own gain must be small too.
      converged = remainingGain(before, point) < tolerance && point.logLikelihood - lastCycle < tolerance;
      [behind, lastCycle] = [before.parameters, point.logLikelihood];
      if (isCollapsing(likelihood, point)) break;
    } else if (++cycles % CYCLES_PER_TAIL_STEP === 0 && suitsTailSteps(likelihood)) {
      point = stepFrom(withRefittedTails(likelihood, point.next), point) ?? point;
      // A small gain here says nothing about the other parameters.
      [behind, lastCycle] = [undefined, -Infinity];
    } else {
      const { target, length } = extrapolate(behind, point.parameters, point.next, longestStep);
      const landing = stepFrom(target, point);
      longestStep = landing ? Math.max(longestStep, length * STEP_FACTOR) : Math.max(1, length / STEP_FACTOR);
      [point, behind] = [landing ?? point, undefined];
    }
  }
  const { parameters, logLikelihood } = point;
  const degeneracy = point.degeneracy ?? (hasSmallGroup(likelihood, parameters) ? 'small group' : undefined);
  const squarem = { point, behind, longestStep, lastCycle, cycles };
  return { specification, parameters, logLikelihood, iterations, converged, degeneracy, squarem };
}

function firstState(point: Iterate): SquaremState {
  return { point, longestStep: STEP_FACTOR, lastCycle: -Infinity, cycles: 0 };
}

/** Aitken's estimate of all that is left to gain. It holds only while the gains are shrinking. */
function remainingGain(before: Iterate, after: Iterate): number {
  const gain = after.logLikelihood - before.logLikelihood;
  const noise = 1e-12 * (1 + Math.abs(after.logLikelihood));
  // A step of scoring, unlike one of ECM, can overshoot.
  if (gain <= noise) return Math.max(0, -gain - noise);
  const rate = gain / (before.logLikelihood - before.earlier);
  return rate > 0 && rate < 1 ? gain / (1 - rate) : Infinity;
}

/** Follows the parabola through three consecutive iterates. A length of 1 gives the third. */
function extrapolate(
  first: Parameters,
  second: Parameters,
  third: Parameters,
  longestStep: number,
): { target: Parameters; length: number } {
  let [stepSize, bendSize] = [0, 0];
  for (let index = 0; index < first.length; index++) {
    stepSize += (second[index] - first[index]) ** 2;
    bendSize += (third[index] - 2 * second[index] + first[index]) ** 2;
  }
  const length = Math.min(longestStep, Math.max(1, Math.sqrt(stepSize / bendSize) || 1));
  const target = new Float64Array(first.length);
  for (let index = 0; index < first.length; index++) {
    const step = second[index] - first[index];
    target[index] = first[index] + 2 * length * step + length ** 2 * (third[index] - second[index] - step);
  }
  return { target, length };
}

function hasSmallGroup(likelihood: Likelihood, parameters: Parameters): boolean {
  return smallestGroup(likelihood, parameters) < fewestGroupRows(likelihood.specification.sides) * (1 - SAME_SIZE);
}

/** A group with too few rows to determine it fits them exactly. Once it has stopped growing, it takes no more. */
function isCollapsing(likelihood: Likelihood, { parameters, next }: Iterate): boolean {
  const rows = smallestGroup(likelihood, parameters);
  return (
    rows < determiningRows(likelihood.specification.sides) &&
    (!next || smallestGroup(likelihood, next) < rows * (1 + SAME_SIZE))
  );
}

/** In rows. A group that is the only one is never too small. */
function smallestGroup({ specification, data }: Likelihood, parameters: Parameters): number {
  return specification.k > 1 ? Math.min(...weightsOf(specification, parameters)) * data.rows * data.coverage : Infinity;
}
