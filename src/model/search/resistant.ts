// The resistant fit. A clump of bad leverage points can pull a line through itself and so look
// good; restarting with the leverage rows given no weight in the regression shows it up.
import { countWhere } from '../../common/arrays';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { flagFittedRows, type FlaggedRows } from '../labels/flags';
import { decode, encode } from '../mixture/parameters';
import { isShared, sideBit, sideIndex } from '../mixture/specification';
import { startFromAssignment } from './assignment';
import { runEcm } from './ecm';
import type { Problem } from './problem';
import { isSameMaximum, startAt, type Solution } from './solution';

/** On a long table, a restart that nobody asked for is dropped unless it has converged or is ahead after this many passes. */
const BRIEF_RESTART = 20;

/** The higher of the two, unless the resistant one was asked for. `mend` takes out what is spurious. */
export function comparedWithResistant(
  { data, strategy, settings }: Pick<Problem, 'data' | 'strategy' | 'settings'>,
  solution: Solution,
  mend: (solution: Solution) => Solution,
): Solution {
  if (solution.degeneracy || !familyOf(solution.specification).labelsRows) return solution;
  const flagging = { rule: settings.labels, keepsSpuriousMaxima: settings.highestMaximum };
  const flagged = (each: Solution): FlaggedRows =>
    flagFittedRows(new Likelihood(each.specification, data), each, flagging).rows;
  const rows = flagged(solution);
  const start = resistantStart(new Likelihood(solution.specification, data), solution, rows);
  const isBrief = !settings.resistant && data.rows > strategy.budget.rows;
  const first = start && runEcm(data, start, settings, isBrief ? BRIEF_RESTART : Infinity);
  if (!first || (isBrief && !first.converged && first.logLikelihood <= solution.logLikelihood)) return solution;
  const run = runEcm(data, first, settings);
  const other = run.degeneracy || isSameMaximum(run, solution) ? run : mend(run);
  if (other.degeneracy || isSameMaximum(other, solution)) return solution;
  if (other.logLikelihood > solution.logLikelihood) return other;
  const { flags } = flagged(other);
  const resistantChanges = countWhere(flags.length, (row) => flags[row] !== rows.flags[row]);
  return { ...(settings.resistant && resistantChanges > 0 ? other : solution), resistantChanges };
}

/** Undefined when there are no leverage rows. */
function resistantStart(likelihood: Likelihood, { parameters }: Solution, rows: FlaggedRows): Solution | undefined {
  const { specification } = likelihood;
  const [covariates, responses] = [sideBit(specification, 'covariates'), sideBit(specification, 'responses')];
  if (!covariates || !responses) return undefined;
  const exposed = new Set(rows.groups.filter((_, row) => rows.flags[row] & covariates));
  if (exposed.size === 0) return undefined;

  const atypical = rows.flags.map((flags) => (flags & covariates ? covariates | responses : flags));
  const { next } = startFromAssignment(likelihood, { groups: rows.groups, atypical });
  if (!next) return undefined;
  const regressed = decode(specification, next);
  const regression = sideIndex(specification, 'responses');
  const restart = decode(specification, parameters).map((group, index) =>
    exposed.has(index) || isShared(specification.sides[regression]) || specification.sides[regression].isParallel
      ? { ...group, blocks: group.blocks.with(regression, regressed[index].blocks[regression]) }
      : group,
  );
  return startAt(specification, { next: encode(specification, restart) });
}
