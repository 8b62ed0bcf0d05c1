// What is to be fitted. A model is k groups, each a weight and one block per side.
import { tabulate } from '../../common/arrays';

export const FAMILIES = ['gaussian', 'contaminated'] as const;
export type Family = (typeof FAMILIES)[number];

/** mclust's names: V is per group and E is shared; a final I is diagonal. */
export const STRUCTURES = ['VVV', 'VVI', 'EEE', 'EEI'] as const;
export type Structure = (typeof STRUCTURES)[number];

export type Role = 'covariates' | 'responses';

/** A regression of `targets` columns on an intercept and the `predictors` columns before them. */
export interface Side {
  readonly role: Role;
  readonly predictors: number;
  readonly targets: number;
  readonly structure: Structure;
}

/** Bounds on each block's typical share (α) and inflation (η). */
export interface Bounds {
  readonly leastShare: number;
  readonly greatestShare: number;
  readonly greatestInflation: number;
}

/** What one group of one fit is held to, because it would otherwise fit chance. */
export interface Restraint {
  /** Per side, a bound that replaces `leastShare`. A bound of 1 makes its block Gaussian. */
  readonly leastShares: readonly number[];
  /** The covariates whose slopes stay at 0. */
  readonly heldSlopes: readonly number[];
}

/** One per group. */
export type Restraints = readonly Restraint[];

export interface Specification {
  readonly family: Family;
  readonly k: number;
  readonly sides: readonly Side[];
  readonly bounds: Bounds;
  readonly restraints?: Restraints;
}

/** Keeps the log-odds of a typical share finite. */
export const GREATEST_SHARE = 1 - 1e-12;
/** No practical cap, yet a row with this inflation times a squared distance does not overflow. */
export const GREATEST_INFLATION = 1e200;

export function isDiagonal(side: Side): boolean {
  return side.structure.endsWith('I');
}

export function isShared(side: Side): boolean {
  return side.structure.startsWith('E');
}

export function hasFixedShare({ bounds }: Specification): boolean {
  return bounds.leastShare === bounds.greatestShare;
}

export function restraintsOf({ k, sides, bounds, restraints }: Specification): Restraints {
  return restraints ?? tabulate(k, () => ({ leastShares: sides.map(() => bounds.leastShare), heldSlopes: [] }));
}

export function parameterCount(specification: Specification): number {
  const { family, k, sides } = specification;
  const contamination = family === 'gaussian' ? 0 : hasFixedShare(specification) ? 1 : 2;
  let count = k - 1;
  for (const side of sides) {
    const covariance = isDiagonal(side) ? side.targets : (side.targets * (side.targets + 1)) / 2;
    count += k * ((side.predictors + 1) * side.targets + contamination) + (isShared(side) ? 1 : k) * covariance;
  }
  return count;
}

/** The rows that it takes to determine one group: one more than the columns, with full covariances. */
export function determiningRows(sides: readonly Side[]): number {
  const own = (side: Side): number => (isShared(side) ? 0 : isDiagonal(side) ? 1 : side.targets);
  return Math.max(...sides.map((side) => 1 + side.predictors + own(side)));
}

/** A group with fewer effective rows than this is a spurious maximum, unless it is the only group. */
export function fewestGroupRows(sides: readonly Side[]): number {
  return 2 * determiningRows(sides);
}
