// The one slip that takes two cells. So it has no origins, and the row is weighed with the two put back.

/** Two cells were swapped only if each is within this many of the other column's spreads. */
const REACH = 4;

export const SWAPPED_CELLS = {
  name: 'swapped cells',
  share: 0.002,
  /** A date in a column of numbers would not have been read at all, and neither would a number among dates. */
  couldBelong: (standardised: number, column: { isDate: boolean }, from: { isDate: boolean }): boolean =>
    column.isDate === from.isDate && Math.abs(standardised) < REACH,
  sentence: (_correction: string, partner: string): string => `It may have changed places with ${partner}.`,
};
