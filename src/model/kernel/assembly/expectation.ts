// The E-step on one tile: distances, posterior probabilities and the log-likelihood.
import { addMultiple, copy, fill, multiply, scaledSquares, squaredLengths, subtractFitted, zeroGaps } from './columns';
import { mayBeWild, weighCounts } from './discrete';
import { exponentiate } from './exponential';
import { fillGaps, separateDistances, weighGaps } from './gap-expectation';
import { Doubles, DUO, spanOf } from './memory';
import { weighScaled } from './scaled';
import { Block, Group, Model } from './state';

export function expect(model: Model, tile: Doubles, rows: i32, isInspected: bool): void {
  const span = spanOf(rows);
  weighGroups(model, tile, rows, isInspected);
  if (model.hasSubjectPosteriors) {
    takeFromSubjects(model, tile.column(model.columns), rows, isInspected);
  } else {
    normalise(model, span);
    model.logLikelihood += logLikelihood(model, rows);
  }
  // The rows that pad the last octet must add nothing to any sum.
  for (let g = 0; g < model.groups.length; g++) {
    for (let row = rows; row < <i32>(span >> 3); row++) model.groups[g].membership[row] = 0;
  }
}

/** Leaves each group's weighted density in its `membership` and `factor`. */
export function weighGroups(model: Model, tile: Doubles, rows: i32, isInspected: bool): void {
  const span = spanOf(rows);
  if (model.hasGaps) model.gaps.find(tile, rows);
  model.labels = tile.column(model.storedColumns - 1);
  for (let g = 0; g < model.groups.length; g++) {
    const group = model.groups[g];
    deviate(model, group, tile, span);
    weigh(model, group, tile, span, isInspected);
    if (model.knownLabels) imposeLabels(model, group, rows);
    if (model.hasGaps && !model.scaled) weighGaps(model, group);
    if (model.hasGaps && isInspected) separateDistances(model, group);
    if (isInspected) copy(group.logDensity, group.membership, span);
    if (model.knownGroups) excludeOtherGroups(group, g, tile.column(model.knownAt), rows);
  }
}

/** Each row has its subject's z, and an equal share of its log density. */
function takeFromSubjects(model: Model, subjects: Doubles, rows: i32, isInspected: bool): void {
  for (let g = 0; g < model.groups.length; g++) {
    const membership = model.groups[g].membership,
      ofSubject = model.groups[g].ofSubject;
    for (let row = 0; row < rows; row++) membership[row] = ofSubject[<i32>subjects[row]];
  }
  for (let row = 0; row < rows && isInspected; row++) {
    model.peak[row] = model.logDensityOfSubject[<i32>subjects[row]] / model.rowsOfSubject[<i32>subjects[row]];
    model.total[row] = 1;
  }
}

export function deviate(model: Model, group: Group, tile: Doubles, span: usize): void {
  const deviations = group.deviations;
  // Covariates that no block describes are used as they are.
  const first = model.sides[0];
  for (let p = first.predictors == 0 ? first.targets : 0; p < model.sides[model.sides.length - 1].predictors; p++) {
    copy(deviations.column(p), tile.column(p), span);
  }
  for (let b = 0; b < group.blocks.length; b++) {
    const block = group.blocks[b];
    const predictors = block.side.predictors;
    for (let t = 0; t < block.side.targets && !block.side.discrete; t++) {
      const c = predictors + t;
      const slopes = model.parameters.from(block.at + t * (predictors + 1) + 1);
      subtractFitted(deviations.column(c), tile.column(c), group.intercepts[c], deviations, slopes, predictors, span);
      if (model.hasGaps && model.gaps.inTile[c]) zeroGaps(deviations.column(c), span);
    }
  }
  if (model.hasGaps) fillGaps(model, group);
}

function weigh(model: Model, group: Group, tile: Doubles, span: usize, isInspected: bool): void {
  fill(group.membership, group.logNormaliser, span);
  if (model.contaminated) fill(group.factor, 1, span);
  for (let b = 0; b < group.blocks.length; b++) {
    const block = group.blocks[b];
    const residuals = group.deviations.column(block.side.predictors);
    if (block.side.discrete) weighCounts(model, group, block, tile, span, isInspected);
    else if (block.isDiagonal) scaledSquares(block.distance, residuals, block.whitening, block.side.targets, span);
    else squaredLengths(block.distance, residuals, block.whitening, block.side.targets, span);
    if (block.side.discrete ? mayBeWild(model, block) : model.contaminated) {
      compareComponents(group, block, model.weights, span);
      exponentiate(model.weights, span);
      shareBetweenComponents(group, block, model.weights, span);
    } else if (model.scaled) {
      weighScaled(model, group, block, span);
    } else {
      addMultiple(group.membership, -0.5, block.distance, span);
      if (block.side.discrete) makeTypical(block, span);
    }
    // To a caller, a count's distance is its deviance.
    if (block.side.discrete && isInspected) multiply(block.distance, residuals, residuals, span);
  }
}

export function makeTypical(block: Block, span: usize): void {
  fill(block.typical, 1, span);
  fill(block.atypical, 0, span);
}

/**
 * Adds the larger of the two components' log densities to the group's, and writes the log of
 * (smaller / larger) to `ratio`. Which is larger waits in `typical`, as a mask.
 */
