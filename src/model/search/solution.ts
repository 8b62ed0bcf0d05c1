// A model and its parameters, at whatever stage of the search. It is plain data, so any thread can take it further.
import { rowsOfSubjects, type Dataset } from '../data/dataset';
import type { Joining } from '../groups/join';
import { Likelihood, type Degeneracy, type Update } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import type { Evidence } from '../labels/evidence';
import { criteriaOf, penalty, type Criterion } from '../mixture/criteria';
import type { Parameters } from '../mixture/parameters';
import { freeParameterCount, type Specification } from '../mixture/specification';

export interface Solution {
  readonly specification: Specification;
  /** Empty when no start could be made. */
  readonly parameters: Parameters;
  readonly logLikelihood: number;
  /** Passes over the rows so far. */
  readonly iterations: number;
  readonly converged: boolean;
  readonly degeneracy?: Degeneracy;
  /** These two save passes. They hold only for the same parameters, model and rows. */
  readonly squarem?: SquaremState;
  readonly evidence?: Evidence[][];
  /** From the search. */
  readonly starts?: StartCounts;
  /** From the finish. The criteria are of standardised columns, which shifts them alike for every model. */
  readonly criteria?: Readonly<Record<Criterion, number>>;
  /** It was given up, because it is too far behind to be chosen. */
  readonly isAbandoned?: boolean;
  /** Rows that the resistant fit and the highest maximum label differently. */
  readonly resistantChanges?: number;
  /** The groups that its components make, once that has been asked. */
  readonly joining?: Joining;
}

/** What an ECM run needs in order to go on as if it had not paused. */
export interface SquaremState {
  readonly point: Iterate;
  /** The parameters one plain step back, while an extrapolation from them is due. */
  readonly behind?: Parameters;
  readonly longestStep: number;
  /** The log-likelihood after the last plain step. */
  readonly lastCycle: number;
  /** The extrapolations that it has tried. */
  readonly cycles: number;
}

/** A point with its log-likelihood, its ECM successor, and the log-likelihood one plain step earlier. */
export interface Iterate {
  readonly parameters: Parameters;
  readonly logLikelihood: number;
  readonly earlier: number;
  readonly next?: Parameters;
  readonly degeneracy?: Degeneracy;
}

export interface StartCounts {
  readonly tried: number;
  /** Starts that were taken to their end. The rest were dropped after a short run. */
  readonly finished: number;
  readonly reachedBest: number;
  /** Starts that ended within 2 of its log-likelihood, those included. */
  readonly cameClose: number;
  /** Starts that ended in a degenerate fit. */
  readonly degenerate: number;
}

/** Log-likelihoods this close are taken for the same maximum. */
export const SAME_MAXIMUM = 0.01;

export function startAt(specification: Specification, { next, degeneracy }: Update): Solution {
  const parameters = next ?? new Float64Array();
  return { specification, parameters, logLikelihood: -Infinity, iterations: 0, converged: false, degeneracy };
}

/** The same model and parameters, to be run on other rows. */
export function restarted({ specification, parameters, degeneracy = 'small group' }: Solution): Solution {
  return startAt(specification, parameters.length > 0 ? { next: parameters } : { degeneracy });
}

export function hasEstimates({ logLikelihood }: Solution): boolean {
  return logLikelihood > -Infinity;
}

/** Sound solutions first, then by log-likelihood. */
export function bestFirst(left: Solution, right: Solution): number {
  return Number(!!left.degeneracy) - Number(!!right.degeneracy) || right.logLikelihood - left.logLikelihood || 0;
}

export function isSameMaximum(left: Solution, right: Solution, tolerance: number = SAME_MAXIMUM): boolean {
  return left.degeneracy === right.degeneracy && Math.abs(left.logLikelihood - right.logLikelihood) < tolerance;
}

/** The best first, and each maximum once. */
export function distinctMaxima(solutions: readonly Solution[], tolerance?: number): Solution[] {
  const sorted = solutions.toSorted(bestFirst);
  return sorted.filter((solution, at) => at === 0 || !isSameMaximum(solution, sorted[at - 1], tolerance));
}

/** Half the criterion, before ICL's penalty for overlap. */
export function penalisedLikelihood(solution: Solution, criterion: Criterion, rows: number): number {
  const { degeneracy, logLikelihood, specification } = solution;
  return degeneracy ? -Infinity : logLikelihood - penalty(criterion, freeParameterCount(specification), rows) / 2;
}

export function criteriaOn(data: Dataset, solution: Solution): Record<Criterion, number> {
  const { specification, parameters, logLikelihood } = solution;
  const likelihood = new Likelihood(specification, data);
  const [all, kept] = [groupingOf(likelihood, parameters).membership, likelihood.trimming(parameters)?.kept];
  // A subject's group is in doubt only once.
  for (const [, ...others] of data.subjects > 0 ? rowsOfSubjects(data) : []) for (const row of others) all[row] = 1;
  return criteriaOf(logLikelihood, freeParameterCount(specification), kept ? all.filter((_, row) => kept[row]) : all);
}

/** Of a solution that has been finished. */
export function criterionOf({ degeneracy, criteria }: Solution, criterion: Criterion): number {
  return degeneracy || !criteria ? -Infinity : criteria[criterion];
}
