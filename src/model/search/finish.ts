// Takes the winner of a search to its maximum over all the rows.
import { familyOf } from '../families/list';
import { penalty } from '../mixture/criteria';
import { constrain } from '../mixture/parameters';
import { freeParameterCount } from '../mixture/specification';
import { withoutBorrowingSlopes } from './constant-covariates';
import { runUnlessHopeless } from './hopeless';
import type { Problem } from './problem';
import { comparedWithResistant } from './resistant';
import { mayLoseTails, withGaussianBlocks, withSelectedTails } from './selection';
import { criteriaOn, hasEstimates, penalisedLikelihood, type Solution } from './solution';
import { withoutSpuriousCores } from './spurious-maxima';
import { isCostly, mayBeHurried } from './strategy';

export interface Finishing extends Pick<Problem, 'data' | 'strategy' | 'settings' | 'target'> {
  readonly solution: Solution;
  /** The nested family's finished solution with as many groups. */
  readonly nested?: Solution;
}

/** The Gaussian family is the yardstick for the others, so it is given up only once a look gains less than this. */
const SETTLED_GAIN_PER_ROW = 1e-5;

export function finish(finishing: Finishing): Solution {
  const { data, solution, strategy, settings } = finishing;
  const run = runTowardsTarget(finishing);
  const isAbandoned = !run.converged && !run.degeneracy && run.iterations < settings.maxIterations;
  const mend = (own: Solution): Solution =>
    settings.highestMaximum ? own : withoutSpuriousCores(data, withoutBorrowingSlopes(data, own, settings), settings);
  let best = run.converged ? mend(run) : run;
  if (!strategy.selectsTerms) best = noWorseThanNested(finishing, best);
  const isAffordable = !isAbandoned && !isCostly(strategy.budget, data, best.specification);
  if (settings.resistant || isAffordable) best = comparedWithResistant(finishing, best, mend);
  const { resistantChanges } = best;
  if (strategy.selectsTerms) {
    const lean = isAbandoned || settings.highestMaximum ? best : withSelectedTails(data, best, settings);
    best = noWorseThanNested(finishing, lean);
  }
  const criteria = hasEstimates(best) ? criteriaOn(data, best) : undefined;
  return { ...best, starts: solution.starts, criteria, resistantChanges, isAbandoned: best.isAbandoned ?? isAbandoned };
}

/** Where passes cost little, every model is finished. */
function runTowardsTarget({ data, solution, strategy, settings, target }: Finishing): Solution {
  const { specification } = solution;
  const mayGiveUp = data.rows > 2 * strategy.budget.rows || mayBeHurried(strategy, data, specification);
  const rival = target + penalty(settings.criterion, freeParameterCount(specification), data.rows) / 2;
  const settledGain = familyOf(specification).labelsRows ? Infinity : SETTLED_GAIN_PER_ROW * data.rows;
  return runUnlessHopeless(data, solution, settings, mayGiveUp ? rival : -Infinity, settledGain);
}

/** The nested family's solution is one of this family too. Its likelihood is of the rows without their known labels, and then bounds nothing. */
export function noWorseThanNested(
  { data, nested, strategy, settings }: Omit<Finishing, 'solution' | 'target'>,
  own: Solution,
): Solution {
  if (!nested || !hasEstimates(nested) || data.hasKnownLabels) return own;
  const same = { ...nested.specification, family: own.specification.family };
  const specification = strategy.selectsTerms && mayLoseTails(same) ? withGaussianBlocks(same, () => true) : same;
  const parameters = constrain(specification, nested.parameters.slice());
  const rival = { ...nested, specification, parameters, squarem: undefined, evidence: undefined };
  const [ours, theirs] = [own, rival].map((each) => penalisedLikelihood(each, settings.criterion, data.rows));
  return ours >= theirs && hasEstimates(own) ? own : rival;
}
