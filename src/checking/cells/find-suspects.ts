// Scores the doubtful rows, and finds the score from which a row is worth checking.
import { knownGroup, readRow, type Dataset } from '../../model/data/dataset';
import type { JointModel } from './components';
import { judgeRow, type SuspectCell } from './judge-row';
import { LEAST_JUDGED_SCORE } from './quick-look';
import { RowTrial, type CellScale } from './row-trial';

/** Rows of a table, with all that it takes to judge them. */
export interface Batch {
  readonly models: readonly JointModel[];
  /** A row that is likelier without a mistake under this model is judged by it alone. */
  readonly screen?: JointModel;
  readonly scales: readonly CellScale[];
  readonly data: Dataset;
  /** A column per modelled column, as in `RowCells`. */
  readonly values: readonly Float64Array[];
  readonly shifts: readonly Float64Array[];
}

/** Above this a score grows by its logarithm, so that it stays readable. */
const LARGE_SCORE = 50;

/** A row is worth checking at these odds of a mistake. They are low, because the models' tails take in some mistakes. */
const LISTED_ODDS = 0.1;
/** No table is taken to have mistakes in more than this share of its rows. */
const GREATEST_RATE = 0.015;
const LEAST_LISTED = Math.log(LISTED_ODDS / GREATEST_RATE);
const RATE_ROUNDS = 20;

export interface Judged {
  readonly scores: Float32Array;
  /** For the rows that could be listed in some table. */
  readonly suspects: ReadonlyMap<number, readonly SuspectCell[]>;
}

export function judgeBatch({ models, screen, scales, data, values, shifts }: Batch): Judged {
  const trial = new RowTrial(models, scales);
  const screening = screen && new RowTrial([screen], scales);
  const scores = new Float32Array(data.rows);
  const suspects = new Map<number, readonly SuspectCell[]>();
  const [own, shifted] = [values, shifts].map(({ length }) => new Float64Array(length));
  const standardised = new Float64Array(data.columns);
  for (let row = 0; row < data.rows; row++) {
    for (let cell = 0; cell < own.length; cell++) {
      own[cell] = values[cell][row];
      shifted[cell] = shifts[cell][row];
    }
    const cells = {
      values: own,
      shifts: shifted,
      standardised: readRow(data, row, standardised),
      knownGroup: knownGroup(data, row),
    };
    const screened = screening && judgeRow(screening, cells, Infinity);
    const { logRatio, suspects: blamed } =
      screened && screened.logRatio < 0 ? screened : judgeRow(trial, cells, LEAST_LISTED);
    scores[row] =
      logRatio > LARGE_SCORE
        ? LARGE_SCORE + Math.log1p(logRatio - LARGE_SCORE)
        : Math.max(logRatio, LEAST_JUDGED_SCORE);
    if (blamed.length > 0) suspects.set(row, blamed);
  }
  return { scores, suspects };
}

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

/** The highest that the listing score can be: that of a table with a single mistake. */
export function strictestListingScore(rows: number): number {
  return Math.max(LEAST_LISTED, Math.log(LISTED_ODDS * rows));
}
