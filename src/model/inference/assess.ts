// All that there is to know about a finished fit: its groups, their uncertainty, and its labels.
import type { Dataset } from '../data/dataset';
import type { Scaling } from '../data/scaling';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { flagFittedRows, type Flagging, type Threshold } from '../labels/flags';
import { labelRows, type FittedModel } from '../labels/label-rows';
import type { Labelling } from '../labels/labels';
import { flatColumns, isFlat } from '../mixture/floor';
import { decode, encode, type Block, type Group } from '../mixture/parameters';
import { sideIndex, type Role, type Side, type Specification } from '../mixture/specification';
import type { Fit } from '../search/ascent';
import { groupsWithChanceCores } from '../search/chance-cores';
import { groupsSharingALine } from './shared-lines';
import { uncertaintyOf, type CoefficientErrors, type Uncertainty } from './uncertainty';

export interface Assessing {
  readonly specification: Specification;
  readonly fit: Fit;
  /** The rows that were fitted, and the rows to label. */
  readonly data: Dataset;
  readonly everyRow: Dataset;
  readonly scalings: readonly Scaling[];
  readonly flagging: Flagging;
  /** It is the best model, or the one that the labels come from. */
  readonly leads: boolean;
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
  readonly errors?: CoefficientErrors;
  readonly flatBlocks: readonly FlatBlock[];
}

/** Groups are numbered from the heaviest. A fit that is not sound has nothing but its groups. */
export interface Assessment {
  readonly groups: readonly GroupEstimate[];
  readonly sound?: {
    readonly model: FittedModel;
    readonly labelling: Labelling;
    readonly information?: Uncertainty['information'];
    readonly sharedLines: readonly (readonly number[])[];
    readonly chanceCores: readonly number[];
  };
}

const SAME_WEIGHT = 1e-9;

export function assess({ specification, fit, data, everyRow, scalings, flagging, leads }: Assessing): Assessment {
  const { sides, bounds } = specification;
  const family = familyOf(specification);
  const groups = decode(specification, fit.parameters).map(({ weight, blocks }, index) => ({
    index,
    weight,
    blocks: blocks.map((block) => ({ ...block, ...family.canonical(block, bounds) })),
    flatBlocks: sides.flatMap((side, position) => flatBlock(blocks[position], side, data)),
  }));
  const byWeight = groups.toSorted(heavierFirst);
  if (fit.flaw) return { groups: byWeight };

  const likelihood = new Likelihood(specification, data).within(fit.restraints);
  const thresholds = family.labelsRows ? flagFittedRows(likelihood, fit.parameters, flagging).thresholds : [];
  const uncertainty =
    sideIndex(specification, 'responses') < 0
      ? undefined
      : uncertaintyOf({ likelihood, fit, thresholds, scalings, leads });
  const numbers = groups.map((group) => byWeight.indexOf(group));
  const model = { specification, parameters: encode(specification, groups), thresholds, rule: flagging.rule, numbers };
  const rows = labelRows(model, everyRow);
  const chanceCores = flagging.keepsChanceCores ? groupsWithChanceCores(likelihood, fit.parameters) : [];
  return {
    groups: byWeight.map((group) => ({
      ...group,
      thresholds: thresholds.at(group.index),
      errors: uncertainty?.errors?.[group.index],
    })),
    sound: {
      model,
      labelling: { groups: rows.groups, labels: rows.labels },
      information: uncertainty?.information,
      sharedLines: groupsSharingALine(likelihood, fit.parameters).map((pair) => pair.map((group) => numbers[group])),
      chanceCores: chanceCores.map((group) => numbers[group]),
    },
  };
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
