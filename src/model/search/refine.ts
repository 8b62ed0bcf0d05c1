// From the runs on a sample to the best solution for the table. The search goes on among the leader's neighbours,
// and the sample grows for as long as it cannot tell the leaders apart.
import { sum } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { runEcm, type Stopping } from './ecm';
import { OUT_OF_REACH } from './hopeless';
import { proposedStarts, runStarts, scheduleOf, type Problem } from './problem';
import { sampleOf, sampleWithMisfits, type Sample } from './samples';
import { withSelectedSlopes } from './selection';
import { bestFirst, distinctMaxima, hasEstimates, penalisedLikelihood, restarted, type Solution } from './solution';
import { withoutSpuriousCores } from './spurious-maxima';
import { fromSiblings } from './starters/given';
import { LOCAL_MOVES } from './starters/list';
import { randomAdditions } from './starters/random-additions';
import { widthOf } from './strategy';

export interface Leaders {
  /** Of one structure: its distinct maxima, the highest first. */
  readonly runs: readonly Solution[];
  /** The highest that is not spurious, with its slopes selected. */
  readonly best: Solution;
}

/** A maximum is another one when it differs by this much. */
const NOTABLE_GAIN = 0.5;
const MOST_ROUNDS = 12;
const MOST_LEADERS = 6;
const GROWTH = 4;
/** A rival drops out when it is behind by this many standard errors. */
const TOLD_APART = 2.5;
/** Two passes take out a sample's noise. The Gaussian family gets more, because its passes cost least and the others start from it. */
const TRIAL = { passes: 2, gaussianPasses: 8, tolerance: 1 };

export function leadersAmong(problem: Problem, sample: Sample, all: readonly Solution[]): Leaders {
  const { strategy, settings, optionalTerms } = problem;
  const schedule = scheduleOf(problem, sample, all[0].specification);
  const runs = afterLocalSearch(problem, sample, distinctMaxima(all)).slice(0, MOST_LEADERS);
  const sound = settings.highestMaximum
    ? runs[0]
    : highestAfter(runs, (run) => withoutSpuriousCores(sample.data, run, schedule));
  return {
    runs,
    best: strategy.selectsTerms ? withSelectedSlopes(sample.data, sound, optionalTerms, schedule) : sound,
  };
}

function afterLocalSearch(problem: Problem, sample: Sample, first: readonly Solution[]): readonly Solution[] {
  const [{ specification }, patience] = [first[0], Math.floor(problem.effort * problem.strategy.budget.patience)];
  let runs = first;
  for (let round = 1, idle = 0; round <= MOST_ROUNDS && idle < patience && !runs[0].degeneracy; round++) {
    const [leader] = runs;
    const moves = proposedStarts(problem, sample, specification, LOCAL_MOVES, {
      leader,
      round: round + sample.data.rows,
    });
    runs = distinctMaxima([...runs, ...runStarts(problem, sample, specification, moves).filter(hasEstimates)]);
    const gain = runs[0].logLikelihood - leader.logLikelihood;
    idle = gain > NOTABLE_GAIN ? 0 : idle + 1;
    if (familyOf(specification).nested && (MOST_ROUNDS - round) * gain < shortfallOn(problem, sample, runs[0])) break;
  }
  return runs;
}

/** How far it is from coming within reach of the target. That is known only where the sample is the whole table. */
function shortfallOn({ data, settings, target }: Problem, sample: Sample, run: Solution): number {
  return sample.data.rows < data.rows
    ? 0
    : target - OUT_OF_REACH - penalisedLikelihood(run, settings.criterion, data.rows);
}

/** A review can only lower a solution, so a run that is behind the best reviewed one needs none. */
function highestAfter([first, ...others]: readonly Solution[], review: (run: Solution) => Solution): Solution {
  return others.reduce((best, run) => (bestFirst(best, run) <= 0 ? best : better(best, review(run))), review(first));
}

export function bestOnEveryRow(problem: Problem, first: Sample, leaders: Leaders): Solution {
  const { data, pool, strategy, settings, target, smaller } = problem;
  let [sample, { runs }, best] = [first, leaders, onEveryRow(data, leaders.best, settings)];
  if (sample.data.rows === data.rows || strategy.budget.mostRows === strategy.budget.rows) return best;
  const score = (solution: Solution): number => penalisedLikelihood(solution, settings.criterion, data.rows);
  const tryOut = (on: Sample, found: readonly Solution[], effort: number): readonly Solution[] => {
    const next = found.some(hasEstimates) && leadersAmong({ ...problem, effort }, on, found.filter(hasEstimates));
    if (next) best = better(best, onEveryRow(data, next.best, settings));
    return next ? next.runs : [];
  };

  const { specification } = runs[0];
  if (smaller) {
    const misfits = sampleWithMisfits(data, smaller, sample);
    const starts = proposedStarts(problem, misfits, specification, [randomAdditions], { smaller, round: -1 });
    tryOut(misfits, runStarts(problem, misfits, specification, starts), 0);
  }
  // On a larger sample the work is that of a narrow table, so a wide one has fewer new starts.
  const effort = problem.effort / widthOf({ ...data, hasGaps: false });
  while (sample.data.rows < pool.data.rows) {
    const close = contenders(sample.data, runs);
    const isInReach = score(best) > target - OUT_OF_REACH;
    // A group that overlaps the others may show only in many rows. The nested family seeks it for this one, at less cost.
    const mayHaveMissed = !!smaller && score(smaller) === target && !problem.siblings?.length;
    if (!mayHaveMissed && (close.length < 2 || !isInReach)) break;
    sample = sampleOf(pool, 2 * GROWTH * sample.data.rows > pool.data.rows ? Infinity : GROWTH * sample.data.rows);
    const neighbours = {
      smaller: mayHaveMissed ? smaller : undefined,
      siblings: problem.siblings,
      round: -sample.data.rows,
    };
    const starts = proposedStarts(
      { ...problem, effort },
      sample,
      specification,
      [randomAdditions, fromSiblings],
      neighbours,
    );
    const carried = close.map(({ parameters }) => () => ({ next: parameters }));
    // Where groups overlap, a run's first passes say little of where it will end.
    const found = runStarts(problem, sample, specification, [...carried, ...starts], {
      passes: 2 * strategy.budget.passes,
    });
    runs = tryOut(sample, found, isInReach && close.length > 1 ? 2 * effort : 0);
  }
  return best;
}

function onEveryRow(data: Dataset, solution: Solution, { maxIterations }: Stopping): Solution {
  const passes = familyOf(solution.specification).labelsRows ? TRIAL.passes : TRIAL.gaussianPasses;
  const run = runEcm(data, restarted(solution), { tolerance: TRIAL.tolerance, maxIterations }, passes);
  return { ...run, converged: false };
}

function better(one: Solution, other: Solution): Solution {
  return bestFirst(one, other) <= 0 ? one : other;
}

/** The leader, and the other maxima that only the luck of the sample may have put behind it. */
function contenders(sample: Dataset, runs: readonly Solution[]): Solution[] {
  const sound = distinctMaxima(runs, NOTABLE_GAIN).filter(({ degeneracy }) => !degeneracy);
  const densities = sound.map((run) => new Likelihood(run.specification, sample).logDensities(run.parameters));
  return sound.filter(({ logLikelihood }, at) => {
    const squares = sum(densities[at].map((density, row) => (density - densities[0][row]) ** 2));
    return sound[0].logLikelihood - logLikelihood <= TOLD_APART * Math.sqrt(squares);
  });
}
