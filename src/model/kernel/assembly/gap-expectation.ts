// The E-step of the rows that have gaps. They are filled with their expectations in the typical component, pass
// through the vector code with all the other rows, and then have their densities and posteriors put right.
import { exponentiate } from './exponential';
import { addCurvature, invertSymmetric, patternOf, rateOf, slopeOf } from './gap-patterns';
import { combine, Lanes, multiplySquare, Pair } from './lanes';
import { spanOf, TILE_ROWS } from './memory';
import { Block, Group, Model } from './state';

/** Moves the gaps of the group's deviations from 0 to their expectations in the typical component. */
export function fillGaps(model: Model, group: Group): void {
  const gaps = model.gaps,
    columns = model.columns;
  const cells = gaps.cells,
    gradient = gaps.gradient,
    move = gaps.move;
  const first = group.blocks[0],
    last = group.blocks[group.blocks.length - 1];
  const predictors = last.side.predictors;
  for (let at = 0; at < gaps.pairCount; at++) {
    const pair = gaps.pairs[at],
      tension = group.gaps.tensions.from(at * columns);
    const row = pair.one,
      count = gaps.counts[row];
    pair.gather(cells, group.deviations, columns);
    for (let i = 0; i < count; i++) {
      const column = gaps.columnOf(row, i);
      tension[i] = gradientIn(first, cells, column);
      gradient[i] = last == first ? tension[i] : f64x2.add(tension[i], gradientIn(last, cells, column));
    }
    multiplySquare(move, -1, patternOf(model, group, row, 1).from(1), gradient, count);
    for (let i = 0; i < count; i++) {
      const column = gaps.columnOf(row, i),
        curvature = first.gaps.curvature.from(column * columns);
      let total = tension[i];
      for (let j = 0; j < count; j++)
        total = f64x2.add(total, f64x2.mul(curvature.splat(gaps.columnOf(row, j)), move[j]));
      tension[i] = total;
      cells[column] = f64x2.add(cells[column], move[i]);
      pair.write(group.deviations.column(column), cells[column]);
      // A covariate takes the residuals along.
      for (let c = predictors; column < predictors && c < columns; c++) {
        cells[c] = f64x2.sub(cells[c], f64x2.mul(f64x2.splat(slopeOf(model, last, c - predictors, column)), move[i]));
        pair.write(group.deviations.column(c), cells[c]);
      }
    }
  }
}

function gradientIn(block: Block, cells: Lanes, column: i32): v128 {
  const targets = block.side.targets;
  return combine(block.gaps.gradients.from(column * targets), cells.from(block.side.predictors), targets);
}

/** Replaces the density and the posteriors of each filled row with those of the cells that it has. */
export function weighGaps(model: Model, group: Group): void {
  const gaps = model.gaps,
    posteriors = group.gaps.posteriors;
  for (let at = 0; at < gaps.pairCount; at++) compareComponentsOf(model, group, at);
  const length = 2 * model.components * gaps.pairCount;
  for (let done = 0; done < length; done += TILE_ROWS)
    exponentiate(posteriors.doubles.from(done), spanOf(min(TILE_ROWS, length - done)));
  if (!model.contaminated) return;
  for (let at = 0; at < gaps.pairCount; at++)
    shareBetween(group, gaps.pairs[at], posteriors.from(at * model.components));
}

/** Leaves the largest of the components' log densities in the group's, and in its posteriors how far each is below that. */
function compareComponentsOf(model: Model, group: Group, at: i32): void {
  const pair = model.gaps.pairs[at],
    components = model.components;
  const count = model.gaps.counts[pair.one],
    pattern = patternOf(model, group, pair.one, components);
  const tension = group.gaps.tensions.from(at * model.columns),
    own = group.gaps.posteriors.from(at * components);
  const last = group.blocks.length - 1;
  const firstDistance = pair.read(group.blocks[0].distance),
    lastDistance = last == 0 ? f64x2.splat(0) : pair.read(group.blocks[last].distance);
  let peak = f64x2.splat(-Infinity);
  for (let c = 0; c < components; c++) {
    const part = pattern.from(c * (1 + count * count));
    const firstRate = rateOf(group, 0, c),
      lastRate = rateOf(group, last, c),
      contrast = firstRate - lastRate;
    let distance = f64x2.add(times(firstRate, firstDistance), times(lastRate, lastDistance));
    if (contrast != 0) {
      const form = multiplySquare(model.gaps.move, 1, part.from(1), tension, count);
      // The difference can cancel. It is never less than this.
      const least = times(min(firstRate, lastRate), f64x2.add(firstDistance, lastDistance));
      distance = f64x2.pmax(f64x2.sub(distance, times(contrast * contrast, form)), least);
    }
    own[c] = f64x2.sub(part.splat(0), times(0.5, distance));
    if (model.knownLabels)
      own[c] = f64x2.add(own[c], f64x2(logOfPossible(model, pair.one, c), logOfPossible(model, pair.other, c)));
    peak = f64x2.pmax(peak, own[c]);
  }
  for (let c = 0; c < components; c++) own[c] = f64x2.sub(own[c], peak);
  pair.write(group.membership, f64x2.add(f64x2.splat(group.logNormaliser), peak));
}

function times(factor: f64, values: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), values);
}

function logOfPossible(model: Model, row: i32, component: i32): f64 {
  const known = model.knownComponent(row);
  return known < 0 || known == component ? 0 : -Infinity;
}

function shareBetween(group: Group, pair: Pair, posteriors: Lanes): void {
  const blocks = group.blocks.length;
  let total = f64x2.splat(0);
  for (let c = 0; c < 1 << blocks; c++) total = f64x2.add(total, posteriors[c]);
  pair.write(group.factor, total);
  const reciprocal = f64x2.div(f64x2.splat(1), total);
  for (let c = 0; c < 1 << blocks; c++) posteriors[c] = f64x2.mul(posteriors[c], reciprocal);
  for (let b = 0; b < blocks; b++) {
    const own = posteriors[1 << b];
    pair.write(group.blocks[b].typical, blocks == 1 ? posteriors[0] : f64x2.add(posteriors[0], posteriors[2 >> b]));
    pair.write(group.blocks[b].atypical, blocks == 1 ? own : f64x2.add(own, posteriors[3]));
  }
}

/**
 * A missing covariate leans towards the responses, and so takes on some of their distance. This hands that back,
 * so that the covariates' distance is that of those which are there, and the responses' is given those alone.
 */
export function separateDistances(model: Model, group: Group): void {
  if (group.blocks.length == 1) return;
  const gaps = model.gaps,
    covariates = group.blocks[0],
    responses = group.blocks[1];
  for (let at = 0; at < gaps.pairCount; at++) {
    const pair = gaps.pairs[at];
    let count = gaps.counts[pair.one];
    while (count > 0 && gaps.columnOf(pair.one, count - 1) >= covariates.side.targets) count--;
    if (count == 0) continue;
    gaps.pattern.clear(count * count);
    addCurvature(gaps.pattern, count, gaps, pair.one, covariates, 1);
    invertSymmetric(gaps.pattern, count);
    const tension = group.gaps.tensions.from(at * model.columns),
      distance = pair.read(covariates.distance);
    const borrowed = f64x2.min(distance, multiplySquare(gaps.move, 1, gaps.pattern, tension, count));
    pair.write(covariates.distance, f64x2.sub(distance, borrowed));
    pair.write(responses.distance, f64x2.add(pair.read(responses.distance), borrowed));
  }
}
