// The resistant fit. A clump of bad leverage points can pull a line through itself and so look
// good; restarting with the leverage rows given no weight in the regression shows it up.
import type { Likelihood } from '../kernel/likelihood';
import type { FlaggedRows } from '../labels/flags';
import { decode, encode } from '../mixture/parameters';
import { isShared, sideBit, sideIndex } from '../mixture/specification';
import { runEcm, startAt, type Solution, type Stopping } from './ecm';
import { startFromAssignment } from './assignment';

/** Undefined when there are no leverage rows, or the restart is not sound. */
export function resistantFit(
  likelihood: Likelihood,
  fit: Solution,
  rows: FlaggedRows,
  stopping: Stopping,
): Solution | undefined {
  const { specification } = likelihood;
  const [covariates, responses] = [sideBit(specification, 'covariates'), sideBit(specification, 'responses')];
  if (!covariates || !responses) return undefined;
  const exposed = new Set(rows.groups.filter((_, row) => rows.flags[row] & covariates));
  if (exposed.size === 0) return undefined;

  const atypical = rows.flags.map((flags) => (flags & covariates ? covariates | responses : flags));
  const { next } = startFromAssignment(likelihood.within(fit.restraints), { groups: rows.groups, atypical });
  if (!next) return undefined;
  const regressed = decode(specification, next);
  const regression = sideIndex(specification, 'responses');
  const restart = decode(specification, fit.parameters).map((group, index) =>
    exposed.has(index) || isShared(specification.sides[regression]) || specification.sides[regression].isParallel
      ? { ...group, blocks: group.blocks.with(regression, regressed[index].blocks[regression]) }
      : group,
  );
  const start = encode(likelihood.within(fit.restraints).specification, restart);
  const result = runEcm(likelihood, startAt(start, fit.restraints), stopping);
  return result.degeneracy ? undefined : result;
}
