// The one sampler. It takes rows evenly from the table as sorted by its cells, so a sample owes nothing to chance
// or to the order of the rows, and misses no group that comes in turns with another.
import { doublesOf, firstAtLeast, indices, positionsWhere, spread, sum } from '../../common/arrays';
import { cell, columnOf, isComplete, knownGroup, rowsOfSubjects, selectRows, type Dataset } from './dataset';

/** Enough to estimate a share to about 0.03. */
export const SAMPLE_ROWS = 1000;

/** A sample holds this many rows of each kind that is too rare to be left to luck. */
const RARE_ROWS = 30;

/** A sample has this many subjects, if the table has, though it must then leave out some rows of each. */
export const FEWEST_SUBJECTS = 200;

/** At most `count` rows, in an order that follows from their cells alone. */
export function sampleRows(columns: readonly ArrayLike<number>[], count: number = SAMPLE_ROWS): number[] {
  return spreadByContent(columns.at(0)?.length ?? 0, columns.length, (column) => columns[column], count);
}

/** The same rows of every column. */
export function sampleColumns(columns: readonly Float64Array[], count?: number): Float64Array[] {
  const rows = sampleRows(columns, count);
  return columns.map((values) => doublesOf(rows, (row) => values[row]));
}

export function sampleDatasetRows(data: Dataset, count: number = SAMPLE_ROWS): number[] {
  if (data.subjects === 0) return spreadByContent(data.rows, data.columns, (column) => columnOf(data, column), count);
  const subjects = rowsOfSubjects(data);
  const rows = spreadByContent(
    subjects.length,
    data.columns,
    (column) => doublesOf(subjects, (own) => sum(own.map((row) => Math.abs(cell(data, row, column)) || 0))),
    Math.max(FEWEST_SUBJECTS, (count * subjects.length) / data.rows),
  ).flatMap((subject) => subjects[subject]);
  const own = (column: number): Float64Array => doublesOf(rows, (row) => cell(data, row, column));
  return spreadByContent(rows.length, data.columns, own, count).map((at) => rows[at]);
}

/** For a choice that comes before the search. It has no gaps, and nothing is known of its rows' groups. */
export function completeSample(data: Dataset): Dataset {
  const rows = sampleDatasetRows(data).filter((row) => isComplete(data, row));
  return selectRows(data, rows, false);
}

/** A sample to fit, which always has some of the gross rows and of each known group. */
export function sampleRowsToFit(data: Dataset, count: number): number[] {
  const known = indices(data.knownGroups).map((group) =>
    positionsWhere(data.rows, (row) => knownGroup(data, row) === group),
  );
  const rare = [data.grossRows, ...known].flatMap((rows) => spread(rows, RARE_ROWS));
  return [...new Set([...sampleDatasetRows(data, count), ...rare])];
}

function spreadByContent(
  rows: number,
  columns: number,
  columnAt: (column: number) => ArrayLike<number>,
  count: number,
): number[] {
  const keys = new Float64Array(rows);
  // The weights and the stand-in for a gap are irrational, so that only equal rows have equal keys.
  for (let column = 0; column < columns; column++) addToKeys(keys, Math.sqrt(column + Math.PI), columnAt(column));
  const sorted = keys.toSorted();
  return rowsWithKeys(keys, count < rows ? new Float64Array(spread(sorted, count)) : sorted);
}

function addToKeys(keys: Float64Array, weight: number, values: ArrayLike<number>): void {
  for (let row = 0; row < keys.length; row++)
    keys[row] += weight * (Number.isFinite(values[row]) ? values[row] : Math.LN2);
}

/** A different row for each of the `wanted`, which ascend. */
function rowsWithKeys(keys: Float64Array, wanted: Float64Array): number[] {
  const [sample, taken] = [indices(wanted.length), new Int32Array(wanted.length + 1)];
  for (let row = 0; row < keys.length; row++) {
    const first = firstAtLeast(wanted, keys[row]);
    const at = first + taken[first];
    if (at >= wanted.length || wanted[at] !== keys[row]) continue;
    sample[at] = row;
    taken[first]++;
  }
  return sample;
}
