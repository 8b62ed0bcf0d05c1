// What is to be fitted. A model is k groups, each a weight and one block per side.
import { tabulate } from '../../common/arrays';
import { distributionOf, type DistributionName } from '../distributions/list';
import type { Bounds } from '../families/family';
import { familyOf, type FamilyName } from '../families/list';
import { BASIC_STRUCTURES, covarianceParameters, covarianceRows, type Structure } from './structures';

export type Role = 'covariates' | 'responses';

/** A regression of some of a dataset's columns, the targets, on an intercept and others, the design. */
export interface Side {
  readonly role: Role;
  readonly design: readonly number[];
  readonly targets: readonly number[];
  readonly structure: Structure;
  /** The groups have the same slopes, and intercepts of their own. */
  readonly isParallel?: boolean;
  /** This many of the design's columns are a spline's, which a small group does without. */
  readonly bends?: number;
  /** The groups have one and the same block (the paper's Proposition 1). Each holds a copy of the first group's. */
  readonly isCommon?: boolean;
  /** That of its one target, unless that is a measurement. */
  readonly distribution?: DistributionName;
}

/** What one group of one fit is held to, because it would otherwise fit chance. */
export interface Restraint {
  /** Per side, a bound that replaces `leastShare`. A bound of 1 makes its block Gaussian. */
  readonly leastShares: readonly number[];
  /** The covariates whose slopes stay at 0. */
  readonly heldSlopes: readonly number[];
}

export interface Specification {
  readonly family: FamilyName;
  readonly k: number;
  readonly sides: readonly Side[];
  readonly bounds: Bounds;
  /** One per group. */
  readonly restraints?: readonly Restraint[];
  /** Present once its terms have been selected: the design columns that have no slope in any group. */
  readonly withoutSlope?: readonly number[];
  /** This share of the rows, the least likely, is left out of the likelihood. */
  readonly trim?: number;
}

/** Where the side with this role is among a model's sides, and so among a group's blocks. It is -1 when there is none. */
export function sideIndex({ sides }: Pick<Specification, 'sides'>, role: Role): number {
  return sides.findIndex((side) => side.role === role);
}

export function sideOf({ sides }: Pick<Specification, 'sides'>, role: Role): Side | undefined {
  return sides.find((side) => side.role === role);
}

/** The side's bit in a row's flags, or 0 when there is none. */
export function sideBit(specification: Pick<Specification, 'sides'>, role: Role): number {
  const index = sideIndex(specification, role);
  return index < 0 ? 0 : 1 << index;
}

/** The columns that the groups' lines are functions of. With no response there are none. */
export function designOf(specification: Pick<Specification, 'sides'>): readonly number[] {
  return sideOf(specification, 'responses')?.design ?? [];
}

export function structureName({ sides }: Pick<Specification, 'sides'>): string {
  return sides.map(({ structure, isCommon }) => (isCommon ? `common ${structure}` : structure)).join();
}

export function isDiagonal(side: Side): boolean {
  return side.structure.endsWith('I');
}

/** The groups' covariances have one volume, and perhaps more in common. */
export function isShared(side: Side): boolean {
  return side.structure.startsWith('E');
}

/** One variance can only be shared or not, whatever its structure is called. */
export function isBasic(side: Side): boolean {
  return side.targets.length === 1 || BASIC_STRUCTURES.includes(side.structure);
}

/** Neither a yes nor a no can be wild. */
export function hasTail(side: Side): boolean {
  return distributionOf(side)?.isCount !== false;
}

export function hasCommonSide({ sides }: Pick<Specification, 'sides'>): boolean {
  return sides.some(({ isCommon }) => isCommon);
}

/** The group whose block this is, rather than a copy of it. */
export function ownerOf({ sides }: Pick<Specification, 'sides'>, group: number, side: number): number {
  return sides[side].isCommon ? 0 : group;
}

export function restraintsOf({ k, sides, bounds, restraints }: Specification): readonly Restraint[] {
  return tabulate(k, (group) => ({
    ...(restraints?.[group] ?? { heldSlopes: [] }),
    leastShares: sides.map((_, side) => blockBounds({ sides, bounds, restraints }, group, side).leastShare),
  }));
}

export function blockBounds(
  { sides, bounds, restraints }: Pick<Specification, 'sides' | 'bounds' | 'restraints'>,
  group: number,
  side: number,
): Bounds {
  if (!hasTail(sides[side])) return { ...bounds, leastShare: 1 };
  return restraints ? { ...bounds, leastShare: restraints[ownerOf({ sides }, group, side)].leastShares[side] } : bounds;
}

export function parameterCount(specification: Specification): number {
  const { k, sides, bounds } = specification;
  const tail = familyOf(specification).tailParameterCount(bounds);
  let count = k - 1;
  for (const side of sides) {
    const blocks = side.isCommon ? 1 : k;
    count += (blocks + setsOfSlopes(side, k) * side.design.length) * side.targets.length;
    if (hasTail(side)) count += blocks * tail;
    if (distributionOf(side)?.hasDispersion !== false)
      count += covarianceParameters(side.structure, blocks, side.targets.length);
  }
  return count;
}

/** What a criterion charges for. Once its terms have been selected, a model is not charged for those that it lacks. */
export function freeParameterCount(specification: Specification): number {
  const { k, sides, bounds, restraints = [], withoutSlope } = specification;
  if (!withoutSlope) return parameterCount(specification);
  const gaussianBlocks = restraints.flatMap(({ leastShares }, group) =>
    leastShares.filter(
      (share, side) => share === 1 && hasTail(sides[side]) && ownerOf(specification, group, side) === group,
    ),
  ).length;
  const line = sideOf(specification, 'responses');
  const held = restraints.slice(0, line ? setsOfSlopes(line, k) : 0).flatMap(({ heldSlopes }) => heldSlopes);
  const slopes = held.length * (line?.targets.length ?? 0);
  return parameterCount(specification) - slopes - gaussianBlocks * familyOf(specification).tailParameterCount(bounds);
}

/** The rows that it takes to determine one group: one more than the columns, with full covariances. */
export function determiningRows(sides: readonly Side[]): number {
  const rowsFor = ({ design, bends = 0, structure, targets }: Side): number =>
    1 + design.length - bends + covarianceRows(structure, targets.length);
  return Math.max(...sides.map(rowsFor));
}

/** A group with fewer effective rows than this is a spurious maximum, unless it is the only group. */
export function fewestGroupRows(sides: readonly Side[]): number {
  return 2 * determiningRows(sides);
}

function setsOfSlopes({ isParallel }: Side, k: number): number {
  return isParallel ? 1 : k;
}
