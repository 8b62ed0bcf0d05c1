// The resistant fit. A clump of bad leverage points can pull a line through itself and so look
// good; restarting with the leverage rows given no weight in the regression shows it up.
import type { Likelihood } from '../kernel/likelihood';
import type { FlaggedRows } from '../labels/flags';
import { decode, encode } from '../mixture/parameters';
import { isShared } from '../mixture/specification';
import { climb, unclimbed, type Fit, type Stopping } from './ascent';
import { startFromAssignment } from './assignment';

const LEVERAGE = 0b01;
const OUTLYING = 0b10;

/** Undefined when there are no leverage rows, or the restart is not sound. */
export function resistantFit(likelihood: Likelihood, fit: Fit, rows: FlaggedRows, stopping: Stopping): Fit | undefined {
  const { specification } = likelihood;
  if (specification.sides.length < 2) return undefined;
  const exposed = new Set(rows.groups.filter((_, row) => rows.flags[row] & LEVERAGE));
  if (exposed.size === 0) return undefined;

  const atypical = rows.flags.map((flags) => (flags & LEVERAGE ? LEVERAGE | OUTLYING : flags));
  const { next } = startFromAssignment(likelihood.within(fit.restraints), { groups: rows.groups, atypical });
  if (!next) return undefined;
  const regressed = decode(specification, next);
  const restart = decode(specification, fit.parameters).map((group, index) =>
    exposed.has(index) || isShared(specification.sides[1])
      ? { ...group, blocks: [group.blocks[0], regressed[index].blocks[1]] }
      : group,
  );
  const start = encode(likelihood.within(fit.restraints).specification, restart);
  const result = climb(likelihood, unclimbed(start, fit.restraints), stopping);
  return result.flaw ? undefined : result;
}
