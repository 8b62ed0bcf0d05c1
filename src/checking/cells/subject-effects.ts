// A saved model holds no subject's effect, so each is worked out from that subject's own rows in the file at hand.
import { doublesOf, groupBy, indices, positionsWhere, selectQuantile, sum } from '../../common/arrays';
import { FEWEST_LEVEL_ROWS } from '../../fitting/columns/predictors';
import { cell, cellIndex, selectRows, type Dataset } from '../../model/data/dataset';
import type { JointModel } from './components';

/** A row with a cell this many median deviations from its subject's median, about four standard ones, has no say in the effect. */
const FURTHEST = 6;

/** Per row, a number for its subject, or -1. */
export type SubjectOfRow = Int32Array;

/** A subject's effect would swallow the mistakes of a row or two. */
export function hasRepeatedRows(subjects: SubjectOfRow): boolean {
  const counts = rowsOf(subjects).map(({ length }) => length);
  return 2 * sum(counts.filter((count) => count >= FEWEST_LEVEL_ROWS)) > subjects.length;
}

/** Each subject's rows are moved to the model's mean. `effects` has a column per modelled column, in standardised units. */
export function withoutSubjectEffects(
  whole: Dataset,
  { modelled, groups }: JointModel,
  subjects: readonly SubjectOfRow[],
): { data: Dataset; effects: Float64Array[] } {
  const data = selectRows(whole, indices(whole.rows));
  const effects = modelled.map(() => new Float64Array(data.rows));
  const centres = modelled.map((_, column) => sum(groups.map(({ weight, means }) => weight * means[column])));
  for (const ofRow of subjects) {
    const [each, columns] = [
      rowsOf(ofRow),
      modelled.map((column) => doublesOf(ofRow, (_, row) => cell(data, row, column))),
    ];
    const isOrdinary = ordinaryRows(columns, each);
    for (const rows of each)
      columns.forEach((values, column) => {
        // The same rows serve every column, so that a sum among the columns still holds.
        const kept = filled(values, rows.filter(isOrdinary));
        const effect =
          (kept.length > 0 ? sum(kept) / kept.length : medianOf(filled(values, rows))) - centres[column] || 0;
        for (const row of rows) {
          effects[column][row] += effect;
          data.tiles[cellIndex(data, row, modelled[column])] -= effect;
        }
      });
  }
  return { data, effects };
}

function ordinaryRows(columns: readonly Float64Array[], subjects: readonly number[][]): (row: number) => boolean {
  const isFar = new Uint8Array(columns[0].length);
  for (const values of columns) {
    const deviations = new Float64Array(values.length).fill(NaN);
    for (const rows of subjects) {
      const median = medianOf(filled(values, rows));
      for (const row of rows) deviations[row] = Math.abs(values[row] - median);
    }
    const reach = FURTHEST * medianOf(deviations.filter((deviation) => deviation > 0));
    deviations.forEach((deviation, row) => (isFar[row] ||= Number(deviation > reach)));
  }
  return (row) => isFar[row] === 0;
}

function rowsOf(subjects: SubjectOfRow): number[][] {
  const named = positionsWhere(subjects.length, (row) => subjects[row] >= 0);
  return [...groupBy(named, (row) => subjects[row]).values()];
}

function filled(values: Float64Array, rows: readonly number[]): Float64Array {
  return doublesOf(rows, (row) => values[row]).filter((value) => !Number.isNaN(value));
}

function medianOf(values: Float64Array): number {
  return selectQuantile(values, 0.5);
}
