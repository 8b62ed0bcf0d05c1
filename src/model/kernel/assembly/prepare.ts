// Turns the parameter vector into the constants that a pass needs, and empties the sums.
import { prepareGaps } from './gap-patterns';
import { Doubles } from './memory';
import { clearMoments } from './moments';
import { Block, Group, HALF_LOG_TWO_PI, Model } from './state';
import { clearSubjects } from './subjects';
import { invertInPlace } from './triangular';

export function prepare(model: Model): void {
  const groups = model.groups;
  let totalWeight: f64 = 0;
  for (let g = 0; g < groups.length; g++) totalWeight += Math.exp(model.parameters[groups[g].at]);
  for (let g = 0; g < groups.length; g++) {
    const group = groups[g];
    group.logNormaliser = group.logWeight = model.parameters[group.at] - Math.log(totalWeight);
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b];
      const own = model.parameters.from(block.at);
      centreIntercepts(group, block, own);
      if (block.side.discrete) prepareCounts(block);
      else group.logNormaliser += prepareWhitening(block, own);
      if (model.contaminated) prepareContamination(block, own);
      if (model.scaled) block.discount = block.tailSum = 0;
      clearMoments(block);
    }
    if (model.hasGaps) prepareGaps(model, group);
  }
  model.logLikelihood = 0;
  model.hasSubjectPosteriors = model.isStart = false;
  if (model.subjects > 0) clearSubjects(model);
}

function centreIntercepts(group: Group, block: Block, own: Doubles): void {
  const predictors = block.side.predictors;
  for (let t = 0; t < block.side.targets; t++) {
    const coefficients = own.from(t * (predictors + 1));
    let fitted = coefficients[0];
    for (let p = 0; p < predictors; p++) fitted += coefficients[1 + p] * group.centre[p];
    group.intercepts[predictors + t] = fitted;
    if (predictors == 0) group.centre[t] = fitted;
  }
}

/** Returns the log of the Gaussian density's normaliser. */
function prepareWhitening(block: Block, own: Doubles): f64 {
  const size = block.side.targets;
  let logNormaliser = -HALF_LOG_TWO_PI * size;
  let at = block.side.rootAt;
  block.isDiagonal = true;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      if (own[at] != 0) block.isDiagonal = false;
      block.whitening[i * size + j] = own[at++];
    }
    logNormaliser -= own[at];
    block.whitening[i * size + i] = Math.exp(own[at++]);
  }
  invertInPlace(block.whitening, size);
  return logNormaliser;
}

function prepareContamination(block: Block, own: Doubles): void {
  const logOdds = own[block.side.shareAt];
  const logInflation = own[block.side.inflationAt];
  block.inflation = Math.exp(logInflation);
  block.discount = 1 / block.inflation;
  block.logTypical = -Math.log1p(Math.exp(-logOdds));
  block.logAtypical = block.logTypical - logOdds - (block.side.discrete ? 0 : 0.5 * block.side.targets * logInflation);
}

/** The weights of working residuals are their precisions already. */
function prepareCounts(block: Block): void {
  block.whitening[0] = 1;
  block.counts.clear();
}
