// Fits every family at every number of groups. Each k starts from the one before it, so no result depends on the range.
import { maxBy } from '../../common/arrays';
import { variantsOf, withJoining, type Job } from './job';
import { criterionOf, type Solution } from './solution';
import { leadOf, solutionsOf, stageAt, structuresAt, type Stage } from './stage';

/** A solution for each family, all with the same k and the same model of the covariates. */
export type Candidate = readonly Solution[];

/** For each k in turn, its candidates. */
export async function* fitGrid(job: Job): AsyncGenerator<Candidate[]> {
  const [first, { least, most }] = [Math.max(1, job.data.knownGroups), job.k];
  const [own, ...others] = variantsOf(job).map((variant) => ({ variant, stages: [] as Stage[], score: -Infinity }));
  const leaders: Candidate[] = [];
  let chains = [own, ...others];
  for (let k = first; k <= most || (await goesOn(job, leaders, k)); k++) {
    // Each further thread works on one k ahead.
    const ahead = Math.max(k, Math.min(most, k + job.runner.width - 1));
    for (const { variant, stages } of chains)
      for (let next = first + stages.length; next <= ahead; next++) {
        const context = { earlier: [...stages], rivals: [...own.stages.slice(0, stages.length), ...stages] };
        // One group has nothing to share.
        stages.push(next === 1 && own.stages.length > 0 ? own.stages[0] : stageAt(variant, next, context));
      }
    if (k < least) continue;
    const candidates = await Promise.all(chains.map(({ variant, stages }) => solutionsOf(variant, stages[k - first])));
    // Shared covariates are given up once a further line gains nothing.
    chains = chains.filter((chain, at) => chain.score < (chain.score = scoreOf(job, candidates[at])) || chain === own);
    leaders.push(bestOf(job, candidates));
    yield k === 1 ? candidates.slice(0, 1) : candidates;
  }
}

/** Whether to go beyond the range that was asked for: the last k is the best, and its component was no mere piece. */
async function goesOn(job: Job, leaders: readonly Candidate[], k: number): Promise<boolean> {
  if (k > job.k.furthest || structuresAt(job, k).length === 0 || bestOf(job, leaders) !== leaders.at(-1)) return false;
  const [before, last] = await Promise.all(leaders.slice(-2).map((each) => withJoining(job, leadIn(job, each))));
  return (last?.joining?.groups ?? 0) > (before.joining?.groups ?? 0);
}

export function leadIn(job: Job, candidate: Candidate): Solution {
  return candidate[job.families.indexOf(leadOf(job))];
}

export function scoreOf(job: Job, candidate: Candidate): number {
  return criterionOf(leadIn(job, candidate), job.settings.criterion);
}

export function bestOf(job: Job, candidates: readonly Candidate[]): Candidate {
  return maxBy(candidates, (candidate) => scoreOf(job, candidate)) ?? candidates[0];
}
