import type { Slip } from './slip';

export const LOST_SIGN: Slip = {
  name: 'lost sign',
  origins: ({ value }) => [{ meant: -value, share: 0.02 }],
  sentence: (correction) => `It may be ${correction} with its sign changed.`,
};
