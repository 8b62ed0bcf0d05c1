// The model to show: the best one whose components are all different groups. A better one that cuts groups into pieces
// gives further candidates, which start from its joined groups.
import { groupBy, indices } from '../../common/arrays';
import { adjustedRandIndex, crossTable } from '../maths/agreement';
import { bestOf, leadIn, scoreOf, type Candidate } from './grid';
import { variantsOf, withJoining, type Job } from './job';
import { joinedGroupsOf, keepsGroups } from './joined-groups';
import type { Solution } from './solution';
import { solutionsOf, stageAt } from './stage';

/** For each number of groups, so many partitions are looked at. One that agrees so well with another would lead to the same fit. */
const REFITS = { most: 2, agreement: 0.95 };
/** Among many pairs of components one is parted by luck. So each group beyond those of the best model needs this much more evidence. */
const SURCHARGE = 1;

/** A solution for each k and family. Each k has its best candidate, unless another is `shown`. */
export function modelsAmong(job: Job, candidates: readonly Candidate[], shown?: Candidate): Solution[] {
  const byK = groupBy(candidates, ([{ specification }]) => specification.k);
  return [...byK.values()].flatMap((own) => (shown && own.includes(shown) ? shown : bestOf(job, own)));
}

/** As `modelsAmong`. The one to show has its `joining`, and so has each that scores higher. */
export async function modelsWithDistinctGroups(job: Job, given: readonly Candidate[]): Promise<Solution[]> {
  const [waiting, seen]: Candidate[][] = [[...given], []];
  const partitions: Int8Array[][] = [];
  while (waiting.some((candidate) => scoreOf(job, candidate) > -Infinity)) {
    const [best] = waiting.splice(waiting.indexOf(bestOf(job, waiting)), 1);
    const found = seen.length > 0 ? (leadIn(job, seen[0]).joining?.groups ?? 1) : Infinity;
    const candidate = await examined(job, best, SURCHARGE * Math.max(0, best[0].specification.k - found));
    const lead = leadIn(job, candidate);
    const [{ k }, groups] = [lead.specification, lead.joining?.groups ?? 0];
    seen.push(candidate);
    if (groups === k) return inOrder(modelsAmong(job, [...seen, ...waiting], candidate));
    if (groups < Math.max(2, job.k.least)) continue;
    const [joined, tried] = [joinedGroupsOf(job.tested.data, lead), (partitions[groups] ??= [])];
    const isNew = tried.every(
      (other) => adjustedRandIndex(crossTable(joined, groups, other, groups)) < REFITS.agreement,
    );
    if (tried.push(joined) > REFITS.most || !isNew) continue;
    const refits = await Promise.all(
      variantsOf(job).map((variant) => solutionsOf(variant, stageAt(variant, groups, { larger: lead }))),
    );
    waiting.push(...(seen.length === 1 ? refits.map((refit) => inheriting(job, lead, refit)) : refits));
  }
  return inOrder(modelsAmong(job, [...seen, ...waiting]));
}

/** The best model has the sharpest view of its groups. Where they are clearly parted there, a refit only has to keep them. */
function inheriting({ tested: { data } }: Job, best: Solution, refit: Candidate): Candidate {
  const { groups = 1, marginBetweenGroups: margin = 0 } = best.joining ?? {};
  if (margin < SURCHARGE) return refit;
  const [joined, joining] = [
    joinedGroupsOf(data, best),
    { groupOf: indices(groups), groups, margin, marginBetweenGroups: margin },
  ];
  return refit.map((solution) => (keepsGroups(data, joined, solution) ? { ...solution, joining } : solution));
}

/** One that is to be shown is finished first, if it had been given up. */
async function examined(job: Job, candidate: Candidate, surcharge: number): Promise<Candidate> {
  const { data, strategy, settings, runner } = job;
  const lead = await withJoining(job, leadIn(job, candidate), surcharge);
  if (lead.joining?.groups !== lead.specification.k)
    return candidate.with(candidate.indexOf(leadIn(job, candidate)), lead);
  const finished = candidate.map(async (solution) => {
    if (!solution.isAbandoned)
      return solution === leadIn(job, candidate) ? lead : withJoining(job, solution, surcharge);
    const resumed = { ...solution, isAbandoned: undefined };
    return withJoining(
      job,
      await runner.run('finish', { data, strategy, settings, solution: resumed, target: -Infinity }),
    );
  });
  return Promise.all(finished);
}

function inOrder(solutions: readonly Solution[]): Solution[] {
  return solutions.toSorted((one, other) => one.specification.k - other.specification.k);
}
