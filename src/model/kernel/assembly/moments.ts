// The sums from which both CM-steps and the gradient follow.
import { multiply } from './columns';
import { tallyCounts } from './discrete';
import { Doubles } from './memory';
import { addProducts } from './products';
import { Block, Group, Model, Side } from './state';
import { dot, sum } from './sums';
import { inner } from './triangular';

export function accumulate(model: Model, span: usize): void {
  for (let g = 0; g < model.groups.length; g++) {
    const group = model.groups[g];
    model.gathered.gather(group.membership, group.deviations, span);
    for (let b = model.sharesMoments ? group.blocks.length - 1 : 0; b < group.blocks.length; b++) {
      const block = group.blocks[b];
      if (block.side.discrete) accumulateCounts(model, group, block, span);
      else if (model.scaled) accumulateScaled(model, group, block, span);
      else if (model.contaminated && !isUninflated(model, block)) accumulateContaminated(model, group, block, span);
      else addMoments(model, block.typicalMoments, block.side, group.membership);
    }
  }
}

function accumulateCounts(model: Model, group: Group, block: Block, span: usize): void {
  tallyCounts(model, group, block, span);
  addMoments(model, block.typicalMoments, block.side, model.weights);
}

function accumulateContaminated(model: Model, group: Group, block: Block, span: usize): void {
  multiply(model.weights, group.membership, block.typical, span);
  addMoments(model, block.typicalMoments, block.side, model.weights);
  multiply(model.weights, group.membership, block.atypical, span);
  addMoments(model, block.atypicalMoments, block.side, model.weights);
}

/** Every row of such a block is typical with the same probability. So its moments are summed once, and parted at the end. */
function isUninflated(model: Model, block: Block): bool {
  return model.contaminated && block.inflation == 1 && !model.knownLabels && !block.side.discrete;
}

function partMoments(block: Block): void {
  const typical = Math.exp(block.logTypical),
    atypical = Math.exp(block.logAtypical);
  for (let i = 0; i < block.side.size * block.side.size; i++) {
    block.atypicalMoments[i] = atypical * block.typicalMoments[i];
    block.typicalMoments[i] *= typical;
  }
}

/** Of the atypical moments only the first is used. It makes up the group's rows. */
function accumulateScaled(model: Model, group: Group, block: Block, span: usize): void {
  multiply(model.weights, group.membership, block.typical, span);
  block.atypicalMoments[0] += sum(group.membership, span) - sum(model.weights, span);
  block.tailSum += dot(group.membership, block.tailTerms, span);
  addMoments(model, block.typicalMoments, block.side, model.weights);
}

export function clearMoments(block: Block): void {
  block.typicalMoments.clear(block.side.size * block.side.size);
  block.atypicalMoments.clear(block.side.size * block.side.size);
}

/** Completes a group's moments. */
export function settleMoments(model: Model, group: Group): void {
  for (let b = 0; b < group.blocks.length; b++) if (isUninflated(model, group.blocks[b])) partMoments(group.blocks[b]);
  const first = group.blocks[0],
    last = group.blocks[group.blocks.length - 1];
  if (!model.sharesMoments || first == last) return;
  for (let i = 0; i < first.side.size; i++) {
    for (let j = 0; j <= i; j++)
      first.typicalMoments[i * first.side.size + j] = last.typicalMoments[i * last.side.size + j];
  }
}

/** Adds the weighted cross-products of (1, the gathered columns) to the lower triangle of `moments`. */
function addMoments(model: Model, moments: Doubles, side: Side, weights: Doubles): void {
  const rows = model.gathered;
  const isUnrelated = model.isForUpdate && side.diagonal && side.predictors == 0;
  addProducts(moments, side.size, rows.weightsOf(weights), rows.columns, model.weighted, isUnrelated, rows.span);
}

/** Writes the moments under the regression weights z (u + (1 - u) / eta) to `target`. */
export function combineMoments(block: Block, target: Doubles): void {
  const length = block.side.size * block.side.size;
  for (let i = 0; i < length; i++) target[i] = block.typicalMoments[i] + block.discount * block.atypicalMoments[i];
}

/**
 * The sum of z (1 - u) delta, where delta is the distance under the block's `whitening` once its
 * coefficients have moved by `shift`: a trace with the atypical moments.
 */
export function atypicalDistance(block: Block, direction: Doubles): f64 {
  const size = block.side.size,
    targets = block.side.targets,
    design = size - targets;
  let total: f64 = 0;
  for (let t = 0; t < targets; t++) {
    const whitening = block.whitening.from(t * targets);
    direction.clear(size);
    for (let s = 0; s <= t; s++) {
      direction[design + s] = whitening[s];
      for (let p = 0; p < design; p++) direction[p] -= whitening[s] * block.shift[s * size + p];
    }
    for (let i = 0; i <= design + t; i++) {
      const row = block.atypicalMoments.from(i * size);
      total += direction[i] * (2 * inner(row, direction, i) + row[i] * direction[i]);
    }
  }
  return total;
}

/** Multiplies by the inverse covariance, in place. */
export function applyPrecision(block: Block, vector: Doubles): void {
  const size = block.side.targets,
    whitening = block.whitening;
  for (let i = size - 1; i >= 0; i--) {
    vector[i] *= whitening[i * size + i];
    for (let j = 0; j < i; j++) vector[i] += whitening[i * size + j] * vector[j];
  }
  for (let i = 0; i < size; i++) {
    vector[i] *= whitening[i * size + i];
    for (let j = i + 1; j < size; j++) vector[i] += whitening[j * size + i] * vector[j];
  }
}
