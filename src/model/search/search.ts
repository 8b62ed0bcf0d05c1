// The search for one model: the starts are run on a sample, a covariance structure is chosen, and its leader is refined.
import { maxBy } from '../../common/arrays';
import { remembered } from '../../common/remembered';
import { Likelihood } from '../kernel/likelihood';
import { penalty } from '../mixture/criteria';
import { freeParameterCount, type Specification } from '../mixture/specification';
import type { Structure } from '../mixture/structures';
import { filledCopy } from './filled';
import type { Schedule } from './halving';
import { OUT_OF_REACH } from './hopeless';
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
import type { Start } from './starters/starter';
import { firstSampleSize, mayBeHurried } from './strategy';

/** Each of these finds groups that the others blur. The remaining structures start from their partitions. */
const SEARCHED_STRUCTURES: readonly Structure[] = ['VVV', 'EEE', 'VVI'];
/** The structures whose terms are selected before the last comparison. */
const SHORTLISTED = 3;
/** Of structures that come this near in penalised log-likelihood, as many do with one group, the first is taken. */
const SAME_SCORE = 0.05;
const NEARBY_MAXIMUM = 2;

/** Its result has been evaluated on every row, but has not converged. */
export function search(problem: Problem): Solution {
  const { specifications, smaller, siblings, larger } = problem;
  const sample = firstSample(problem);
  const starters = problem.isGuided && (larger ?? siblings?.at(0)) ? GUIDED_STARTERS : STARTERS;
  const starts = proposedStarts(problem, sample, specifications[0], starters, { smaller, siblings, larger });
  const searched = larger ? specifications : searchedAmong(specifications);
  let highest = scoreToBeat(problem, sample);
  const race = (specification: Specification, own: readonly Start[], changes?: Partial<Schedule>): Solution[] => {
    const charge = chargeOn(problem, sample, specification);
    const runs = runStarts(problem, sample, specification, own, { ...changes, rival: highest + charge });
    if (runs.length > 0 && !runs[0].degeneracy) highest = Math.max(highest, runs[0].logLikelihood - charge);
    return runs;
  };
  const opening = searched.map((specification) => race(specification, starts));

  const winners = opening.flatMap((runs) => runs.slice(0, 1).filter(hasEstimates));
  const byStructure = specifications.map((specification) => {
    const others = larger ? [] : winners.filter((winner) => winner.specification !== specification);
    const shared = proposedStarts(problem, sample, specification, [fromSiblings], { siblings: others });
    const own = opening[searched.indexOf(specification)] ?? [];
    return [...own, ...race(specification, shared, { finalists: 1 })].sort(bestFirst);
  });
  const best = bestStructure(problem, sample, larger ? keepingGroups(sample, larger, byStructure) : byStructure);
  if (!best) return startAt(specifications[0], { degeneracy: opening.flat().at(0)?.degeneracy ?? 'small group' });
  const runs = opening.find(([run]) => run?.specification === best.runs[0].specification) ?? opening[0];
  return { ...bestOnEveryRow(problem, sample, best), starts: countsOf(starts.length, runs) };
}

/** By size. Most searches of one table start on the same rows. */
const samplesTakenFrom = remembered<Sample, Map<number, Sample>>(() => new Map());

function firstSample({ data, pool, specifications: [first], strategy, smaller }: Problem): Sample {
  const [size, taken] = [firstSampleSize(strategy.budget, data, first), samplesTakenFrom(pool)];
  const sample = taken.get(size) ?? sampleOf(pool, size);
  taken.set(size, sample);
  const isFilled =
    smaller && sample.data.hasGaps && mayBeHurried(strategy, data, first) && !first.sides.at(-1)?.distribution;
  return isFilled ? { ...sample, data: filledCopy(sample.data, smaller) } : sample;
}

/** Where the search is hurried, a run that cannot even catch the model with one group fewer is given up. */
function scoreToBeat(problem: Problem, sample: Sample): number {
  const { data, strategy, specifications, smaller } = problem;
  if (!smaller || !mayBeHurried(strategy, data, specifications[0])) return -Infinity;
  const { logLikelihood } = new Likelihood(smaller.specification, sample.data).step(smaller.parameters);
  return logLikelihood - chargeOn(problem, sample, smaller.specification);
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
    .sort((left, right) => Math.round(right.score / SAME_SCORE) - Math.round(left.score / SAME_SCORE) || 0)
    .slice(0, SHORTLISTED);
  const reviewed: { leaders: Leaders; score: number }[] = [];
  let bar = -Infinity;
  for (const { runs, score: before } of shortlist) {
    if (before < bar) break;
    const leaders = leadersAmong(problem, sample, runs);
    const [{ best }, selectsTails] = [leaders, strategy.selectsTerms && !settings.highestMaximum];
    const schedule = scheduleOf(problem, sample, best.specification);
    const score = scoreOn(problem, sample, selectsTails ? withSelectedTails(sample.data, best, schedule) : best);
    reviewed.push({ leaders, score });
    bar = Math.max(bar, Math.min(before, score) - OUT_OF_REACH);
  }
  return maxBy(reviewed, ({ score }) => Math.round(score / SAME_SCORE))?.leaders;
}

/** Half of what the criterion of the whole table would be, at the sample's size. */
function scoreOn(problem: Problem, sample: Sample, solution: Solution): number {
  if (solution.degeneracy) return -Infinity;
  const { icl = 0, bic = 0 } = problem.settings.criterion === 'icl' ? criteriaOn(sample.data, solution) : {};
  return solution.logLikelihood - chargeOn(problem, sample, solution.specification) + (icl - bic) / 2;
}

/** In log-likelihood. A sample flatters each parameter by 1, beside its share of the criterion's penalty. */
function chargeOn({ data, settings }: Problem, sample: Sample, specification: Specification): number {
  const share = sample.data.rows / data.rows;
  return ((share * penalty(settings.criterion, 1, data.rows)) / 2 + 1 - share) * freeParameterCount(specification);
}

function countsOf(tried: number, runs: readonly Solution[]): StartCounts {
  const within = (tolerance?: number): number => runs.filter((run) => isSameMaximum(run, runs[0], tolerance)).length;
  const degenerate = runs.filter(({ degeneracy }) => degeneracy).length;
  return { tried, finished: runs.length, reachedBest: within(), cameClose: within(NEARBY_MAXIMUM), degenerate };
}
