// The t family. A row's weight w = (ν + d) / (ν + δ) takes the place of its typical probability in the moments.
// Only the last block's targets may have gaps, and d is then the number that the row has.
import { fill } from './columns';
import { digammaLessLog, logGamma } from './gamma';
import { patternOf } from './gap-patterns';
import { Doubles } from './memory';
import { Block, Group, Model } from './state';

const LEAST_FREEDOM: f64 = 2;
const GREATEST_FREEDOM: f64 = 200;
const BISECTIONS: i32 = 46;

export function prepareFreedom(model: Model, block: Block, own: Doubles): void {
  const freedom = Math.exp(own[block.side.shareAt]),
    half = freedom / 2;
  block.freedom = freedom;
  block.discount = 0;
  block.tailSum = 0;
  for (let d = model.hasGaps ? 0 : block.side.targets; d <= block.side.targets; d++) {
    block.tailNormalisers[d] =
      logGamma(half + 0.5 * d) - logGamma(half) - 0.5 * d * Math.log(half) - (half + 0.5 * d) * Math.log1p(d / freedom);
    block.tailOffsets[d] = digammaLessLog(half + 0.5 * d);
  }
}

/** Adds a block's density to the group's, given its distances. */
export function weighStudent(model: Model, group: Group, block: Block, span: usize): void {
  const freedom = block.freedom,
    hasGaps = model.hasGaps && block == group.blocks[group.blocks.length - 1];
  fill(block.atypical, 0, span);
  if (hasGaps) fill(group.gaps.posteriors, 1, span);
  for (let row = 0; row < <i32>(span >> 3); row++) {
    const gaps = hasGaps ? model.gaps.counts[row] : 0,
      present = block.side.targets - gaps;
    const weight = (freedom + present) / (freedom + block.distance[row]),
      logWeight = Math.log(weight);
    const logKernel = 0.5 * (freedom + present) * logWeight;
    group.membership[row] +=
      block.tailNormalisers[present] + logKernel + (gaps > 0 ? patternOf(model, group, row, 1)[0] : 0);
    block.typical[row] = weight;
    block.tailTerms[row] = logWeight - weight + block.tailOffsets[present];
  }
}

/** Twice the slope of the expected log-likelihood in ν, per row. */
export function freedomSlope(block: Block, freedom: f64): f64 {
  return 1 + block.tailSum / block.rows - digammaLessLog(freedom / 2);
}

/** The slope falls as ν rises, so bisection finds the maximum within the bounds. */
export function updateFreedom(model: Model, block: Block): void {
  let low = Math.log(LEAST_FREEDOM),
    high = Math.log(GREATEST_FREEDOM);
  for (let turn = 0; turn < BISECTIONS; turn++) {
    const middle = (low + high) / 2;
    if (freedomSlope(block, Math.exp(middle)) > 0) low = middle;
    else high = middle;
  }
  model.result[block.at + block.side.shareAt] = (low + high) / 2;
  model.result[block.at + block.side.inflationAt] = 0;
}
