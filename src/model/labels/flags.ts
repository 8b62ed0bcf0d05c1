// Decides which rows are atypical, and on which side.
import { sum } from '../../common/arrays';
import { cell, isComplete, type Dataset } from '../data/dataset';
import type { Scaling } from '../data/scaling';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { atypicalBits, posteriorsOf, type Posteriors } from '../kernel/posteriors';
import { chiSquareUpperQuantile } from '../maths/chi-square';
import { covarianceOfRoot } from '../maths/matrices';
import { decode, type Parameters } from '../mixture/parameters';
import type { Side } from '../mixture/specification';
import { convertCovariance } from '../mixture/units';
import { extremeDistanceOf, supportedFlags, typicalReach, weighEvidence, type Evidence } from './evidence';
import { withKnownFlags } from './known';
import type { LabelRule } from './labels';
import { scaledDistance, scaleModelsOf, type ScaleModel } from './scale-model';

/** All that it takes to flag rows of one block, whether they were fitted or are new. */
export interface Threshold extends Evidence {
  /**
   * A row beyond this distance is flagged whatever its posterior: it is extreme, and further out than
   * any typical row that was fitted. Without it, a fit to clean data could never flag a new row.
   */
  readonly farthestTypical: number;
  /** In a trimmed model, a row that is less likely than this in standardised units is flagged. Every block has the same. */
  readonly leastLogDensity?: number;
  /** With one, no row is flagged unless it is extreme under it too. */
  readonly scaleModel?: ScaleModel;
}

export interface FlaggedRows extends Posteriors {
  /** Per row, bit s is set when the row is atypical on side s. */
  readonly flags: Uint8Array;
}

export interface Flagging {
  readonly rule: LabelRule;
  /** The distances of a spurious maximum are too large to go by, so then no row is flagged for its distance alone. */
  readonly keepsSpuriousMaxima: boolean;
  /** The rows from which skew and growing scatter are learnt, where those are to flag no rows. */
  readonly shapeSample?: Dataset;
}

/** Keeps the farthest typical row typical when a saved fit is read back with rounding error. */
const ROUNDING_MARGIN = 1.001;

/** A trimmed row is far on a side when fewer than this share of Gaussian rows lie further out. */
const FAR_TAIL = 0.025;

/** Flags the fitted rows, and finds the thresholds, per group and side. The family must be one that labels rows. */
export function flagFittedRows(
  likelihood: Likelihood,
  { parameters, evidence: known }: { readonly parameters: Parameters; readonly evidence?: Evidence[][] },
  { rule, keepsSpuriousMaxima, shapeSample }: Flagging,
): { rows: FlaggedRows; thresholds: Threshold[][] } {
  if (!familyOf(likelihood.specification).hasCore) {
    const cutOffs = cutOffsOf(likelihood, parameters);
    return { rows: flagRows(likelihood, parameters, cutOffs, rule), thresholds: cutOffs };
  }
  const evidence = known ?? weighEvidence(likelihood, parameters);
  const sample = shapeSample && rule === 'evidence' && new Likelihood(likelihood.specification, shapeSample);
  const scaleModels = sample ? scaleModelsOf(sample, parameters, evidence) : [];
  const opening = evidence.map((blocks, group) =>
    blocks.map((block, side) => ({
      ...block,
      scaleModel: scaleModels.at(group)?.[side],
      farthestTypical: rule === 'evidence' && !keepsSpuriousMaxima ? typicalReach(block) : Infinity,
    })),
  );
  const rows = flagRows(likelihood, parameters, opening, rule);
  const farthest = evidence.map((blocks) => blocks.map((block) => block.extremeDistance));
  rows.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < distance.length; row++) {
      const own = farthest[rows.groups[row]];
      if (!(rows.flags[row] & (1 << side))) own[side] = Math.max(own[side], distance[row]);
    }
  });
  const thresholds = opening.map((blocks, group) =>
    blocks.map((block, side) => ({
      ...block,
      farthestTypical: Math.min(ROUNDING_MARGIN * farthest[group][side], block.farthestTypical),
    })),
  );
  return { rows, thresholds };
}

