// From a guess at each row's group to parameters from which to run ECM.
import { positionsWhere, selectQuantile, tabulate } from '../../common/arrays';
import { knownGroup, NO_GROUP } from '../data/dataset';
import { familyOf } from '../families/list';
import type { Assignment, Likelihood, Update } from '../kernel/likelihood';
import { posteriorsOf } from '../kernel/posteriors';
import { withKnownFlags } from '../labels/known';
import { constrain, layoutOf, setTail, tailAt, type Parameters } from '../mixture/parameters';
import { determiningRows } from '../mixture/specification';

const TIGHTEST_SHARE = 0.6;
const CONCENTRATION_STEPS = 2;
const ATYPICAL_ON_EVERY_SIDE = 0b11;

/** Gross rows start with no weight, and rows of a known group start in it. */
export function startFromGroups(likelihood: Likelihood, groups: Int8Array): Update {
  const atypical = new Uint8Array(groups.length);
  for (const row of likelihood.data.grossRows) atypical[row] = ATYPICAL_ON_EVERY_SIDE;
  return startFromAssignment(likelihood, { groups, atypical });
}

export function startFromAssignment(likelihood: Likelihood, { groups, atypical }: Assignment): Update {
  const { data } = likelihood;
  const respected =
    data.knownGroups === 0
      ? groups
      : groups.map((group, row) => (knownGroup(data, row) === NO_GROUP ? group : knownGroup(data, row)));
  const update = likelihood.estimate({ groups: respected, atypical: withKnownFlags(likelihood, atypical) });
  return update.next ? { next: withStartingTails(likelihood, update.next) } : update;
}

export function withStartingTails({ specification }: Likelihood, parameters: Parameters): Parameters {
  const moved = parameters.slice();
  for (const { blocks } of layoutOf(specification).groups)
    for (const slots of blocks) setTail(slots, moved, familyOf(specification).start(tailAt(slots, moved)));
  return constrain(specification, moved);
}

/** A robust start: each block is refitted, a few times over, to the tightest of its group's rows. */
export function concentrate(likelihood: Likelihood, start: Update): Update {
  let current = start;
  for (let step = 0; step < CONCENTRATION_STEPS && current.next; step++) {
    const tighter = startFromAssignment(likelihood, tightestRows(likelihood, current.next));
    if (!tighter.next) break;
    current = tighter;
  }
  return current;
}

function tightestRows(likelihood: Likelihood, parameters: Parameters): Assignment {
  const { k, sides } = likelihood.specification;
  const { groups, sides: found } = posteriorsOf(likelihood, parameters);
  const atypical = new Uint8Array(groups.length);
  for (const members of tabulate(k, (group) => positionsWhere(groups.length, (row) => groups[row] === group))) {
    const share = Math.min(1, Math.max(TIGHTEST_SHARE, (determiningRows(sides) + 1) / members.length));
    found.forEach(({ distance }, side) => {
      const limit = selectQuantile(new Float64Array(members.map((row) => distance[row])), share);
      for (const row of members) if (distance[row] > limit) atypical[row] |= 1 << side;
    });
  }
  return { groups, atypical };
}
