// The variance floor, which the kernel keeps: see kernel/assembly/floor.ts.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { ON_BOUND } from '../families/family';
import { choleskyRoot, covarianceOfRoot, type Rows } from '../maths/matrices';
import type { Block } from './parameters';
import type { Side } from './specification';

/** The likeliest covariance for rows with this scatter that respects the floors, a variance for each of its columns. */
export function aboveFloor(scatter: Rows, floors: readonly number[]): Rows {
  if (exceeds(scatter, floors)) return scatter;
  const units = floors.map(Math.sqrt);
  const { realEigenvalues, eigenvectorMatrix } = decomposedIn(units, scatter);
  const lengths = realEigenvalues.map((value) => Math.sqrt(Math.max(1, value)));
  return covarianceOfRoot(eigenvectorMatrix.mulRowVector(lengths).mulColumnVector(units).to2DArray());
}

/** The least factor, from 1 up, that lifts a covariance to the floors. */
export function shortfallOf(covariance: Rows, floors: readonly number[]): number {
  if (exceeds(covariance, floors)) return 1;
  const [least] = decomposedIn(floors.map(Math.sqrt), covariance).realEigenvalues;
  return Math.max(1, 1 / Math.max(least, Number.EPSILON));
}

/** Whether the block's variance is on the floor in some direction. `floors` has a variance for every column. */
export function isFlat({ root }: Block, side: Side, floors: readonly number[]): boolean {
  const limits = side.targets.map((column) => (1 + ON_BOUND) * floors[column]);
  return !side.distribution && !exceeds(covarianceOfRoot(root), limits);
}

/** The columns in which the block's variance is on the floor by itself. */
export function flatColumns({ root }: Block, side: Side, floors: readonly number[]): number[] {
  return side.targets.filter((column, target) => Math.hypot(...root[target]) ** 2 <= (1 + ON_BOUND) * floors[column]);
}

function decomposedIn(units: number[], covariance: Rows): EigenvalueDecomposition {
  const scaled = new Matrix(covariance).divRowVector(units).divColumnVector(units);
  return new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
}

function exceeds(covariance: Rows, floors: readonly number[]): boolean {
  return choleskyRoot(covariance.map((row, index) => row.with(index, row[index] - floors[index]))) !== undefined;
}
