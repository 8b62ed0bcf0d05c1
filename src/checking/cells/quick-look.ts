// A first look at every row, which passes most of them and leaves the others to be judged in full.
import { positionsWhere } from '../../common/arrays';
import { knownGroup, readRow, type Dataset } from '../../model/data/dataset';
import { typicalPart, type JointModel, type Sample } from './components';
import { RowDensity } from './row-density';

export interface Look {
  /** The rows to judge in full, in order. */
  readonly doubtful: readonly number[];
  /** Per row. Those of the doubtful rows have yet to be replaced. */
  readonly scores: Float32Array;
  /** In a long table, the best model's large groups. A doubtful row that they clear needs no other model. */
  readonly screen?: JointModel;
}

/** A row is doubtful when a cell misses by this many standard deviations. In a long table, small misses are never listed. */
const LEAST_MISS = { short: 1.5, long: 3 };
const LONG_TABLE = 5000;
/** In a long table, a group with this share of the rows is no cluster of mistakes. */
const LARGE_GROUP = 0.1;
/** The score of a row that passes is its miss less this. */
const PASSED_OFFSET = 10;
/** A row that is judged in full scores no less, so the rows that pass come last. */
export const LEAST_JUDGED_SCORE = LEAST_MISS.long - PASSED_OFFSET;

/** A mistake can hide in a small group of the best model, so the simplest model looks at those rows too. */
export function quickLook(best: JointModel, simplest: JointModel, data: Dataset, sample: Sample): Look {
  const isLong = sample.rows >= LONG_TABLE;
  const [first, second] = [best, simplest].map((model) => new RowDensity(typicalPart(model)));
  const large = best.groups.filter(({ weight }) => isLong && weight >= LARGE_GROUP);
  const canHide = best.groups.map((group) => simplest !== best && !large.includes(group));
  const [misses, cells] = [new Float32Array(data.rows), new Float64Array(data.columns)];
  for (let row = 0; row < data.rows; row++) {
    first.load(readRow(data, row, cells), knownGroup(data, row));
    misses[row] = first.largestMiss();
    if (!canHide[first.likeliest()]) continue;
    second.load(cells, knownGroup(data, row));
    misses[row] = Math.max(misses[row], second.largestMiss());
  }
  return {
    doubtful: positionsWhere(data.rows, (row) => misses[row] > (isLong ? LEAST_MISS.long : LEAST_MISS.short)),
    scores: misses.map((miss) => miss - PASSED_OFFSET),
    screen: simplest !== best && large.length > 0 ? { ...best, groups: large } : undefined,
  };
}
