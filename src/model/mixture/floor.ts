// The variance floor, which the kernel keeps: see kernel/assembly/floor.ts.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { choleskyRoot, covarianceOfRoot, type Rows } from '../maths/matrices';
import type { Block } from './parameters';
import type { Side } from './specification';

/** A variance within this share of the floor is on it. */
const ON_FLOOR = 1e-3;

/** The likeliest covariance for rows with this scatter that respects the floors, a variance for each of its columns. */
export function aboveFloor(scatter: Rows, floors: readonly number[]): Rows {
  if (exceeds(scatter, floors)) return scatter;
  const units = floors.map(Math.sqrt);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    new Matrix(scatter).divRowVector(units).divColumnVector(units),
    { assumeSymmetric: true },
  );
  const lengths = realEigenvalues.map((value) => Math.sqrt(Math.max(1, value)));
  return covarianceOfRoot(eigenvectorMatrix.mulRowVector(lengths).mulColumnVector(units).to2DArray());
}

/** The least factor, from 1 up, that lifts a covariance to the floors. */
export function shortfallOf(covariance: Rows, floors: readonly number[]): number {
  if (exceeds(covariance, floors)) return 1;
  const units = floors.map(Math.sqrt);
  const scaled = new Matrix(covariance).divRowVector(units).divColumnVector(units);
  const [least] = new EigenvalueDecomposition(scaled, { assumeSymmetric: true }).realEigenvalues;
  return Math.max(1, 1 / Math.max(least, Number.EPSILON));
}

/** Whether the block's variance is on the floor in some direction. `floors` has a variance for every column. */
export function isFlat({ root }: Block, side: Side, floors: readonly number[]): boolean {
  return (
    !side.distribution &&
    !exceeds(
      covarianceOfRoot(root),
      side.targets.map((column) => (1 + ON_FLOOR) * floors[column]),
    )
  );
}

/** The columns in which the block's variance is on the floor by itself. */
export function flatColumns({ root }: Block, side: Side, floors: readonly number[]): number[] {
  return root.flatMap((row, target) =>
    Math.hypot(...row) ** 2 <= (1 + ON_FLOOR) * floors[side.targets[target]] ? side.targets[target] : [],
  );
}

function exceeds(covariance: Rows, floors: readonly number[]): boolean {
  return choleskyRoot(covariance.map((row, index) => row.with(index, row[index] - floors[index]))) !== undefined;
}
