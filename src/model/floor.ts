// The variance floor, which the kernel keeps: see kernel/assembly/floor.ts.
import { choleskyRoot, covarianceOfRoot } from './matrices';
import type { Block } from './parameters';
import type { Side } from './specification';

/** A variance within this share of the floor is on it. */
const ON_FLOOR = 1e-3;

/** The variance at which a Gaussian's density peaks at 1 / step. */
export function floorOf(step: number): number {
  return step ** 2 / (2 * Math.PI);
}

export function stepOf(floor: number): number {
  return Math.sqrt(2 * Math.PI * floor);
}

/** Whether the block's variance is on the floor in some direction. `floors` has a variance for every column. */
export function isFlat({ root }: Block, side: Side, floors: readonly number[]): boolean {
  const excess = covarianceOfRoot(root);
  excess.forEach((row, target) => (row[target] -= (1 + ON_FLOOR) * floors[side.predictors + target]));
  return !choleskyRoot(excess);
}

/** The columns in which the block's variance is on the floor by itself. */
export function flatColumns({ root }: Block, side: Side, floors: readonly number[]): number[] {
  return root.flatMap((row, target) =>
    Math.hypot(...row) ** 2 <= (1 + ON_FLOOR) * floors[side.predictors + target] ? side.predictors + target : [],
  );
}
