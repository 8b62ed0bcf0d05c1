import { mapped } from '../../common/arrays';
import type { Slip } from './slip';

/** Both directions of each get half of its share. */
const SHIFTS = [
  { factor: 10, share: 0.16 },
  { factor: 100, share: 0.02 },
  { factor: 1000, share: 0.02 },
].flatMap(({ factor, share }) => [factor, 1 / factor].map((each) => ({ factor: each, share: share / 2 })));
/** The chance that a true value has more decimals than its column is written with. */
const OFF_THE_GRID = 0.05;

export const DECIMAL_POINT: Slip = {
  name: 'decimal point',
  origins: ({ value, decimals = NaN }) =>
    mapped(SHIFTS, ({ factor, share }) => {
      const steps = value * factor * 10 ** decimals;
      const isOffGrid = Math.abs(steps - Math.round(steps)) > 1e-9 * Math.abs(steps);
      return { meant: value * factor, factor, share: isOffGrid ? share * OFF_THE_GRID : share };
    }),
  sentence: (correction) => `It may be ${correction} with its decimal point moved.`,
};
