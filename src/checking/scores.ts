// A score is the log of how much likelier a row is with a mistake than without.

/** A row is worth checking at these odds of a mistake. They are low, because the models' tails take in some mistakes. */
const LISTED_ODDS = 0.1;
/** No table is taken to have mistakes in more than this share of its rows. */
const GREATEST_RATE = 0.015;
const RATE_ROUNDS = 20;

/** No table lists a lower score. */
export const LEAST_LISTED = Math.log(LISTED_ODDS / GREATEST_RATE);
/** From here on a mistake is the likelier, in a table of any length. */
export const SURE_SCORE = 15;
/** Above this a score grows by its logarithm, so that it stays readable. */
export const LARGE_SCORE = 50;
/** That of a row which no witness has scored. */
export const NO_SCORE = -10;

/**
 * The score from which a row is worth checking. It follows from the table's own rate of mistakes, which is
 * estimated from the scores, starting from one mistake. So a long clean table lists no more than a short one.
 */
export function listingScore(scores: Float32Array): number {
  const ratios = scores.filter((score) => score > 0).map((score) => Math.exp(Math.min(score, LARGE_SCORE)));
  let rate = GREATEST_RATE;
  for (let round = 0; round < RATE_ROUNDS; round++) {
    const mistakes = ratios.reduce((total, ratio) => total + (rate * ratio) / (1 - rate + rate * ratio), 1);
    rate = Math.min(GREATEST_RATE, mistakes / scores.length);
  }
  return Math.log(LISTED_ODDS / rate);
}

/** Of the cells that break a rule which a table otherwise keeps, about one in this many is meant. */
export const SELDOM_MEANT = 50;

/** For a cell that breaks a rule which holds in all but `exceptions` of the rows. `odds` are those against its being meant. */
export function exceptionScore(rows: number, exceptions: number, odds: number = SELDOM_MEANT): number {
  return Math.round(10 * Math.log((odds * rows) / Math.max(1, exceptions))) / 10;
}
