// The gradient of the log-likelihood, written to `model.result`. By Fisher's identity it is the
// gradient of the expected complete-data log-likelihood, so it follows from the moments.
import { differentiateCounts } from './discrete';
import { applyPrecision, atypicalDistance, combineMoments } from './moments';
import { slope } from './scaled';
import { Block, Group, Model } from './state';
import { symmetricEntry } from './triangular';

export function differentiate(model: Model): void {
  const groups = model.groups;
  let members: f64 = 0;
  for (let g = 0; g < groups.length; g++) members += model.membersOf(groups[g]);
  for (let g = 0; g < groups.length; g++) {
    const group = groups[g];
    model.result[group.at] = model.membersOf(group) - members * Math.exp(group.logWeight);
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b];
      combineMoments(block, model.matrix);
      differentiateCoefficients(model, group, block);
      if (block.side.discrete) {
        differentiateCounts(model, block);
      } else {
        differentiateRoot(model, block);
        differentiateContamination(model, block);
      }
    }
  }
}

/** The inverse covariance times the residuals' cross-products with the design. */
function differentiateCoefficients(model: Model, group: Group, block: Block): void {
  const size = block.side.size,
    targets = block.side.targets,
    design = size - targets;
  const gradient = model.result.from(block.at),
    vector = model.vector;
  for (let p = 0; p < design; p++) {
    for (let t = 0; t < targets; t++) vector[t] = model.matrix[(design + t) * size + p];
    applyPrecision(block, vector);
    for (let t = 0; t < targets; t++) {
      gradient[t * design + p] = p == 0 ? vector[t] : vector[t] + group.centre[p - 1] * gradient[t * design];
    }
  }
}

/** With root L and residual scatter S: inverse(L L') S inverse(L') - n inverse(L'), on and below the diagonal. */
function differentiateRoot(model: Model, block: Block): void {
  const size = block.side.size,
    targets = block.side.targets,
    design = size - targets;
  const gradient = model.result.from(block.at + block.side.rootAt),
    vector = model.vector;
  for (let j = 0; j < targets; j++) {
    vector.clear(targets);
    for (let i = 0; i < targets; i++) {
      for (let m = 0; m <= j; m++) {
        vector[i] += symmetricEntry(model.matrix, size, design + i, design + m) * block.whitening[j * targets + m];
      }
    }
    applyPrecision(block, vector);
    // A diagonal entry is stored as its log.
    vector[j] = vector[j] / block.whitening[j * targets + j] - block.rows;
    for (let i = j; i < targets; i++) gradient[(i * (i + 1)) / 2 + j] = vector[i];
  }
}

function differentiateContamination(model: Model, block: Block): void {
  const side = block.side,
    gradient = model.result.from(block.at);
  gradient[side.shareAt] = 0;
  gradient[side.inflationAt] = 0;
  if (model.scaled)
    gradient[side.shareAt] = block.rows * slope(block.tailSum / block.rows, model.parameters[block.at + side.shareAt]);
  if (!model.contaminated) return;
  block.shift.clear(side.targets * side.size);
  gradient[side.shareAt] = block.typicalMoments[0] - Math.exp(block.logTypical) * block.rows;
  gradient[side.inflationAt] =
    0.5 * (atypicalDistance(block, model.vector) / block.inflation - side.targets * block.atypicalMoments[0]);
}
