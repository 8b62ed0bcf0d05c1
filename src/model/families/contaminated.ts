// A share α of a block's rows are typical, and the others have η times their covariance.
import { GAUSSIAN_TAILS, hasFixedShare, logOdds, ON_BOUND, type Contamination, type Family } from './family';
import { GAUSSIAN } from './gaussian';

/** The Gaussian fit is a saddle of this likelihood, so no start may be nearer to it than this. */
export const STARTING_CONTAMINATION: Contamination = { typicalShare: 0.95, inflation: 10 };

/** With less inflation, or fewer atypical rows, the likelihood says nothing about either parameter. */
const LEAST_IDENTIFIED_INFLATION = 1.05;
const FEWEST_IDENTIFYING_ROWS = 0.1;

const STARTING_TAIL = GAUSSIAN_TAILS.encodeTail(STARTING_CONTAMINATION);

export const CONTAMINATED: Family<'contaminated' | 'gaussian'> = {
  ...GAUSSIAN_TAILS,
  name: 'contaminated',
  title: 'contaminated',
  labelsRows: true,
  hasCore: true,
  nested: GAUSSIAN,
  // A few far rows, or a tight core in a wide halo.
  otherTails: [
    { tail: GAUSSIAN_TAILS.encodeTail({ typicalShare: 0.98, inflation: 20 }), spread: 1 },
    { tail: GAUSSIAN_TAILS.encodeTail({ typicalShare: 0.55, inflation: 8 }), spread: 0.4 },
  ],

  tailParameterCount: (bounds) => (hasFixedShare(bounds) ? 1 : 2),

  constrain: ({ share, inflation }, { leastShare, greatestShare, greatestInflation }) => ({
    share: Math.min(Math.max(share, logOdds(leastShare)), logOdds(greatestShare)),
    inflation: leastShare < 1 ? Math.min(Math.max(inflation, 0), Math.log(greatestInflation)) : 0,
  }),

  start: (tail) => (tail.inflation >= STARTING_TAIL.inflation ? tail : STARTING_TAIL),

  freeParameters({ typicalShare, inflation }, bounds, groupRows) {
    const rows = (1 - typicalShare) * groupRows;
    if (inflation < LEAST_IDENTIFIED_INFLATION || rows < FEWEST_IDENTIFYING_ROWS) return [];
    const isFree = {
      share: !hasFixedShare(bounds) && typicalShare > bounds.leastShare + ON_BOUND,
      inflation: inflation < bounds.greatestInflation * (1 - ON_BOUND),
    };
    return (['share', 'inflation'] as const).filter((slot) => isFree[slot]).map((slot) => ({ slot, rows }));
  },

  canonical: ({ typicalShare, inflation }, bounds) => ({
    typicalShare: inflation === 1 && !hasFixedShare(bounds) ? 1 : typicalShare,
    inflation,
  }),
};
