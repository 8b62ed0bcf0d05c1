// The partition that a solution's joined components give, and whether a smaller solution keeps it.
import { sum } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { Likelihood } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { crossTable } from '../maths/agreement';
import { hasEstimates, type Solution } from './solution';

/** A component keeps a group when each has this share of the other's rows. */
const KEPT_SHARE = 0.7;

export function joinedGroupsOf(data: Dataset, { specification, parameters, joining }: Solution): Int8Array {
  const { groups } = groupingOf(new Likelihood(specification, data), parameters);
  return groups.map((component) => joining?.groupOf[component] ?? component);
}

/** A run that starts from joined groups may leave them for a higher maximum. */
export function keepsGroups(data: Dataset, joined: Int8Array, run: Solution): boolean {
  if (run.degeneracy || !hasEstimates(run)) return false;
  const { k } = run.specification;
  const counts = crossTable(joined, k, groupingOf(new Likelihood(run.specification, data), run.parameters).groups, k);
  return counts.every(
    (row, group) => row[group] > KEPT_SHARE * Math.max(sum(row), sum(counts.map((each) => each[group]))),
  );
}
