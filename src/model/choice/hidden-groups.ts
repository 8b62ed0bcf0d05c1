// Several groups look like one skewed one, and a transform then blurs them.
import { countWhere, sortedNumbers, sum } from '../../common/arrays';
import { createDatasetToFit } from '../data/dataset';
import { sampleColumns } from '../data/sample';
import { profileColumn } from '../data/scaling';
import { isImpossible, isTransformed, logJacobian, type Transformation } from '../data/transforms';
import { groupingOf } from '../kernel/posteriors';
import { criteriaOf } from '../mixture/criteria';
import { parameterCount } from '../mixture/specification';
import { bestFrom, splitGroups } from '../search/steady';
import { mixtureOf } from './grouping';

const SAMPLED_ROWS = 1000;
const MOST_GROUPS = 3;
const FEW_COLUMNS = 6;
/** Where there are groups on either scale, the file's own is kept unless each transform gains this much per row. */
const CHARGE_PER_ROW = 0.05;
const SETTINGS = { seed: 0, starts: 0, tolerance: 1e-2, maxIterations: 200, keepsSpuriousMaxima: false };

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
  const sample = sampleColumns(possible, columns.length > FEW_COLUMNS ? SAMPLED_ROWS / 2 : SAMPLED_ROWS);
  const onChosen = bestMixture(sample, chosen);
  return (
    onChosen.k > 1 && onChosen.score - bestMixture(sample, plain).score < CHARGE_PER_ROW * added * sample[0].length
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
  let best = { k: 1, score: -Infinity };
  for (const structure of ['VVV', 'VVI'] as const) {
    let partitions: Int8Array[] = [new Int8Array(data.rows)];
    for (let k = 1; k <= MOST_GROUPS; k++) {
      const likelihood = mixtureOf(data, k, structure);
      const { specification } = likelihood;
      const fit = bestFrom({
        data,
        specification,
        settings: SETTINGS,
        partitions,
        isRough: columns.length > FEW_COLUMNS,
      })?.fit;
      if (!fit) break;
      const { membership } = groupingOf(likelihood, fit.parameters);
      const score = change + criteriaOf(fit.logLikelihood, parameterCount(specification), membership).icl / 2;
      if (!fit.degeneracy && score > best.score) best = { k, score };
      partitions = splitGroups({ data, specification, fit });
    }
  }
  return best;
}
