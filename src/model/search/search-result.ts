// What the parts of a search come to, and how often its best maximum was reached.
import type { Degeneracy } from '../kernel/likelihood';
import { bestFirst, type Solution } from './ecm';
import { mergeRaces, type Race } from './race';

export interface SearchPart {
  readonly race: Race;
  /** The race's winner, and what became of it on all the rows. */
  readonly best?: { readonly winner: Solution; readonly fit: Solution };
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

export interface SearchResult {
  /** Undefined when no start could even be evaluated. */
  readonly fit?: Solution;
  readonly degeneracy?: Degeneracy;
  readonly starts: StartCounts;
}

/** Log-likelihoods this close are taken for the same maximum. */
export const SAME_MAXIMUM = 0.01;
const NEARBY_MAXIMUM = 2;
const SETTLED_SHARE = 0.7;

export function searchResult(parts: readonly SearchPart[]): SearchResult {
  const { tried, finished, flaws } = mergeRaces(...parts.map(({ race }) => race));
  const { winner, fit } = bestOf(parts.flatMap(({ best }) => best ?? [])) ?? {};
  const reachedBest = finished.filter((other) => winner && isSameMaximum(other, winner)).length;
  const cameClose = finished.filter((other) => winner && isSameMaximum(other, winner, NEARBY_MAXIMUM)).length;
  const degenerate = flaws.length + finished.filter((other) => other.degeneracy).length;
  const starts = { tried, finished: flaws.length + finished.length, reachedBest, cameClose, degenerate };
  return fit && fit.logLikelihood > -Infinity
    ? { fit, degeneracy: fit.degeneracy, starts }
    : { degeneracy: fit?.degeneracy ?? flaws.at(0) ?? 'small group', starts };
}

export function bestOf(trials: readonly Required<SearchPart>['best'][]): SearchPart['best'] {
  return trials.toSorted((left, right) => bestFirst(left.fit, right.fit)).at(0);
}

export function isSameMaximum(left: Solution, right: Solution, tolerance: number = SAME_MAXIMUM): boolean {
  return left.degeneracy === right.degeneracy && Math.abs(left.logLikelihood - right.logLikelihood) < tolerance;
}

/** Most of the starts that ended soundly came near the best maximum, so there is hardly a higher one. */
export function isSettled({ finished, degenerate, cameClose }: StartCounts): boolean {
  return cameClose > SETTLED_SHARE * (finished - degenerate);
}
