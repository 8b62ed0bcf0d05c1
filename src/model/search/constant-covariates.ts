// Where a covariate is constant within a group its slope does nothing for the group's rows, so the
// likelihood uses it to borrow rows from other groups. Such a slope means nothing, and is held at 0.
import { indices, positionsWhere } from '../../common/arrays';
import { cell, type Dataset } from '../data/dataset';
import { Likelihood } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { decode, encode } from '../mixture/parameters';
import { designOf, restraintsOf, sideIndex } from '../mixture/specification';
import { runEcm, type Stopping } from './ecm';
import { startAt, type Solution } from './solution';

/** A slope that this many rows have to themselves can take them from any group. */
const MOST_BORROWED_ROWS = 3;

/** A covariate of a group, with the value that all its rows have, but for `strays` of them. */
interface Constancy {
  readonly group: number;
  readonly column: number;
  readonly value: number;
  readonly strays: number;
}

/** The solution itself when it has no such slope. */
export function withoutBorrowingSlopes(data: Dataset, solution: Solution, stopping: Stopping): Solution {
  if (
    solution.degeneracy ||
    solution.specification.k === 1 ||
    solution.specification.sides.some(({ isParallel }) => isParallel)
  )
    return solution;
  const candidates = constancies(data, solution).filter(
    ({ group, column }) => !solution.specification.restraints?.[group].heldSlopes.includes(column),
  );
  const trial = holding(data, solution, candidates, stopping);
  if (candidates.every(({ strays }) => strays === 0)) return trial;
  // Borrowed rows go home once the slope is held. Rows that stay are the group's own, and keep their slope.
  const after = trial.degeneracy ? [] : constancies(data, trial);
  const idle = candidates.filter(
    ({ group, column, strays }) =>
      strays === 0 || after.some((other) => other.group === group && other.column === column && other.strays === 0),
  );
  return idle.length === candidates.length ? trial : holding(data, solution, idle, stopping);
}

function constancies(data: Dataset, { specification, parameters }: Solution): Constancy[] {
  const design = designOf(specification);
  if (design.length === 0) return [];
  const { groups } = groupingOf(new Likelihood(specification, data), parameters);
  return indices(specification.k).flatMap((group) => {
    const members = positionsWhere(data.rows, (row) => groups[row] === group);
    return design.flatMap((column) => {
      const rows = data.hasGaps ? members.filter((row) => !Number.isNaN(cell(data, row, column))) : members;
      if (rows.length <= 2 * MOST_BORROWED_ROWS) return [];
      const opening = rows.slice(0, 2 * MOST_BORROWED_ROWS + 1).map((row) => cell(data, row, column));
      const value = opening.sort((left, right) => left - right)[MOST_BORROWED_ROWS];
      let strays = 0;
      const isConstant = rows.every((row) => cell(data, row, column) === value || ++strays <= MOST_BORROWED_ROWS);
      return isConstant ? { group, column, value, strays } : [];
    });
  });
}

function holding(data: Dataset, solution: Solution, held: readonly Constancy[], stopping: Stopping): Solution {
  if (held.length === 0) return solution;
  const { specification } = solution;
  const groups = decode(specification, solution.parameters);
  for (const { group, column, value } of held) {
    const [intercepts, ...slopes] = groups[group].blocks[sideIndex(specification, 'responses')].coefficients;
    const own = slopes[designOf(specification).indexOf(column)];
    own.forEach((slope, target) => (intercepts[target] += slope * value));
    own.fill(0);
  }
  const restraints = restraintsOf(specification).map((restraint, index) => ({
    ...restraint,
    heldSlopes: [...restraint.heldSlopes, ...held.filter(({ group }) => group === index).map(({ column }) => column)],
  }));
  return runEcm(data, startAt({ ...specification, restraints }, { next: encode(specification, groups) }), stopping);
}