function compareComponents(group: Group, block: Block, ratio: Doubles, span: usize): void {
  const logTypical = f64x2.splat(block.logTypical),
    logAtypical = f64x2.splat(block.logAtypical);
  const typicalRate = f64x2.splat(0.5),
    atypicalRate = f64x2.splat(block.side.discrete ? 0.5 : 0.5 / block.inflation);
  const distances = block.distance,
    atypicalDistances = block.side.discrete ? block.counts.strayDistance : distances,
    masks = block.typical,
    logDensities = group.membership;
  for (let at: usize = 0; at < span; at += DUO) {
    const typical = f64x2.sub(logTypical, f64x2.mul(typicalRate, distances.duo(at).value));
    const atypical = f64x2.sub(logAtypical, f64x2.mul(atypicalRate, atypicalDistances.duo(at).value));
    const larger = f64x2.pmax(typical, atypical);
    logDensities.duo(at).value = f64x2.add(logDensities.duo(at).value, larger);
    ratio.duo(at).value = f64x2.sub(f64x2.pmin(typical, atypical), larger);
    masks.duo(at).value = f64x2.ge(typical, atypical);
  }
}

function shareBetweenComponents(group: Group, block: Block, ratio: Doubles, span: usize): void {
  const one = f64x2.splat(1);
  const typical = block.typical,
    atypical = block.atypical,
    factors = group.factor;
  for (let at: usize = 0; at < span; at += DUO) {
    const total = f64x2.add(one, ratio.duo(at).value);
    const larger = f64x2.div(one, total);
    const smaller = f64x2.mul(ratio.duo(at).value, larger);
    const typicalIsLarger = typical.duo(at).value;
    typical.duo(at).value = v128.bitselect(larger, smaller, typicalIsLarger);
    atypical.duo(at).value = v128.bitselect(smaller, larger, typicalIsLarger);
    factors.duo(at).value = f64x2.mul(factors.duo(at).value, total);
  }
}

/** A row whose label is known has the density of that one component. */
function imposeLabels(model: Model, group: Group, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const component = model.knownComponent(row);
    if (component < 0) continue;
    group.membership[row] = group.logNormaliser;
    group.factor[row] = 1;
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b],
        isAtypical = (component >> b) & 1;
      group.membership[row] += isAtypical
        ? block.logAtypical - 0.5 * block.discount * block.distance[row]
        : block.logTypical - 0.5 * block.distance[row];
      block.atypical[row] = isAtypical;
      block.typical[row] = 1 - isAtypical;
    }
  }
}

function excludeOtherGroups(group: Group, index: i32, known: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    if (known[row] >= 0 && known[row] != <f64>index) group.membership[row] = -Infinity;
  }
}

/** Turns the groups' densities into posterior probabilities, by log-sum-exp. */
export function normalise(model: Model, span: usize): void {
  const groups = model.groups,
    peak = model.peak,
    total = model.total,
    reciprocal = model.weights;
  if (groups.length == 1) {
    copy(peak, groups[0].membership, span);
    fill(groups[0].membership, 1, span);
    copy(total, model.contaminated ? groups[0].factor : groups[0].membership, span);
    return;
  }
  fill(peak, -Infinity, span);
  for (let g = 0; g < groups.length; g++) {
    const logDensity = groups[g].membership;
    for (let at: usize = 0; at < span; at += DUO) {
      peak.duo(at).value = f64x2.pmax(peak.duo(at).value, logDensity.duo(at).value);
    }
  }
  fill(total, 0, span);
  for (let g = 0; g < groups.length; g++) {
    const density = groups[g].membership;
    addMultiple(density, -1, peak, span);
    exponentiate(density, span);
    if (model.contaminated) multiply(density, density, groups[g].factor, span);
    addMultiple(total, 1, density, span);
  }
  const one = f64x2.splat(1);
  for (let at: usize = 0; at < span; at += DUO) reciprocal.duo(at).value = f64x2.div(one, total.duo(at).value);
  for (let g = 0; g < groups.length; g++) multiply(groups[g].membership, groups[g].membership, reciprocal, span);
}

/** After the E-step: each row's most probable group, the first of equals, and its probability. */
export function findLikeliest(model: Model, span: usize): void {
  const likeliest = model.likeliest,
    greatest = model.greatest;
  fill(likeliest, 0, span);
  fill(greatest, 0, span);
  for (let g = 0; g < model.groups.length; g++) {
    const membership = model.groups[g].membership,
      index = f64x2.splat(<f64>g);
    for (let at: usize = 0; at < span; at += DUO) {
      const own = membership.duo(at).value,
        best = greatest.duo(at).value;
      likeliest.duo(at).value = v128.bitselect(index, likeliest.duo(at).value, f64x2.gt(own, best));
      greatest.duo(at).value = f64x2.pmax(best, own);
    }
  }
}

/** Each total is between 1 and 4k, so a tile's product cannot overflow and one log serves it all. */
function logLikelihood(model: Model, rows: i32): f64 {
  const peak = model.peak,
    total = model.total;
  let peaks: f64 = 0,
    product: f64 = 1;
  for (let row = 0; row < rows; row++) {
    peaks += peak[row];
    product *= total[row];
  }
  return peaks + Math.log(product);
}
