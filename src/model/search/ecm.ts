// The ECM loop, accelerated by SQUAREM (Varadhan and Roland, 2008) and ended by Aitken's rule.
import { familyOf } from '../families/list';
import type { Degeneracy, Likelihood } from '../kernel/likelihood';
import type { Evidence } from '../labels/evidence';
import { constrain, weightsOf, type Parameters } from '../mixture/parameters';
import { determiningRows, fewestGroupRows, type Restraints } from '../mixture/specification';
import { suitsTailSteps, withRefittedTails } from './tail-step';

/** Where a climb has got to. It can be resumed, in any thread. */
export interface Solution {
  readonly parameters: Parameters;
  readonly logLikelihood: number;
  /** Passes over the rows so far. */
  readonly iterations: number;
  readonly converged: boolean;
  readonly degeneracy?: Degeneracy;
  /** What it was climbed under, beyond its model's bounds. */
  readonly restraints?: Restraints;
  /** These two save passes. They hold only for the same parameters, model and rows. */
  readonly stride?: Stride;
  readonly evidence?: Evidence[][];
}

/** What a climb needs in order to go on as if it had not paused. */
interface Stride {
  readonly point: Evaluated;
  /** The parameters one plain step back, while a leap from them is due. */
  readonly behind?: Parameters;
  /** The longest extrapolation. */
  readonly reach: number;
  /** The log-likelihood after the last plain step. */
  readonly lastCycle: number;
  /** The leaps that it has tried. */
  readonly cycles: number;
}

export interface Stopping {
  /** The gain in log-likelihood that may be left unclaimed, per 1,000 rows when there are more. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

/** A point with its log-likelihood, its ECM successor, and the log-likelihood one plain step earlier. */
interface Evaluated {
  readonly parameters: Parameters;
  readonly logLikelihood: number;
  readonly earlier: number;
  readonly next?: Parameters;
  readonly degeneracy?: Degeneracy;
}

/** The longest extrapolation grows by this factor when it succeeds, and shrinks when it fails. */
const REACH_FACTOR = 4;
const PASSES_PER_LEAP = 2;
const CYCLES_PER_TAIL_LEAP = 3;
const SAME_SIZE = 1e-9;

export function startAt(parameters: Parameters, restraints?: Restraints): Solution {
  return { parameters, logLikelihood: -Infinity, iterations: 0, converged: false, restraints };
}

/** Climbs for at most `passes` more passes. The log-likelihood never falls. */
export function runEcm(unbounded: Likelihood, from: Solution, stopping: Stopping, passes: number = Infinity): Solution {
  if (from.converged || from.iterations >= stopping.maxIterations) return from;
  const { restraints } = from;
  const likelihood = unbounded.within(restraints);
  // Between two cusps the likelihood can be all but level, far from its top.
  const power = familyOf(likelihood.specification).cuspInformation ? 2 : 1;
  const tolerance = stopping.tolerance ** power * Math.max(1, likelihood.data.rows / 1000);
  const limit = Math.min(stopping.maxIterations, from.iterations + passes);
  let iterations = from.iterations;
  const evaluate = (parameters: Parameters, earlier: number): Evaluated => {
    iterations++;
    const { logLikelihood, next, degeneracy } = likelihood.step(parameters);
    return { parameters, logLikelihood, earlier, next, degeneracy };
  };

  /** The point one step on from `target`, unless it is lower than `than`. */
  const leap = (target: Parameters, than: Evaluated): Evaluated | undefined => {
    const first = evaluate(constrain(likelihood.specification, target), NaN);
    const landing = first.next ? evaluate(first.next, first.logLikelihood) : first;
    return landing.next && landing.logLikelihood >= than.logLikelihood ? landing : undefined;
  };

  let { point, behind, reach, lastCycle, cycles } = from.stride ?? firstStride(evaluate(from.parameters, NaN));
  let converged = false;
  while (!converged && point.next && iterations < limit) {
    if (!behind || iterations + PASSES_PER_LEAP > limit) {
      const before = point;
      point = evaluate(point.next, point.logLikelihood);
      // Just after a leap the fast directions hide the slow ones from Aitken, so the leap must be small too.
      converged = remainingGain(before, point) < tolerance && point.logLikelihood - lastCycle < tolerance;
      [behind, lastCycle] = [before.parameters, point.logLikelihood];
      if (isCollapsing(likelihood, point)) break;
    } else if (++cycles % CYCLES_PER_TAIL_LEAP === 0 && suitsTailSteps(likelihood)) {
      point = leap(withRefittedTails(likelihood, point.next), point) ?? point;
      // A small gain here says nothing about the other parameters.
      [behind, lastCycle] = [undefined, -Infinity];
    } else {
      const { target, length } = extrapolate(behind, point.parameters, point.next, reach);
      const landing = leap(target, point);
      reach = landing ? Math.max(reach, length * REACH_FACTOR) : Math.max(1, length / REACH_FACTOR);
      [point, behind] = [landing ?? point, undefined];
    }
  }
  const { parameters, logLikelihood } = point;
  const degeneracy = point.degeneracy ?? (hasSmallGroup(likelihood, parameters) ? 'small group' : undefined);
  const stride = { point, behind, reach, lastCycle, cycles };
  return { parameters, logLikelihood, iterations, converged, degeneracy, restraints, stride };
}

function firstStride(point: Evaluated): Stride {
  return { point, reach: REACH_FACTOR, lastCycle: -Infinity, cycles: 0 };
}

/** Aitken's estimate of all that is left to gain. It holds only while the gains are shrinking. */
function remainingGain(before: Evaluated, after: Evaluated): number {
  const gain = after.logLikelihood - before.logLikelihood;
  if (gain <= 1e-12 * (1 + Math.abs(after.logLikelihood))) return 0;
  const rate = gain / (before.logLikelihood - before.earlier);
  return rate > 0 && rate < 1 ? gain / (1 - rate) : Infinity;
}

/** Follows the parabola through three consecutive iterates. A length of 1 gives the third. */
function extrapolate(
  first: Parameters,
  second: Parameters,
  third: Parameters,
  reach: number,
): { target: Parameters; length: number } {
  let [stepSize, bendSize] = [0, 0];
  for (let index = 0; index < first.length; index++) {
    stepSize += (second[index] - first[index]) ** 2;
    bendSize += (third[index] - 2 * second[index] + first[index]) ** 2;
  }
  const length = Math.min(reach, Math.max(1, Math.sqrt(stepSize / bendSize) || 1));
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
function isCollapsing(likelihood: Likelihood, { parameters, next }: Evaluated): boolean {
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

/** Sound fits first, then by log-likelihood. */
export function bestFirst(left: Solution, right: Solution): number {
  return (
    Number(left.degeneracy !== undefined) - Number(right.degeneracy !== undefined) ||
    right.logLikelihood - left.logLikelihood ||
    0
  );
}
