// The distribution of a row's gaps given its other cells, which depends only on where the gaps are.
import { TileGaps } from './gap-state';
import { Doubles } from './memory';
import { applyPrecision } from './moments';
import { Block, Group, HALF_LOG_TWO_PI, Model } from './state';

/** Stands in for a pivot that rounding has wiped out, as a share of the largest diagonal entry. */
const LEAST_PIVOT: f64 = 1e-14;

/** Finds how each block's distance depends on the columns, and empties the cache and the sums. */
export function prepareGaps(model: Model, group: Group): void {
  for (let b = 0; b < group.blocks.length; b++) prepareBlock(model, group.blocks[b]);
  const length = 2 * model.components * (model.columns + 1) * (model.columns + 1);
  group.gaps.isCached.fill(false);
  group.gaps.crossMoments.doubles.clear(length);
  group.gaps.gapMoments.doubles.clear(length);
}

function prepareBlock(model: Model, block: Block): void {
  const targets = block.side.targets,
    predictors = block.side.predictors;
  for (let i = 0; i < predictors + targets; i++) {
    const gradient = block.gaps.gradients.from(i * targets);
    for (let t = 0; t < targets; t++)
      gradient[t] = i < predictors ? -slopeOf(model, block, t, i) : f64(i - predictors == t);
    applyPrecision(block, gradient);
    const curvature = block.gaps.curvature.from(i * model.columns);
    for (let t = 0; t < targets; t++) curvature[predictors + t] = gradient[t];
    for (let p = 0; p < predictors; p++) {
      curvature[p] = 0;
      for (let t = 0; t < targets; t++) curvature[p] -= slopeOf(model, block, t, p) * gradient[t];
    }
  }
}

export function slopeOf(model: Model, block: Block, target: i32, predictor: i32): f64 {
  return model.parameters[block.at + target * (block.side.predictors + 1) + 1 + predictor];
}

/** The factor on block b's distance in a component. */
export function rateOf(group: Group, b: i32, component: i32): f64 {
  return (component >> b) & 1 ? group.blocks[b].discount : 1;
}

/** How much more the first block's distance counts than the last one's. Unless it is 0, the gaps' best values move. */
export function contrastOf(group: Group, component: i32): f64 {
  return rateOf(group, 0, component) - rateOf(group, group.blocks.length - 1, component);
}

/** The row's pattern, factorised for this group. One that is not cached holds only until the next call. */
export function patternOf(model: Model, group: Group, row: i32, components: i32): Doubles {
  const gaps = model.gaps,
    number = gaps.patternOf[row];
  if (number < 0) return factorisePattern(model, group, row, components, gaps.pattern);
  const pattern = group.gaps.cache.from(gaps.patterns.offsets[number]);
  if (group.gaps.isCached[number]) return pattern;
  group.gaps.isCached[number] = true;
  return factorisePattern(model, group, row, model.components, pattern);
}

function factorisePattern(model: Model, group: Group, row: i32, components: i32, pattern: Doubles): Doubles {
  const count = model.gaps.counts[row];
  for (let component = 0; component < components; component++) {
    const part = pattern.from(component * (1 + count * count));
    let logDensity = HALF_LOG_TWO_PI * count;
    part.clear(1 + count * count);
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b];
      addCurvature(part.from(1), count, model.gaps, row, block, rateOf(group, b, component));
      logDensity += (component >> b) & 1 ? block.logAtypical : block.logTypical;
    }
    part[0] = logDensity - invertSymmetric(part.from(1), count) / 2;
  }
  return pattern;
}

/** Adds a multiple of a block's curvature in the row's first `count` gaps. */
export function addCurvature(matrix: Doubles, count: i32, gaps: TileGaps, row: i32, block: Block, rate: f64): void {
  for (let i = 0; i < count; i++) {
    const curvature = block.gaps.curvature.from(gaps.columnOf(row, i) * gaps.columns);
    for (let j = 0; j < count; j++) matrix[i * count + j] += rate * curvature[gaps.columnOf(row, j)];
  }
}

/** Gauss and Jordan's inversion of a positive definite matrix, in place. Returns the log of its determinant. */
export function invertSymmetric(matrix: Doubles, size: i32): f64 {
  let logDeterminant: f64 = 0,
    product: f64 = 1,
    largest: f64 = 0;
  for (let p = 0; p < size; p++) largest = max(largest, matrix[p * size + p]);
  for (let p = 0; p < size; p++) {
    const pivotRow = matrix.from(p * size);
    const pivot = pivotRow[p] > 0 ? pivotRow[p] : LEAST_PIVOT * largest,
      reciprocal = 1 / pivot;
    product *= pivot;
    // A log for every pivot would cost more than the inversion.
    if (product < 1e-50 || product > 1e50) {
      logDeterminant += Math.log(product);
      product = 1;
    }
    pivotRow[p] = 1;
    for (let j = 0; j < size; j++) pivotRow[j] *= reciprocal;
    for (let i = 0; i < size; i++) {
      if (i == p) continue;
      const row = matrix.from(i * size),
        factor = row[p];
      row[p] = 0;
      for (let j = 0; j < size; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return logDeterminant + Math.log(product);
}
