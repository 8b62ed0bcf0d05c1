// Takes the winner of a search to its maximum over all the rows.
import { positionsWhere } from '../../common/arrays';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { flagFittedRows, type FlaggedRows } from '../labels/flags';
import type { LabelRule } from '../labels/labels';
import { runEcm, type Solution, type Stopping } from './ecm';
import { withoutSpuriousCores } from './spurious-maxima';
import { withoutBorrowingSlopes } from './constant-covariates';
import { resistantFit } from './resistant';
import { isSampled } from './samples';
import { noWorseThanNested, type Problem, type SearchSettings } from './search';
import { SAME_MAXIMUM } from './search-result';

export interface Finishing extends Problem {
  readonly fit: Solution;
  /** The nested family's finished fit with as many groups. */
  readonly nested?: Solution;
  /** The log-likelihood that this model needs in order to be chosen. */
  readonly target: number;
  /** It pauses once it has had this many passes, because the target may have risen since. */
  readonly pauseAt?: number;
  readonly rule: LabelRule;
  /** Prefer the resistant fit, although its likelihood is lower. */
  readonly resistant: boolean;
  /** Any good maximum will do, so none is restarted unless `resistant` asks for that. */
  readonly isRough?: boolean;
}

export interface Finished {
  readonly fit: Solution;
  /** It was given up because it plainly cannot reach its target. */
  readonly abandoned: boolean;
  /** It is still in the running, and has to be finished again. */
  readonly paused?: boolean;
  /** Rows that the resistant fit and the highest maximum label differently. */
  readonly resistantChanges: number;
}

const PASSES_BETWEEN_CHECKS = 4;
/** A model is abandoned when gains like its last, for this many more checks, would leave it short by the margin. */
const CHECKS_ALLOWED = 10;
const HOPELESS_GAP = 20;
/** The Gaussian family is the yardstick for the others, so it is abandoned only once a check gains less than this. */
const SETTLED_GAIN_PER_ROW = 1e-5;
/** On a large table, a restart that nobody asked for is dropped unless it has converged or is ahead after this many passes. */
const BRIEF_RESTART = 20;

export function finish(finishing: Finishing): Finished {
  const { data, specification, settings, nested, target, pauseAt = Infinity } = finishing;
  const likelihood = new Likelihood(specification, data);
  const maxIterations = Math.min(settings.maxIterations, pauseAt);
  const climbed = climbUnlessHopeless(likelihood, finishing.fit, { ...settings, maxIterations }, target);
  if (
    !climbed.converged &&
    !climbed.degeneracy &&
    climbed.iterations >= pauseAt &&
    climbed.iterations < settings.maxIterations
  )
    return { fit: climbed, abandoned: false, paused: true, resistantChanges: 0 };
  const sound = climbed.converged ? withoutChance(likelihood, climbed, settings) : climbed;
  const fit = noWorseThanNested(specification, sound, nested) ?? sound;
  const abandoned = !fit.converged && !fit.degeneracy && fit.iterations < settings.maxIterations;
  const isWanted = finishing.resistant || !(abandoned || finishing.isRough);
  const worthARestart = familyOf(specification).labelsRows && !fit.degeneracy && isWanted;
  return worthARestart ? tryResistant(likelihood, fit, abandoned, finishing) : { fit, abandoned, resistantChanges: 0 };
}

function withoutChance(likelihood: Likelihood, fit: Solution, settings: SearchSettings): Solution {
  if (settings.keepsSpuriousMaxima) return fit;
  return withoutSpuriousCores(likelihood, withoutBorrowingSlopes(likelihood, fit, settings), settings);
}

function climbUnlessHopeless(likelihood: Likelihood, from: Solution, stopping: Stopping, target: number): Solution {
  const { specification, data } = likelihood;
  const settledGain = familyOf(specification).labelsRows ? Infinity : SETTLED_GAIN_PER_ROW * data.rows;
  let fit = from;
  while (!fit.converged && fit.iterations < stopping.maxIterations) {
    const before = fit;
    fit = runEcm(
      likelihood,
      before,
      stopping,
      before.logLikelihood < target - HOPELESS_GAP ? PASSES_BETWEEN_CHECKS : Infinity,
    );
    const gain = fit.logLikelihood - before.logLikelihood;
    const isHopeless = fit.logLikelihood + CHECKS_ALLOWED * gain < target - HOPELESS_GAP;
    if (fit.degeneracy || (isHopeless && gain < settledGain)) break;
  }
  return fit;
}

function tryResistant(
  likelihood: Likelihood,
  fit: Solution,
  abandoned: boolean,
  { settings, rule, resistant }: Finishing,
): Finished {
  const flagging = { rule, keepsSpuriousMaxima: settings.keepsSpuriousMaxima };
  const { rows } = flagFittedRows(likelihood, fit, flagging);
  const restarted = restartOf(
    likelihood,
    fit,
    rows,
    settings,
    !resistant && isSampled(likelihood.data, likelihood.specification),
  );
  const isElsewhere = restarted && Math.abs(restarted.logLikelihood - fit.logLikelihood) > SAME_MAXIMUM;
  const mended = isElsewhere ? withoutChance(likelihood, restarted, settings) : undefined;
  const other = mended?.degeneracy ? undefined : mended;
  if (other && other.logLikelihood > fit.logLikelihood + SAME_MAXIMUM)
    return { fit: other, abandoned: false, resistantChanges: 0 };
  if (!other || other.logLikelihood > fit.logLikelihood - SAME_MAXIMUM) return { fit, abandoned, resistantChanges: 0 };
  const { flags } = flagFittedRows(likelihood, other, flagging).rows;
  const resistantChanges = positionsWhere(flags.length, (row) => flags[row] !== rows.flags[row]).length;
  return resistant && resistantChanges > 0
    ? { fit: other, abandoned: false, resistantChanges }
    : { fit, abandoned, resistantChanges };
}

function restartOf(
  likelihood: Likelihood,
  fit: Solution,
  rows: FlaggedRows,
  stopping: Stopping,
  isBrief: boolean,
): Solution | undefined {
  if (!isBrief) return resistantFit(likelihood, fit, rows, stopping);
  const brief = resistantFit(likelihood, fit, rows, {
    ...stopping,
    maxIterations: Math.min(stopping.maxIterations, BRIEF_RESTART),
  });
  return brief && (brief.converged || brief.logLikelihood > fit.logLikelihood)
    ? runEcm(likelihood, brief, stopping)
    : undefined;
}
