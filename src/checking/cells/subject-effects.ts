// A saved model holds no subject's effect, so each is worked out from that subject's own rows in the file at hand.
import { indices, positionsOfEach, sum } from '../../common/arrays';
import { columnOf, selectRows, storeColumn, type Dataset } from '../../model/data/dataset';
import { levelsOf, ordinaryRows, rowsThatCount } from '../../model/data/levels';
import type { JointModel } from './components';

/** Per row, a number for its subject, or -1. */
export type SubjectOfRow = Int32Array;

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
    const [each, columns] = [positionsOfEach(ofRow), modelled.map((column) => columnOf(data, column))];
    // The same rows serve every column, so that a sum among the columns still holds.
    const counted = rowsThatCount(each, [ordinaryRows(columns, each)]);
    columns.forEach((values, column) => {
      const own = levelsOf(values, each, counted).map((level) => level - centres[column] || 0);
      own.forEach((effect, row) => (effects[column][row] += effect));
      const levelled = values.map((value, row) => value - own[row]);
      storeColumn(data, modelled[column], levelled);
    });
  }
  return { data, effects };
}
