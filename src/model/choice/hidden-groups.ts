// Several groups look like one skewed one, and a transform then blurs them.
import { countWhere, maxBy, sortedNumbers, sum } from '../../common/arrays';
import { createDatasetToFit } from '../data/dataset';
import { sampleColumns } from '../data/sample';
import { profileColumn } from '../data/scaling';
import { isImpossible, isTransformed, logJacobian, type Transformation } from '../data/transforms';
import { termPenalty } from '../mixture/term-selection';
import { criteriaOn } from '../search/solution';
import { quickMixtures } from './grouping';
import { choosingRows } from './one-group';

const MOST_GROUPS = 3;
/** Where there are groups on either scale, the file's own is kept unless each transform gains as much as this many terms. */
const TERMS_PER_TRANSFORM = 2.5;

/** Whether the rows are as well described by groups on the `plain` scales. Transforms that leave one group hide none. */
export function hidesGroups(
  columns: readonly Float64Array[],
  chosen: readonly Transformation[],
  plain: readonly Transformation[],
): boolean {
  const added = countWhere(columns.length, (column) => isTransformed(chosen[column]) && !isTransformed(plain[column]));
  if (added === 0) return false;
  const possible = columns.map((values, column) =>
    values.map((value) => (isImpossible(value, chosen[column]) ? NaN : value)),
  );
  const sample = sampleColumns(possible, choosingRows(columns.length));
  const onChosen = bestMixture(sample, chosen);
  return (
    onChosen.k > 1 &&
    onChosen.score - bestMixture(sample, plain).score < termPenalty(TERMS_PER_TRANSFORM * added, 0, sample[0].length)
  );
}

/** Its score is half its ICL, in the file's units. BIC would also reward groups that only slice up a skewed one. */
function bestMixture(
  columns: readonly Float64Array[],
  scales: readonly Transformation[],
): { k: number; score: number } {
  const profiles = columns.map((values, column) => profileColumn(values, scales[column]));
  const data = createDatasetToFit(columns, profiles);
  const change = sum(
    columns.map(
      (values, column) =>
        logJacobian(values, scales[column]) - sortedNumbers(values).length * Math.log(profiles[column].scale),
    ),
  );
  const scored = quickMixtures(data, MOST_GROUPS, ['VVV', 'VVI'])
    .filter(({ degeneracy }) => !degeneracy)
    .map((solution) => ({ k: solution.specification.k, score: change + criteriaOn(data, solution).icl / 2 }));
  return maxBy(scored, ({ score }) => score) ?? { k: 1, score: -Infinity };
}
