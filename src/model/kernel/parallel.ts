// Parallel lines (Galimberti and Soffritti, 2014). The kernel fits each group's line by itself. Between its two halves of
// an update, those are replaced by the generalised least squares of common slopes, given the present covariances.
import { Matrix } from 'ml-matrix';
import { tabulate, sum } from '../../common/arrays';
import { familyOf } from '../families/list';
import { covarianceOfRoot, identity, inversePositive, solveOrZeros, type Rows } from '../maths/matrices';
import { decode, layoutOf } from '../mixture/parameters';
import { type Specification, restraintsOf } from '../mixture/specification';
import { kernelInstance, viewAt } from './instance';
import type { Workspace } from './workspace';

/** Keeps a slope that no group determines where it is. */
const RIDGE = 1e-10;

/** One group's regression, at the present parameters. */
interface Line {
  /** The weighted cross-products of (1, centred design, residuals). */
  readonly moments: Matrix;
  /** A row per predictor, and a column per target. */
  readonly slopes: Matrix;
  readonly precision: Rows;
  readonly centre: readonly number[];
}

export function shareSlopes(specification: Specification, { parameters, result }: Workspace): void {
  const index = specification.sides.findIndex(({ isParallel }) => isParallel);
  if (index < 0 || specification.k === 1) return;
  const kernel = kernelInstance();
  const { design, targets } = specification.sides[index];
  const [first, size] = [1 + design.length, 1 + design.length + targets.length];

  const lines = decode(specification, parameters).map(({ blocks }, group): Line => {
    const { coefficients, root, inflation } = blocks[index];
    const [typical, atypical] = [false, true].map((kind) => viewAt(kernel.moments(group, index, kind), size * size));
    const discount = familyOf(specification).hasCore ? 1 / inflation : 0;
    const entry = (at: number): number => typical[at] + discount * atypical[at];
    return {
      moments: new Matrix(tabulate(size, (i) => tabulate(size, (j) => entry(Math.max(i, j) * size + Math.min(i, j))))),
      slopes: new Matrix(coefficients.slice(1)),
      precision: inversePositive(covarianceOfRoot(root)) ?? identity(targets.length),
      centre: design.map((column) => (index > 0 ? blocks[0].coefficients[0].at(column) : 0) ?? 0),
    };
  });
  const { heldSlopes } = restraintsOf(specification)[0];
  const common = commonSlopes(
    lines,
    design.filter((column) => !heldSlopes.includes(column)),
  );

  lines.forEach(({ moments, slopes, centre }, group) => {
    const slots = layoutOf(specification).groups[group].blocks[index];
    // Each row takes (1, design, residuals) to one new residual.
    const change = targets.map((_, target) => {
      const moves = design.map((column) => common.get(column, target) - slopes.get(column, target));
      const level =
        (moments.get(0, first + target) - sum(moves.map((move, column) => move * moments.get(0, 1 + column)))) /
        moments.get(0, 0);
      viewAt(kernel.shift(group, index), targets.length * size).set([level, ...moves], target * size);
      result[slots.coefficient(0, target)] =
        parameters[slots.coefficient(0, target)] + level - sum(moves.map((move, column) => move * centre[column]));
      for (const column of design) result[slots.coefficient(1 + column, target)] = common.get(column, target);
      return [-level, ...moves.map((move) => -move), ...targets.map((__, other) => Number(other === target))];
    });
    const scatter = new Matrix(change).mmul(moments).mmul(new Matrix(change).transpose());
    viewAt(kernel.scatter(group, index), targets.length ** 2).set(scatter.to1DArray());
  });
}

/** It solves for the change from the first group's slopes, which keeps precision. Only the `free` columns change. */
function commonSlopes(lines: readonly Line[], free: readonly number[]): Matrix {
  const origin = lines[0].slopes;
  const unknowns = free.flatMap((column) => tabulate(origin.columns, (target) => ({ column, target })));
  const [left, right] = [unknowns.map(() => unknowns.map(() => 0)), unknowns.map(() => 0)];
  for (const { moments, slopes, precision } of lines) {
    const within = (i: number, j: number): number =>
      moments.get(1 + i, 1 + j) - (moments.get(0, 1 + i) * moments.get(0, 1 + j)) / moments.get(0, 0);
    const pull = (column: number, target: number): number =>
      within(column, origin.rows + target) +
      sum(free.map((other) => within(column, other) * (slopes.get(other, target) - origin.get(other, target))));
    unknowns.forEach(({ column, target }, row) => {
      right[row] += sum(precision[target].map((weight, other) => weight * pull(column, other)));
      unknowns.forEach(
        (other, at) => (left[row][at] += within(column, other.column) * precision[target][other.target]),
      );
      left[row][row] += RIDGE * moments.get(0, 0) * precision[target][target];
    });
  }
  const [common, change] = [origin.clone(), solveOrZeros(left, right)];
  unknowns.forEach(({ column, target }, row) => common.set(column, target, origin.get(column, target) + change[row]));
  return common;
}
