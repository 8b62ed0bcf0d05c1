// A basis for a model's free parameters, scaled so that each unit is about one standard error.
// In it the information matrix is near the identity, whatever the units and offsets of the data.
import { indices } from '../../common/arrays';
import { distributionOf } from '../distributions/list';
import { familyOf } from '../families/list';
import type { Likelihood } from '../kernel/likelihood';
import type { Rows } from '../maths/matrices';
import { isFlat } from '../mixture/floor';
import { decode, layoutOf, type Block, type BlockSlots, type Parameters } from '../mixture/parameters';
import { blockBounds, isBasic, isDiagonal, isShared, type Side } from '../mixture/specification';
import { designBases } from './design';

/** How far one slot of the parameter vector moves. */
interface Move {
  readonly slot: number;
  readonly amount: number;
}

export interface Direction {
  readonly moves: readonly Move[];
  /** Absent for a group's weight. */
  readonly side?: number;
  /** Set when it moves one group's block, and nothing else. */
  readonly group?: number;
  /** Set for a typical share or an inflation. */
  readonly contaminationOf?: { readonly group: number; readonly side: number };
}

/** With less, counts are a Poisson's, and the likelihood is all but flat in it. */
const LEAST_DISPERSION = 1e-3;

/** A covariance on its floor is held there, like any other parameter on a bound. */
export function freeDirections(likelihood: Likelihood, parameters: Parameters): Direction[] {
  const { specification, data } = likelihood;
  const layout = layoutOf(specification);
  const bases = designBases(likelihood, parameters);
  const directions: Direction[] = [];
  for (const [group, { weight, blocks }] of decode(specification, parameters).entries()) {
    const rows = weight * data.rows;
    if (group > 0) directions.push({ moves: [{ slot: layout.groups[group].weight, amount: 1 / Math.sqrt(rows) }] });
    for (const [side, block] of blocks.entries()) {
      const slots = layout.groups[group].blocks[side];
      // A common block tells no group from another, so it does not bear on their lines.
      if (slots.side.isCommon) continue;
      const basis = slots.side.design.length === 0 ? [[1 / Math.sqrt(rows)]] : bases[group];
      const add = (found: readonly Direction[], isOwn: boolean = true): void =>
        void directions.push(...found.map((direction) => ({ ...direction, side, group: isOwn ? group : undefined })));
      add(coefficientDirections([slots], block, slots.side.isParallel ? basis.slice(0, 1) : basis));
      const inEveryGroup = layout.groups.map((each) => each.blocks[side]);
      if (slots.side.isParallel && group === 0)
        add(coefficientDirections(inEveryGroup, block, commonSlopes(bases, data.rows)), false);
      const [sharers, pooledRows] = isShared(slots.side) ? [inEveryGroup, data.rows] : [[slots], rows];
      if (sharers[0] === slots && hasFreeSpread(block, slots.side, data.floors)) {
        const spread = isBasic(slots.side)
          ? rootDirections(sharers, block, pooledRows)
          : [volumeDirection(sharers, parameters, pooledRows)];
        add(spread, sharers.length === 1);
      }
      const tail = familyOf(specification).freeParameters(block, blockBounds(specification, group, side), rows);
      const moves = tail.map((free) => ({ slot: slots[free.slot], amount: 1 / Math.sqrt(free.rows) }));
      add(moves.map((move) => ({ moves: [move], contaminationOf: { group, side } })));
    }
  }
  return directions;
}

function hasFreeSpread(block: Block, side: Side, floors: readonly number[]): boolean {
  const distribution = distributionOf(side);
  return distribution
    ? distribution.hasDispersion && block.root[0][0] ** 2 > LEAST_DISPERSION
    : !isFlat(block, side, floors);
}

/** A change to each slope that some group's rows determine. */
function commonSlopes(bases: readonly Rows[], rows: number): Rows {
  const terms = indices(bases[0][0].length);
  return terms
    .filter((term) => term > 0 && bases.flat().some((change) => change[term] !== 0))
    .map((term) => terms.map((other) => Number(other === term) / Math.sqrt(rows)));
}

/** `sharers` are the blocks that move together. */
function coefficientDirections(sharers: readonly BlockSlots[], block: Block, basis: Rows): Direction[] {
  const root = sharers[0].side.distribution ? [[1]] : block.root;
  return basis.flatMap((change) =>
    root.map((_, column) => ({
      moves: sharers.flatMap((slots) =>
        change.flatMap((amount, row) =>
          root.map((values, target) => ({ slot: slots.coefficient(row, target), amount: amount * values[column] })),
        ),
      ),
    })),
  );
}

/** `sharers` are the blocks that have this one covariance. */
function rootDirections(sharers: readonly BlockSlots[], { root }: Block, rows: number): Direction[] {
  return root.flatMap((values, i) =>
    (isDiagonal(sharers[0].side) ? [i] : indices(i + 1)).map((j) => ({
      moves: sharers.map((slots) => ({ slot: slots.root(i, j), amount: (i === j ? 1 : values[i]) / Math.sqrt(rows) })),
    })),
  );
}

/** Beyond the basic structures, shapes and orientations are held. They bear on a line only through doubt about the groups. */
function volumeDirection(sharers: readonly BlockSlots[], parameters: Parameters, rows: number): Direction {
  const size = sharers[0].side.targets.length;
  const entries = indices(size).flatMap((i) => indices(i + 1).map((j) => [i, j]));
  const moves = sharers.flatMap((slots) =>
    entries.map(([i, j]) => ({
      slot: slots.root(i, j),
      amount: (i === j ? 1 : parameters[slots.root(i, j)]) / Math.sqrt(rows * size),
    })),
  );
  return { moves };
}
