// The search for one model: the starts are run on a sample, a covariance structure is chosen, and its leader is refined.
import { maxBy } from '../../common/arrays';
import { penalty } from '../mixture/criteria';
import { freeParameterCount, type Specification } from '../mixture/specification';
import type { Structure } from '../mixture/structures';
import { filledCopy } from './filled';
import { joinedGroupsOf, keepsGroups } from './joined-groups';
import { proposedStarts, runStarts, scheduleOf, type Problem } from './problem';
import { bestOnEveryRow, leadersAmong, type Leaders } from './refine';
import { sampleOf, type Sample } from './samples';
import { withSelectedTails } from './selection';
import {
  bestFirst,
  criteriaOn,
  hasEstimates,
  isSameMaximum,
  startAt,
  type Solution,
  type StartCounts,
} from './solution';
import { fromSiblings } from './starters/given';
import { GUIDED_STARTERS, STARTERS } from './starters/list';
import { firstSampleSize, isCostly } from './strategy';

/** Each of these finds groups that the others blur. The remaining structures start from their partitions. */
const SEARCHED_STRUCTURES: readonly Structure[] = ['VVV', 'EEE', 'VVI'];
/** The structures whose terms are selected before the last comparison. */
const SHORTLISTED = 3;
/** Of structures that come this near in the criterion, as many do with one group, the first is taken. */
const SAME_SCORE = 0.1;
const NEARBY_MAXIMUM = 2;

/** Its result has been evaluated on every row, but has not converged. */
export function search(problem: Problem): Solution {
  const { specifications, smaller, siblings, larger } = problem;
  const sample = firstSample(problem);
  const starters = problem.isGuided && (larger ?? siblings?.at(0)) ? GUIDED_STARTERS : STARTERS;
  const starts = proposedStarts(problem, sample, specifications[0], starters, { smaller, siblings, larger });
  const searched = larger ? specifications : searchedAmong(specifications);
  const opening = searched.map((specification) => runStarts(problem, sample, specification, starts));

  const winners = opening.flatMap((runs) => runs.slice(0, 1).filter(hasEstimates));
  const byStructure = specifications.map((specification) => {
    const others = larger ? [] : winners.filter((winner) => winner.specification !== specification);
    const shared = proposedStarts(problem, sample, specification, [fromSiblings], { siblings: others });
    const own = opening[searched.indexOf(specification)] ?? [];
    return [...own, ...runStarts(problem, sample, specification, shared, { finalists: 1 })].sort(bestFirst);
  });
  const best = bestStructure(problem, sample, larger ? keepingGroups(sample, larger, byStructure) : byStructure);
  if (!best) return startAt(specifications[0], { degeneracy: opening.flat().at(0)?.degeneracy ?? 'small group' });
  const runs = opening.find(([run]) => run?.specification === best.runs[0].specification) ?? opening[0];
  return { ...bestOnEveryRow(problem, sample, best), starts: countsOf(starts.length, runs) };
}

function firstSample({ data, pool, specifications: [first], strategy: { budget }, smaller }: Problem): Sample {
  const sample = sampleOf(pool, firstSampleSize(budget, data, first));
  const isFilled = smaller && sample.data.hasGaps && isCostly(budget, data, first) && !first.sides.at(-1)?.distribution;
  return isFilled ? { ...sample, data: filledCopy(sample.data, smaller) } : sample;
}

function searchedAmong(specifications: readonly Specification[]): Specification[] {
  const searched = SEARCHED_STRUCTURES.flatMap(
    (structure) => specifications.find(({ sides }) => sides[0].structure === structure) ?? [],
  );
  return searched.length > 0 ? searched : specifications.slice(0, 1);
}

/** Only the runs that keep the larger solution's groups, if there are any. */
function keepingGroups({ data }: Sample, larger: Solution, byStructure: Solution[][]): Solution[][] {
  const joined = joinedGroupsOf(data, larger);
  const kept = byStructure.map((runs) => runs.filter((run) => keepsGroups(data, joined, run)));
  return kept.flat().length > 0 ? kept : byStructure;
}

/** Undefined when no start could be evaluated. */
function bestStructure(problem: Problem, sample: Sample, byStructure: readonly Solution[][]): Leaders | undefined {
  const { strategy, settings } = problem;
  const evaluated = byStructure.filter((runs) => runs.some(hasEstimates)).map((runs) => runs.filter(hasEstimates));
  if (evaluated.length <= 1) return evaluated.map((runs) => leadersAmong(problem, sample, runs)).at(0);
  const shortlist = evaluated
    .map((runs) => ({ runs, score: scoreOn(problem, sample, runs[0]) }))
    .sort((left, right) => right.score - left.score || 0)
    .slice(0, SHORTLISTED)
    .map(({ runs }) => leadersAmong(problem, sample, runs));
  return maxBy(shortlist, ({ best }) => {
    const schedule = scheduleOf(problem, sample, best.specification);
    const selectsTails = strategy.selectsTerms && !settings.highestMaximum;
    return scoreOn(problem, sample, selectsTails ? withSelectedTails(sample.data, best, schedule) : best);
  });
}

/** What the criterion of the whole table would be, at the sample's size. A sample flatters each parameter by 1 besides. */
function scoreOn({ data, settings: { criterion } }: Problem, sample: Sample, solution: Solution): number {
  if (solution.degeneracy) return -Infinity;
  const share = sample.data.rows / data.rows;
  const charge = share * penalty(criterion, 1, data.rows) + 2 * (1 - share);
  const { icl = 0, bic = 0 } = criterion === 'icl' ? criteriaOn(sample.data, solution) : {};
  const score = 2 * solution.logLikelihood - charge * freeParameterCount(solution.specification) + icl - bic;
  return Math.round(score / SAME_SCORE);
}

function countsOf(tried: number, runs: readonly Solution[]): StartCounts {
  const within = (tolerance?: number): number => runs.filter((run) => isSameMaximum(run, runs[0], tolerance)).length;
  const degenerate = runs.filter(({ degeneracy }) => degeneracy).length;
  return { tried, finished: runs.length, reachedBest: within(), cameClose: within(NEARBY_MAXIMUM), degenerate };
}
