// Scores every row. A quick look passes most of them, and the others are judged in full.
import { cellIndex, knownGroup, TILE_ROWS, type Dataset } from '../data/dataset';
import { typicalPart, type JointModel, type Sample } from './components';
import { judgeRow, type SuspectCell } from './judge-row';
import { RowDensity } from './row-density';
import { RowTrial, type CellScale } from './row-trial';

/** Rows of a table, with all that it takes to judge them. */
export interface Batch {
  readonly models: readonly JointModel[];
  readonly scales: readonly CellScale[];
  readonly data: Dataset;
  /** A column per modelled column, as in `RowCells`. */
  readonly values: readonly Float64Array[];
  readonly shifts: readonly Float64Array[];
}

/** No row is judged in full unless a cell misses by this many standard deviations. In a long table, small misses are never listed. */
const LEAST_MISS = { short: 1.5, long: 3 };
const LONG_TABLE = 5000;
/** The scores of the others are their misses less this, which puts them last. */
const PASSED_OFFSET = 10;
/** Above this a score grows by its logarithm, so that it stays readable. */
const LARGE_SCORE = 50;

/** A row is worth checking at these odds of a mistake. They are low, because the models' tails take in some mistakes. */
const LISTED_ODDS = 0.1;
/** No table is taken to have mistakes in more than this share of its rows. */
const GREATEST_RATE = 0.015;
const RATE_ROUNDS = 20;

/** Per row, the most by which a cell misses in its likeliest group, under any of these models. */
export function largestMisses(models: readonly JointModel[], data: Dataset): Float32Array {
  const densities = models.map((model) => new RowDensity(typicalPart(model)));
  const [misses, cells] = [new Float32Array(data.rows), new Float64Array(data.columns)];
  for (let row = 0; row < data.rows; row++) {
    readRow(data, row, cells);
    for (const density of densities) {
      density.load(cells, knownGroup(data, row));
      misses[row] = Math.max(misses[row], density.largestMiss());
    }
  }
  return misses;
}

function readRow(data: Dataset, row: number, cells: Float64Array): Float64Array {
  for (let column = 0, at = cellIndex(data, row, 0); column < data.columns; column++, at += TILE_ROWS)
    cells[column] = data.tiles[at];
  return cells;
}

export function leastMiss({ rows }: Sample): number {
  return rows < LONG_TABLE ? LEAST_MISS.short : LEAST_MISS.long;
}

export function scoreOfPassed(miss: number): number {
  return miss - PASSED_OFFSET;
}

export interface Judged {
  readonly scores: Float32Array;
  /** For the rows that could be listed in some table. */
  readonly suspects: ReadonlyMap<number, readonly SuspectCell[]>;
}

export function judgeBatch({ models, scales, data, values, shifts }: Batch): Judged {
  const trial = new RowTrial(models, scales);
  const scores = new Float32Array(data.rows);
  const suspects = new Map<number, readonly SuspectCell[]>();
  for (let row = 0; row < data.rows; row++) {
    const cells = {
      values: values.map((column) => column[row]),
      shifts: shifts.map((column) => column[row]),
      standardised: readRow(data, row, new Float64Array(data.columns)),
      knownGroup: knownGroup(data, row),
    };
    const { logRatio, suspects: own } = judgeRow(trial, cells, Math.log(LISTED_ODDS / GREATEST_RATE));
    scores[row] =
      logRatio > LARGE_SCORE
        ? LARGE_SCORE + Math.log1p(logRatio - LARGE_SCORE)
        : Math.max(logRatio, scoreOfPassed(LEAST_MISS.long));
    if (own.length > 0) suspects.set(row, own);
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
