// A group that only gathers the others' stray rows. A family that labels rows has a better account of those.
import { positionsWhere } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { weightsOf } from '../mixture/parameters';
import type { Solution } from './solution';

/** A larger share of the rows is a group, however it is spread. */
const LARGEST_SCATTER = 0.12;

export function withScatterGroupMarked(data: Dataset, solution: Solution): Solution {
  const { specification, degeneracy } = solution;
  return !degeneracy &&
    familyOf(specification).labelsRows &&
    hasScatterGroup(new Likelihood(specification, data), solution)
    ? { ...solution, degeneracy: 'scatter group' }
    : solution;
}

/**
 * Such a group is small, and another group lies inside it: that one's rows
 * are on average nearer to its centre than its own are.
 */
function hasScatterGroup(likelihood: Likelihood, { parameters }: Solution): boolean {
  const { specification, data } = likelihood;
  const weights = weightsOf(specification, parameters);
  const small = positionsWhere(
    weights.length,
    (group) => group >= data.knownGroups && weights[group] < LARGEST_SCATTER,
  );
  if (small.length === 0) return false;
  const totals = weights.map(() => weights.map(() => 0));
  likelihood.inspect(parameters, ({ groups }, _first, rows) => {
    for (const wide of small)
      groups.forEach(({ membership }, inner) => {
        for (const { distance } of groups[wide].blocks)
          for (let row = 0; row < rows; row++) totals[wide][inner] += membership[row] * distance[row];
      });
  });
  const meanDistance = (wide: number, inner: number): number => totals[wide][inner] / weights[inner];
  return small.some((wide) =>
    weights.some((weight, inner) => weight > weights[wide] && meanDistance(wide, inner) < meanDistance(wide, wide)),
  );
}
