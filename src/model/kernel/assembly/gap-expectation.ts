// The E-step of the rows that have gaps. They are filled with their expectations in the typical component, pass
// through the vector code with all the other rows, and then have their densities and posteriors put right.
import { exponentiate } from './exponential';
import { addCurvature, invertSymmetric, multiplySquare, patternOf, rateOf, slopeOf } from './gap-patterns';
import { Doubles, spanOf, TILE_ROWS } from './memory';
import { Block, Group, Model } from './state';

/** Moves the gaps of the group's deviations from 0 to their expectations in the typical component. */
export function fillGaps(model: Model, group: Group): void {
  const gaps = model.gaps,
    first = group.blocks[0],
    last = group.blocks[group.blocks.length - 1];
  for (let entry = 0; entry < gaps.entries; entry++) {
    const row = gaps.rowOf[entry],
      count = gaps.counts[row];
    const tension = group.gaps.tensions.from(entry * model.columns);
    for (let i = 0; i < count; i++) {
      const column = gaps.columnOf(row, i);
      tension[i] = gradientIn(group, first, row, column);
      gaps.gradient[i] = tension[i] + (last == first ? 0 : gradientIn(group, last, row, column));
    }
    multiplySquare(gaps.move, -1, patternOf(model, group, row, 1).from(1), gaps.gradient, count);
    for (let i = 0; i < count; i++) {
      const column = gaps.columnOf(row, i),
        curvature = first.gaps.curvature.from(column * model.columns);
      for (let j = 0; j < count; j++) tension[i] += curvature[gaps.columnOf(row, j)] * gaps.move[j];
      moveCell(model, last, group.deviations.from(row), TILE_ROWS, column, gaps.move[i]);
    }
  }
}

function gradientIn(group: Group, block: Block, row: i32, column: i32): f64 {
  const targets = block.side.targets;
  const gradient = block.gaps.gradients.from(column * targets),
    residuals = group.deviations.column(block.side.predictors).from(row);
  let total: f64 = 0;
  for (let t = 0; t < targets; t++) total += gradient[t] * residuals[t * TILE_ROWS];
  return total;
}

/** Moves one cell of a row whose deviations lie `stride` apart. A covariate takes the residuals along. */
export function moveCell(
  model: Model,
  regression: Block,
  deviations: Doubles,
  stride: i32,
  column: i32,
  amount: f64,
): void {
  const predictors = regression.side.predictors;
  deviations[column * stride] += amount;
  if (column >= predictors) return;
  for (let t = 0; t < regression.side.targets; t++)
    deviations[(predictors + t) * stride] -= slopeOf(model, regression, t, column) * amount;
}

/** Replaces the density and the posteriors of each filled row with those of the cells that it has. */
export function weighGaps(model: Model, group: Group): void {
  const gaps = model.gaps,
    posteriors = group.gaps.posteriors;
  for (let entry = 0; entry < gaps.entries; entry++) {
    const peak = compareComponentsOf(model, group, entry);
    for (let c = 0; c < model.components; c++) posteriors.column(c)[entry] -= peak;
    group.membership[gaps.rowOf[entry]] = group.logNormaliser + peak;
  }
  for (let c = 0; c < model.components; c++) exponentiate(posteriors.column(c), spanOf(gaps.entries));
  if (!model.contaminated) return;
  for (let entry = 0; entry < gaps.entries; entry++) shareBetween(model, group, entry);
}

/** Leaves the entry's log density in each component in its posteriors, and returns the largest. */
function compareComponentsOf(model: Model, group: Group, entry: i32): f64 {
  const row = model.gaps.rowOf[entry],
    count = model.gaps.counts[row];
  const pattern = patternOf(model, group, row, model.components),
    tension = group.gaps.tensions.from(entry * model.columns);
  const last = group.blocks.length - 1;
  const firstDistance = group.blocks[0].distance[row],
    lastDistance = last == 0 ? 0 : group.blocks[last].distance[row];
  const known = model.knownComponent(row);
  let peak = -Infinity;
  for (let c = 0; c < model.components; c++) {
    const part = pattern.from(c * (1 + count * count));
    const firstRate = rateOf(group, 0, c),
      lastRate = rateOf(group, last, c),
      contrast = firstRate - lastRate;
    let distance = firstRate * firstDistance + lastRate * lastDistance;
    if (contrast != 0) {
      distance -= contrast * contrast * multiplySquare(model.gaps.move, 1, part.from(1), tension, count);
      // The difference can cancel. It is never less than this.
      distance = max(distance, min(firstRate, lastRate) * (firstDistance + lastDistance));
    }
    const logDensity = known < 0 || known == c ? part[0] - distance / 2 : -Infinity;
    group.gaps.posteriors.column(c)[entry] = logDensity;
    if (logDensity > peak) peak = logDensity;
  }
  return peak;
}

function shareBetween(model: Model, group: Group, entry: i32): void {
  const row = model.gaps.rowOf[entry],
    posteriors = group.gaps.posteriors.from(entry);
  let total: f64 = 0;
  for (let c = 0; c < model.components; c++) total += posteriors[c * TILE_ROWS];
  group.factor[row] = total;
  const reciprocal = 1 / total;
  for (let c = 0; c < model.components; c++) posteriors[c * TILE_ROWS] *= reciprocal;
  for (let b = 0; b < group.blocks.length; b++) {
    // A component that a model of one block lacks has the probability 0.
    const own = 1 << b,
      other = 2 >> b;
    group.blocks[b].typical[row] = posteriors[0] + posteriors[other * TILE_ROWS];
    group.blocks[b].atypical[row] = posteriors[own * TILE_ROWS] + posteriors[3 * TILE_ROWS];
  }
}

/**
 * A missing covariate leans towards the responses, and so takes on some of their distance. This hands that back,
 * so that the covariates' distance is that of those which are there, and the responses' is given those alone.
 */
export function separateDistances(model: Model, group: Group): void {
  if (group.blocks.length == 1) return;
  const gaps = model.gaps,
    covariates = group.blocks[0];
  for (let entry = 0; entry < gaps.entries; entry++) {
    const row = gaps.rowOf[entry];
    let count = gaps.counts[row];
    while (count > 0 && gaps.columnOf(row, count - 1) >= covariates.side.targets) count--;
    gaps.pattern.clear(count * count);
    addCurvature(gaps.pattern, count, gaps, row, covariates, 1);
    invertSymmetric(gaps.pattern, count);
    const tension = group.gaps.tensions.from(entry * model.columns);
    const borrowed = min(covariates.distance[row], multiplySquare(gaps.move, 1, gaps.pattern, tension, count));
    covariates.distance[row] -= borrowed;
    group.blocks[1].distance[row] += borrowed;
  }
}