/** Where no row is either typical or not, one is flagged for a distance that a Gaussian block of that size would seldom have. */
function cutOffsOf(likelihood: Likelihood, parameters: Parameters): Threshold[][] {
  const [{ specification, data }, leastLogDensity] = [likelihood, likelihood.trimming(parameters)?.leastLogDensity];
  return decode(specification, parameters).map(({ weight, blocks }) =>
    blocks.map(({ root }) => {
      const cutOff = extremeDistanceOf(weight * data.rows, root.length);
      return {
        paysForItself: true,
        plainCovariance: covarianceOfRoot(root),
        extremeDistance: cutOff,
        farthestTypical: cutOff,
        leastLogDensity,
      };
    }),
  );
}

export function flagRows(
  likelihood: Likelihood,
  parameters: Parameters,
  thresholds: readonly Threshold[][],
  rule: LabelRule,
): FlaggedRows {
  const posteriors = posteriorsOf(likelihood, parameters);
  const probable = atypicalBits(posteriors);
  if (thresholds.length === 0) return { ...posteriors, flags: probable };
  if (thresholds[0][0].leastLogDensity !== undefined)
    return { ...posteriors, flags: trimmedFlags(likelihood, parameters, thresholds, posteriors) };
  const flags =
    rule === 'evidence' ? supportedFlags(likelihood, parameters, thresholds, posteriors, probable) : probable;
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < flags.length; row++) {
      if (distance[row] > thresholds[posteriors.groups[row]][side].farthestTypical) flags[row] |= 1 << side;
    }
  });
  clearShapeFlags(likelihood, parameters, thresholds, flags);
  return { ...posteriors, flags: withKnownFlags(likelihood, flags) };
}

/** Takes back, in place, the flags of rows that their block's scale model accounts for. */
function clearShapeFlags(
  likelihood: Likelihood,
  parameters: Parameters,
  thresholds: readonly Threshold[][],
  flags: Uint8Array,
): void {
  if (!thresholds.flat().some(({ scaleModel }) => scaleModel)) return;
  likelihood.inspect(parameters, ({ groups, likeliest }, first, rows) =>
    likelihood.specification.sides.forEach(({ design, targets }, side) => {
      for (let row = 0; row < rows; row++) {
        const { scaleModel, extremeDistance } = thresholds[likeliest[row]][side];
        if (!scaleModel || !(flags[first + row] & (1 << side))) continue;
        const deviations = targets.map((column) => groups[likeliest[row]].deviations[column][row]);
        const place = design.map((column) => cell(likelihood.data, first + row, column) || 0);
        if (scaledDistance(scaleModel, deviations, place) <= extremeDistance) flags[first + row] &= ~(1 << side);
      }
    }),
  );
}

/** A trimmed row is flagged on each side on which it is far, and else on the further. One with gaps has a density of another kind, and goes by its distances. */
function trimmedFlags(
  likelihood: Likelihood,
  parameters: Parameters,
  thresholds: readonly Threshold[][],
  { groups, sides }: Posteriors,
): Uint8Array {
  const [{ specification, data }, densities] = [likelihood, likelihood.logDensities(parameters)];
  const far = specification.sides.map(({ targets }) => chiSquareUpperQuantile(FAR_TAIL, targets.length));
  return new Uint8Array(data.rows).map((_, row) => {
    const own = thresholds[groups[row]];
    const bitsWhere = (test: (distance: number, side: number) => boolean): number =>
      sum(sides.map(({ distance }, side) => Number(test(distance[row], side)) << side));
    if (!isComplete(data, row)) return bitsWhere((distance, side) => distance > own[side].farthestTypical);
    if (densities[row] > (own[0].leastLogDensity ?? -Infinity)) return 0;
    const least = Math.min(1, Math.max(...sides.map(({ distance }, side) => distance[row] / far[side])));
    return bitsWhere((distance, side) => distance / far[side] >= least);
  });
}

export function convertThreshold(threshold: Threshold, side: Side, scalings: readonly Scaling[]): Threshold {
  return { ...threshold, plainCovariance: convertCovariance(threshold.plainCovariance, side, scalings) };
}
