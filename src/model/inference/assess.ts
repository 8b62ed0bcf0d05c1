// All that there is to know about a finished fit: its groups and its labels. Their errors are found apart.
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { flagFittedRows, type Flagging, type Threshold } from '../labels/flags';
import { labelRows, resultsOf, type FittedModel } from '../labels/label-rows';
import type { Labelling } from '../labels/labels';
import { flatColumns, isFlat } from '../mixture/floor';
import { decode, encode, withoutIntercepts, type Block, type Group } from '../mixture/parameters';
import type { Role, Side } from '../mixture/specification';
import type { Solution } from '../search/solution';
import { groupsWithSpuriousCores } from '../search/spurious-maxima';

export interface Assessing {
  readonly solution: Solution;
  /** The rows that were fitted, and the rows to label. */
  readonly data: Dataset;
  readonly everyRow: Dataset;
  readonly flagging: Flagging;
  /** The subjects' levels are out of `data`, but not of `everyRow`. */
  readonly hasLevels?: boolean;
  /** Only its count of labels is wanted, so what takes a pass and does not bear on that is left out. */
  readonly isBrief: boolean;
}

/** A block whose variance is on the floor, and the columns in which it is so by itself. */
export interface FlatBlock {
  readonly role: Role;
  readonly columns: readonly number[];
}

export interface GroupEstimate extends Group {
  /** Its place in the parameters, where the known groups come first. */
  readonly index: number;
  /** Per side, where the model labels rows. */
  readonly thresholds?: readonly Threshold[];
  readonly flatBlocks: readonly FlatBlock[];
}

/** Groups are numbered from the heaviest. A fit that is not sound has nothing but its groups. */
export interface Assessment {
  readonly groups: readonly GroupEstimate[];
  readonly sound?: {
    readonly model: FittedModel;
    readonly labelling: Labelling;
    readonly spuriousCores: readonly number[];
  };
}

const SAME_WEIGHT = 1e-9;

export function assess({ solution, data, everyRow, flagging, hasLevels, isBrief }: Assessing): Assessment {
  const { specification, parameters } = solution;
  const { sides, bounds } = specification;
  const family = familyOf(specification);
  const groups = decode(specification, parameters).map(({ weight, blocks }, index) => ({
    index,
    weight,
    blocks: blocks.map((block) => ({ ...block, ...family.canonical(block, bounds) })),
    flatBlocks: sides.flatMap((side, position) => flatBlock(blocks[position], side, data)),
  }));
  const byWeight = groups.toSorted(heavierFirst);
  if (solution.degeneracy) return { groups: byWeight };

  const likelihood = new Likelihood(specification, data);
  const flagged = family.labelsRows ? flagFittedRows(likelihood, solution, flagging) : undefined;
  const thresholds = flagged?.thresholds ?? [];
  const numbers = groups.map((group) => byWeight.indexOf(group));
  const canonical = encode(specification, groups);
  if (hasLevels) withoutIntercepts(specification, canonical);
  const model = { specification, parameters: canonical, thresholds, rule: flagging.rule, numbers, hasLevels };
  const rows =
    flagged && everyRow === data && data.subjects === 0
      ? resultsOf(model, data, flagged.rows)
      : isBrief && !flagged && !hasLevels
        ? unlabelled(everyRow)
        : labelRows(model, everyRow);
  const spuriousCores = flagging.keepsSpuriousMaxima ? groupsWithSpuriousCores(likelihood, parameters) : [];
  return {
    groups: byWeight.map((group) => ({ ...group, thresholds: thresholds.at(group.index) })),
    sound: {
      model,
      labelling: { groups: rows.groups, labels: rows.labels },
      spuriousCores: spuriousCores.map((group) => numbers[group]),
    },
  };
}

function unlabelled({ rows }: Dataset): Labelling {
  return { groups: new Int8Array(rows), labels: new Uint8Array(rows) };
}

function flatBlock(block: Block, side: Side, { floors }: Dataset): FlatBlock[] {
  return isFlat(block, side, floors) ? [{ role: side.role, columns: flatColumns(block, side, floors) }] : [];
}

/** Groups of the same weight go from left to right, so that the order never depends on the seed. */
function heavierFirst(left: Group, right: Group): number {
  const position = ({ blocks }: Group): number => blocks[0].coefficients[0][0];
  return Math.abs(left.weight - right.weight) > SAME_WEIGHT
    ? right.weight - left.weight
    : position(left) - position(right);
}
