// Both CM-steps, from the moments alone. Reads `model.parameters` and writes `model.result`.
import { nextDispersion, nextInflation } from './discrete';
import { factoriseAboveFloor } from './floor';
import { Doubles } from './memory';
import { atypicalDistance, combineMoments } from './moments';
import { bestShape } from './scaled';
import { Block, Group, Model } from './state';
import { factorise, inner, invertInPlace, solveTransposed } from './triangular';

const FEWEST_ROWS: f64 = 0.5;
/** A predictor is constant in a group when its sum of squares there, given the others, is below this share of its floor. */
const CONSTANT_SHARE: f64 = 1e-6;

/** False when a group has no rows left. */
export function maximiseLines(model: Model): bool {
  const groups = model.groups;
  let rows: f64 = 0,
    members: f64 = 0;
  for (let g = 0; g < groups.length; g++) {
    rows += groups[g].blocks[0].rows;
    members += model.membersOf(groups[g]);
  }
  for (let g = 0; g < groups.length; g++) {
    if (!(groups[g].blocks[0].rows >= FEWEST_ROWS)) return false;
    model.result[groups[g].at] = Math.log(model.membersOf(groups[g]) / members);
  }
  for (let s = 0; s < model.sides.length; s++) {
    if (model.sides[s].common) poolMoments(model, s, rows);
    for (let g = 0; g < groups.length; g++) regress(model, groups[g], groups[g].blocks[s]);
  }
  return true;
}

/** Gives each group its share of the side's total moments, so that all of them get the update of the whole table. */
function poolMoments(model: Model, side: i32, rows: f64): void {
  const groups = model.groups,
    size = model.sides[side].size;
  let tailSum: f64 = 0;
  for (let g = 0; g < groups.length; g++) tailSum += groups[g].blocks[side].tailSum;
  // The first entries make up a block's rows, so they change last.
  for (let at = size * size - 1; at >= 0; at--) {
    let typical: f64 = 0,
      atypical: f64 = 0;
    for (let g = 0; g < groups.length; g++) {
      typical += groups[g].blocks[side].typicalMoments[at];
      atypical += groups[g].blocks[side].atypicalMoments[at];
    }
    for (let g = 0; g < groups.length; g++) {
      const block = groups[g].blocks[side],
        share = block.rows / rows;
      block.tailSum = share * tailSum;
      block.typicalMoments[at] = share * typical;
      block.atypicalMoments[at] = share * atypical;
    }
  }
}

export function maximiseSpreads(model: Model): void {
  const groups = model.groups;
  let rows: f64 = 0;
  for (let g = 0; g < groups.length; g++) rows += groups[g].blocks[0].rows;
  for (let s = 0; s < model.sides.length; s++) {
    for (let g = 0; g < groups.length; g++) {
      const block = groups[g].blocks[s];
      if (block.side.discrete) {
        model.result[block.at + block.side.rootAt] = nextDispersion(model, block);
      } else {
        estimateCovariance(model, s, block, rows);
        storeCovariance(model, block);
      }
      updateContamination(model, block);
      if (model.scaled) model.result[block.at + block.side.shareAt] = bestShape(block.tailSum / block.rows);
    }
  }
}

/**
 * Weighted least squares of the current residuals on the design. Solving for the change keeps precision.
 */
