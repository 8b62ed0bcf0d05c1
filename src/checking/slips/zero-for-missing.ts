import type { Slip } from './slip';

/** Gaps that are written as 0 all land on that one value, which is like this density over its rounding step. */
const DENSITY = 2;

export const ZERO_FOR_MISSING: Slip = {
  name: 'zero for missing',
  erasure: ({ value, hasZeros }) => (value === 0 && !hasZeros ? DENSITY : 0),
  sentence: () => 'The 0 may stand for a missing value.',
};
