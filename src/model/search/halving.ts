// Successive halving (Jamieson and Talwalkar, 2016). Every start has a short run, the best third have one twice
// as long, and so on until the finalists are left. Those are run to their end.
import type { Dataset } from '../data/dataset';
import { runEcm, type Stopping } from './ecm';
import { runUnlessHopeless } from './hopeless';
import { bestFirst, type Solution } from './solution';

export interface Schedule extends Stopping {
  /** In the first round. */
  readonly passes: number;
  readonly finalists: number;
  /** The log-likelihood at which a run draws level with the best of another structure. */
  readonly rival?: number;
}

const SHARE_KEPT = 1 / 3;

/** The runs that came to an end, the best first. */
export function successiveHalving(data: Dataset, starts: readonly Solution[], schedule: Schedule): Solution[] {
  const [ended, reserves]: Solution[][] = [[], []];
  let running = starts;
  for (let { passes } = schedule; running.length > schedule.finalists; passes *= 2) {
    const runs = running.map((solution) => runEcm(data, solution, schedule, passes)).sort(bestFirst);
    const places = Math.max(schedule.finalists, Math.ceil(SHARE_KEPT * running.length));
    const open = runs.filter((run) => !isOver(run));
    ended.push(...runs.filter(isOver));
    reserves.unshift(...open.slice(places));
    running = open.slice(0, places);
  }
  // The leaders are often on their way to a degenerate maximum. Each of those makes room for a reserve.
  let places = running.length;
  for (const solution of [...running, ...reserves]) {
    if (places === 0) break;
    const run = runUnlessHopeless(data, solution, schedule, schedule.rival ?? -Infinity);
    ended.push(run);
    if (!run.degeneracy) places--;
  }
  return ended.sort(bestFirst);
}

/** A small group may yet grow, but an overflow is final. */
function isOver({ converged, degeneracy, parameters }: Solution): boolean {
  return converged || degeneracy === 'overflow' || parameters.length === 0;
}
