import { fromCategories, fromJoinedGroups, fromKnownGroups, fromSiblings, withOtherTails } from './given';
import { randomAdditions, randomRegroupings } from './random-additions';
import { randomPartitions } from './random-partitions';
import { splits } from './splits';
import type { Starter } from './starter';

/** These open a model's search. */
export const STARTERS: readonly Starter[] = [
  fromKnownGroups,
  fromCategories,
  fromSiblings,
  splits,
  randomPartitions,
  randomAdditions,
];

/** These take a partition over. */
export const GUIDED_STARTERS: readonly Starter[] = [fromSiblings, fromJoinedGroups];

/** These lead from the best maximum so far to its neighbours. */
export const LOCAL_MOVES: readonly Starter[] = [withOtherTails, randomRegroupings];
