// Both CM-steps, from the moments alone. Reads `model.parameters` and writes `model.result`.
import { Doubles } from './memory';
import { atypicalDistance, combineMoments } from './moments';
import { Block, Group, Model } from './state';
import { factorise, invertInPlace, solveTransposed } from './triangular';

/** Outcomes. A collapse of side s is COLLAPSED + s. */
const UPDATED: i32 = 0;
const EMPTIED: i32 = 1;
const COLLAPSED: i32 = 2;

const FEWEST_ROWS: f64 = 0.5;

export function maximise(model: Model): i32 {
  const groups = model.groups;
  let rows: f64 = 0;
  for (let g = 0; g < groups.length; g++) rows += groups[g].blocks[0].rows;
  for (let g = 0; g < groups.length; g++) {
    const own = groups[g].blocks[0].rows;
    if (!(own >= FEWEST_ROWS)) return EMPTIED;
    model.result[groups[g].at] = Math.log(own / rows);
  }
  for (let s = 0; s < model.sides.length; s++) {
    for (let g = 0; g < groups.length; g++) regress(model, groups[g], groups[g].blocks[s]);
    for (let g = 0; g < groups.length; g++) {
      const block = groups[g].blocks[s];
      estimateCovariance(model, s, block, rows);
      if (!storeCovariance(model, block)) return COLLAPSED + s;
      updateContamination(model, block);
    }
  }
  return UPDATED;
}

/**
 * Weighted least squares of the current residuals on the design. Solving for the change keeps
 * precision, and a coefficient that the group's rows do not determine stays where it is.
 */
function regress(model: Model, group: Group, block: Block): void {
  const size = block.side.size,
    targets = block.side.targets,
    design = size - targets;
  const matrix = model.matrix;
  combineMoments(block, matrix);
  factorise(matrix, size, design);
  for (let t = 0; t < targets; t++) {
    const row = matrix.from((design + t) * size),
      shift = block.shift.from(t * size);
    for (let s = 0; s <= t; s++) block.scatter[t * targets + s] = row[design + s];
    for (let p = 0; p < design; p++) shift[p] = row[p];
    solveTransposed(matrix, size, shift, design);

    const before = model.parameters.from(block.at + t * design),
      after = model.result.from(block.at + t * design);
    for (let p = 0; p < design; p++) after[p] = before[p] + shift[p];
    for (let p = 1; p < design; p++) after[0] -= shift[p] * group.centre[p - 1];
  }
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

/** False when the variance in some direction is no more than rounding alone would give. */
function storeCovariance(model: Model, block: Block): bool {
  const size = block.side.targets,
    root = block.whitening,
    excess = model.matrix;
  for (let i = 0; i < size * size; i++) excess[i] = root[i];
  for (let i = 0; i < size; i++) excess[i * size + i] -= model.roundingVariances[block.side.predictors + i];
  if (!factorise(excess, size, size) || !factorise(root, size, size)) return false;

  let at = block.at + block.side.rootAt;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) model.result[at++] = root[i * size + j];
    model.result[at++] = Math.log(root[i * size + i]);
  }
  return true;
}

function updateContamination(model: Model, block: Block): void {
  if (!model.contaminated) {
    storeContamination(model.result, block, 0.5, 1);
    return;
  }
  const atypicalRows = block.atypicalMoments[0];
  invertInPlace(block.whitening, block.side.targets);
  const inflation = atypicalRows > 0 ? atypicalDistance(block, model.vector) / (block.side.targets * atypicalRows) : 1;
  storeContamination(
    model.result,
    block,
    min(max(block.typicalMoments[0] / block.rows, model.leastShare), model.greatestShare),
    min(max(inflation, 1), model.greatestInflation),
  );
}

function storeContamination(parameters: Doubles, block: Block, share: f64, inflation: f64): void {
  parameters[block.at + block.side.shareAt] = Math.log(share / (1 - share));
  parameters[block.at + block.side.inflationAt] = Math.log(inflation);
}