function regress(model: Model, group: Group, block: Block): void {
  const size = block.side.size,
    targets = block.side.targets,
    design = size - targets;
  const matrix = model.matrix,
    leastPivots = model.vector;
  combineMoments(block, matrix);
  leastPivots[0] = 0;
  for (let p = 1; p < design; p++) leastPivots[p] = group.held[p - 1] ? Infinity : CONSTANT_SHARE * model.floors[p - 1];
  factorise(matrix, size, design, leastPivots);
  for (let t = 0; t < targets; t++) {
    const row = matrix.from((design + t) * size),
      shift = block.shift.from(t * size);
    for (let s = 0; s <= t; s++) block.scatter[t * targets + s] = row[design + s];
    for (let p = 0; p < design; p++) shift[p] = row[p];
    if (block.side.discrete && !model.isStart) shorten(shift, design, block.typicalMoments[0]);
    solveTransposed(matrix, size, shift, design);

    const before = model.parameters.from(block.at + t * design),
      after = model.result.from(block.at + t * design);
    for (let p = 1; p < design; p++) if (matrix[p * size + p] == 0) holdAtZero(model, size, p, before[p], shift);
    for (let p = 0; p < design; p++) after[p] = before[p] + shift[p];
    for (let p = 1; p < design; p++) after[0] -= shift[p] * group.centre[p - 1];
  }
}

/** Far from the maximum, a step of scoring overshoots. So it moves the line by at most 1, in root mean square. The step is whitened. */
function shorten(step: Doubles, length: i32, totalWeight: f64): void {
  const size = sqrt(inner(step, step, length) / totalWeight);
  for (let p = 0; p < length && size > 1; p++) step[p] /= size;
}

/** Hands the slope of a predictor that earlier ones explain over to them, which leaves the group's fitted values as they are. */
function holdAtZero(model: Model, size: i32, predictor: i32, slope: f64, shift: Doubles): void {
  const explanation = model.vector;
  for (let p = 0; p < predictor; p++) explanation[p] = model.matrix[predictor * size + p];
  solveTransposed(model.matrix, size, explanation, predictor);
  for (let p = 0; p < predictor; p++) shift[p] += slope * explanation[p];
  shift[predictor] = -slope;
}

/** Leaves the covariance in `block.whitening`. */
function estimateCovariance(model: Model, sideIndex: i32, block: Block, rows: f64): void {
  const side = block.side,
    size = side.targets;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const at = i * size + j;
      if (side.diagonal && i != j) block.whitening[at] = 0;
      else if (side.shared) block.whitening[at] = pooledScatter(model, sideIndex, at) / rows;
      else block.whitening[at] = block.scatter[at] / block.rows;
    }
  }
}

function pooledScatter(model: Model, sideIndex: i32, at: i32): f64 {
  let total: f64 = 0;
  for (let g = 0; g < model.groups.length; g++) total += model.groups[g].blocks[sideIndex].scatter[at];
  return total;
}

function storeCovariance(model: Model, block: Block): void {
  const size = block.side.targets,
    root = block.whitening;
  factoriseAboveFloor(root, size, model.floors.from(block.side.predictors), model.matrix, model.eigenvectors);

  let at = block.at + block.side.rootAt;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) model.result[at++] = root[i * size + j];
    model.result[at++] = Math.log(root[i * size + i]);
  }
}

function updateContamination(model: Model, block: Block): void {
  if (!model.contaminated || block.leastShare == 1) {
    storeContamination(model.result, block, model.contaminated ? model.greatestShare : 0.5, 1);
    return;
  }
  const isDiscrete = block.side.discrete;
  const share = isDiscrete ? 1 - block.counts.strays / block.counts.answered : block.typicalMoments[0] / block.rows;
  const inflation = isDiscrete ? nextInflation(model, block) : gaussianInflation(model, block);
  storeContamination(
    model.result,
    block,
    min(max(share, block.leastShare), model.greatestShare),
    min(max(inflation, 1), model.greatestInflation),
  );
}

function gaussianInflation(model: Model, block: Block): f64 {
  const atypicalRows = block.atypicalMoments[0];
  invertInPlace(block.whitening, block.side.targets);
  return atypicalRows > 0 ? atypicalDistance(block, model.vector) / (block.side.targets * atypicalRows) : 1;
}

function storeContamination(parameters: Doubles, block: Block, share: f64, inflation: f64): void {
  parameters[block.at + block.side.shareAt] = Math.log(share / (1 - share));
  parameters[block.at + block.side.inflationAt] = Math.log(inflation);
}
