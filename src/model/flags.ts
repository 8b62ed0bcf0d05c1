// Decides which rows are atypical, and on which side.
import { weighEvidence, type Evidence } from './evidence';
import type { Likelihood } from './kernel/likelihood';
import type { LabelRule } from './label-rules';
import { identity, quadraticForm, solvePositive } from './matrices';
import { decode, type Parameters } from './parameters';
import { atypicalBits, posteriorsOf, type Posteriors } from './posteriors';

/** All that it takes to flag rows of one block, whether they were fitted or are new. */
export interface Threshold extends Evidence {
  /**
   * A row beyond this distance is flagged whatever its posterior: it is extreme, and further out than
   * any typical row that was fitted. Without it, a fit to clean data could never flag a new row.
   */
  readonly farthestTypical: number;
}

export interface FlaggedRows extends Posteriors {
  /** Per row, bit s is set when the row is atypical on side s. */
  readonly flags: Uint8Array;
}

/** Keeps the farthest typical row typical when a saved fit is read back with rounding error. */
const MARGIN = 1.001;

/** Flags the fitted rows, and finds the thresholds, per group and side. A Gaussian fit has none. */
export function flagFittedRows(
  likelihood: Likelihood,
  parameters: Parameters,
  rule: LabelRule,
): { rows: FlaggedRows; thresholds: Threshold[][] } {
  const evidence = likelihood.specification.family === 'gaussian' ? [] : weighEvidence(likelihood, parameters);
  const groups = decode(likelihood.specification, parameters);
  const opening = evidence.map((blocks, group) =>
    blocks.map((block, side) => {
      // Where most rows follow a formula every contaminated fit collapses, which leaves no inflation and no posterior to go by.
      const isPlain = rule === 'evidence' && groups[group].blocks[side].inflation === 1;
      return { ...block, farthestTypical: isPlain ? block.extremeDistance : Infinity };
    }),
  );
  const rows = flagRows(likelihood, parameters, opening, rule);
  const farthest = evidence.map((blocks) => blocks.map((block) => block.extremeDistance));
  rows.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < distance.length && evidence.length > 0; row++) {
      const own = farthest[rows.groups[row]];
      if (!(rows.flags[row] & (1 << side))) own[side] = Math.max(own[side], distance[row]);
    }
  });
  const thresholds = evidence.map((blocks, group) =>
    blocks.map((block, side) => ({
      ...block,
      farthestTypical: MARGIN * farthest[group][side],
    })),
  );
  return { rows, thresholds };
}

export function flagRows(
  likelihood: Likelihood,
  parameters: Parameters,
  thresholds: readonly Threshold[][],
  rule: LabelRule,
): FlaggedRows {
  const posteriors = posteriorsOf(likelihood, parameters);
  const flags = atypicalBits(posteriors);
  if (thresholds.length === 0) return { ...posteriors, flags };
  if (rule === 'evidence') dropUnsupported(likelihood, parameters, thresholds, posteriors.groups, flags);
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < flags.length; row++) {
      if (distance[row] > thresholds[posteriors.groups[row]][side].farthestTypical) flags[row] |= 1 << side;
    }
  });
  return { ...posteriors, flags };
}

function dropUnsupported(
  likelihood: Likelihood,
  parameters: Parameters,
  evidence: readonly Evidence[][],
  groups: Int8Array,
  flags: Uint8Array,
): void {
  const precisions = evidence.map((blocks) =>
    blocks.map((block) =>
      block.paysForItself ? undefined : solvePositive(block.plainCovariance, identity(block.plainCovariance.length)),
    ),
  );
  if (precisions.flat().every((precision) => !precision)) return;
  likelihood.inspect(parameters, (tile, first, rows) => {
    likelihood.specification.sides.forEach(({ predictors, targets }, side) => {
      const residuals = new Float64Array(targets);
      for (let row = 0; row < rows; row++) {
        const group = groups[first + row];
        const precision = precisions[group][side];
        if (!precision || !(flags[first + row] & (1 << side))) continue;
        for (let target = 0; target < targets; target++)
          residuals[target] = tile.groups[group].deviations[predictors + target][row];
        if (quadraticForm(precision, residuals) <= evidence[group][side].extremeDistance)
          flags[first + row] &= ~(1 << side);
      }
    });
  });
}
