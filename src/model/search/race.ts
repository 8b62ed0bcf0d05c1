// Runs every start briefly and finishes only the best few.
import type { Degeneracy, Likelihood, Update } from '../kernel/likelihood';
import { bestFirst, runEcm, startAt, type Solution, type Stopping } from './ecm';

export interface Race {
  readonly tried: number;
  /** The climbs that were taken to their end, best first. */
  readonly finished: readonly Solution[];
  /** What spoiled the starts from which no climb could begin. */
  readonly flaws: readonly Degeneracy[];
}

/** How long each round is, and the share of the starts that go on from it. */
export type Rounds = readonly { readonly passes: number; readonly share: number }[];

const ROUNDS: Rounds = [
  { passes: 7, share: 1 / 3 },
  { passes: 15, share: 1 / 8 },
];
const FEWEST_FINALISTS = 2;

export function race(
  likelihood: Likelihood,
  starts: readonly Update[],
  stopping: Stopping,
  rounds: Rounds = ROUNDS,
): Race {
  const finished: Solution[] = [];
  const reserves: Solution[] = [];
  let remaining = starts.flatMap(({ next }) => (next ? [startAt(next)] : []));
  for (const { passes, share } of rounds) {
    const results = remaining.map((fit) => runEcm(likelihood, fit, stopping, passes)).sort(bestFirst);
    const running = results.filter((fit) => !isOver(fit));
    const places = Math.max(FEWEST_FINALISTS, Math.ceil(share * starts.length));
    finished.push(...results.filter(isOver));
    reserves.unshift(...running.slice(places));
    remaining = running.slice(0, places);
  }
  // The leaders are often on their way to a degenerate maximum. Each of those makes room for a reserve.
  let places = remaining.length;
  for (const fit of [...remaining, ...reserves]) {
    if (places === 0) break;
    const result = runEcm(likelihood, fit, stopping);
    finished.push(result);
    if (!result.degeneracy) places--;
  }
  return {
    tried: starts.length,
    finished: finished.sort(bestFirst),
    flaws: starts.flatMap(({ degeneracy }) => degeneracy ?? []),
  };
}

export function mergeRaces(...races: readonly Race[]): Race {
  return {
    tried: races.reduce((total, { tried }) => total + tried, 0),
    finished: races.flatMap(({ finished }) => finished).sort(bestFirst),
    flaws: races.flatMap(({ flaws }) => flaws),
  };
}

/** A small group may yet grow, but an overflow is final. */
function isOver({ converged, degeneracy }: Solution): boolean {
  return converged || degeneracy === 'overflow';
}
