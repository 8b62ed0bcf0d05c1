// A fitted model as plain Gaussians over all its modelled columns: one for each group and each choice of inflated blocks.
import { sum, tabulate } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import type { FittedModel } from '../../model/labels/label-rows';
import { logDeterminantOfRoot, type Rows } from '../../model/maths/matrices';
import { decode, type Block } from '../../model/mixture/parameters';
import { designOf, type Side } from '../../model/mixture/specification';

export interface Component {
  /** The log of its weight and its normaliser. */
  readonly logWeight: number;
  /** Per side, the factor on that side's precision. */
  readonly rates: readonly number[];
}

export interface JointGroup {
  /** Its place among the known groups, if it is one. */
  readonly index: number;
  readonly weight: number;
  /** Per modelled column: its mean when the fixed columns are 0, and its slope on each of those. */
  readonly means: Float64Array;
  readonly slopes: readonly (readonly number[])[];
  /** Per side, what it adds to the precision of a typical row. Each is a full square. */
  readonly precisions: readonly Float64Array[];
  readonly components: readonly Component[];
}

export interface JointModel {
  /** A dataset's columns: those that are modelled, and the others. */
  readonly modelled: readonly number[];
  readonly fixed: readonly number[];
  readonly groups: readonly JointGroup[];
}

/** The rows that a model was fitted to, and the terms that were taken out of them first. */
export interface Sample {
  readonly rows: number;
  readonly sharedTerms: number;
  /** A factor on every variance. */
  readonly looseness?: number;
}

/** A larger inflation was learnt from gross errors, which would then vouch for themselves. */
const GREATEST_VOUCHING = 100;

/** One that was learnt from a few rows is mostly that of the furthest, so each of them vouches for only this much. */
const VOUCHING_PER_ROW = 10;
const LEAST_WEIGHT = 1e-7;

export function jointModel({ specification, parameters }: FittedModel, sample: Sample): JointModel {
  const { sides } = specification;
  const modelled = sides.flatMap(({ targets }) => targets);
  const fixed = designOf(specification).filter((column) => !modelled.includes(column));
  const groups = decode(specification, parameters).map(({ weight, blocks }, index) => {
    const rows = weight * sample.rows;
    // A new row lies further from an estimated mean than the fitted rows do.
    const widening =
      ((sample.looseness ?? 1) * (rows + 1)) /
      Math.max(rows / 4, rows - modelled.length - fixed.length - 2 - weight * sample.sharedTerms);
    const lines = meansOf(sides, blocks, fixed);
    const gaussians = blocks.map((block) => ({ ...block, ...familyOf(specification).asTwoGaussians(block) }));
    return {
      index,
      weight,
      means: Float64Array.from(modelled, (column) => lines[column][0]),
      slopes: modelled.map((column) => lines[column].slice(1)),
      precisions: sides.map((side, position) => precisionOf(side, blocks[position], modelled, widening)),
      components: componentsOf(weight, gaussians, rows, widening),
    };
  });
  return { modelled, fixed, groups };
}

/** Per column of the dataset, its mean as an intercept and a slope on each fixed column. */
function meansOf(sides: readonly Side[], blocks: readonly Block[], fixed: readonly number[]): Rows {
  const lines: Rows = [];
  for (const column of fixed) lines[column] = [0, ...fixed.map((other) => Number(other === column))];
  sides.forEach(({ design, targets }, side) => {
    const [intercepts, ...slopes] = blocks[side].coefficients;
    targets.forEach((column, target) => {
      lines[column] = tabulate(1 + fixed.length, (term) =>
        design.reduce(
          (total, covariate, row) => total + slopes[row][target] * lines[covariate][term],
          term === 0 ? intercepts[target] : 0,
        ),
      );
    });
  });
  return lines;
}

function precisionOf(
  { design, targets }: Side,
  { coefficients, root }: Block,
  modelled: readonly number[],
  widening: number,
): Float64Array {
  const whitened: Rows = [];
  targets.forEach((own, target) => {
    const residual = modelled.map((column) =>
      design.includes(column) ? -coefficients[1 + design.indexOf(column)][target] : Number(column === own),
    );
    whitened.push(
      residual.map(
        (value, j) =>
          whitened.reduce((rest, earlier, i) => rest - root[target][i] * earlier[j], value) / root[target][target],
      ),
    );
  });
  const size = modelled.length;
  const precision = new Float64Array(size * size);
  for (const row of whitened)
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) precision[i * size + j] += (row[i] * row[j]) / widening;
  return precision;
}

/** The typical component comes first. No row vouches for itself: each block has one atypical row fewer than was fitted. */
function componentsOf(weight: number, blocks: readonly Block[], rows: number, widening: number): Component[] {
  return tabulate(2 ** blocks.length, (inflated) => {
    const parts = blocks.map(({ root, typicalShare, inflation }, side) => {
      const atypicalShare = inflation > 1 ? Math.max(0, 1 - typicalShare - 1 / rows) : 0;
      const [share, factor] =
        inflated & (1 << side)
          ? [atypicalShare, Math.min(inflation, GREATEST_VOUCHING, VOUCHING_PER_ROW * (1 + atypicalShare * rows))]
          : [1 - atypicalShare, 1];
      return {
        share,
        rate: 1 / factor,
        logSpread: (logDeterminantOfRoot(root) + root.length * Math.log(2 * Math.PI * widening * factor)) / 2,
      };
    });
    const prior = parts.reduce((product, { share }) => product * share, weight);
    const logWeight = Math.log(prior) - sum(parts.map(({ logSpread }) => logSpread));
    return inflated === 0 || prior > LEAST_WEIGHT ? [{ logWeight, rates: parts.map(({ rate }) => rate) }] : [];
  }).flat();
}

/** The model without its inflated components. */
export function typicalPart(model: JointModel): JointModel {
  return { ...model, groups: model.groups.map((group) => ({ ...group, components: group.components.slice(0, 1) })) };
}
