// A run that cannot catch its rival is given up, since nobody will see its end.
import type { Dataset } from '../data/dataset';
import { runEcm, type Stopping } from './ecm';
import type { Solution } from './solution';

/** In log-likelihood. No further search closes such a gap. */
export const OUT_OF_REACH = 20;
/** A run is looked at after every few passes, and given up when gains like its last, for this many more looks, would leave it out of reach. */
const LOOKS = { passes: 4, ahead: 10 };

/** `rival` is the log-likelihood at which it would draw level. While a look gains `settledGain`, it goes on whatever the gap. */
export function runUnlessHopeless(
  data: Dataset,
  from: Solution,
  stopping: Stopping,
  rival: number,
  settledGain: number = Infinity,
): Solution {
  const shortfall = (run: Solution): number => rival - OUT_OF_REACH - (run.degeneracy ? -Infinity : run.logLikelihood);
  let run = from;
  while (!run.converged && shortfall(run) > 0) {
    const before = run;
    run = runEcm(data, before, stopping, LOOKS.passes);
    const gain = run.logLikelihood - before.logLikelihood;
    if (run === before || (LOOKS.ahead * gain < shortfall(run) && (gain < settledGain || run.degeneracy))) return run;
  }
  return runEcm(data, run, stopping);
}
