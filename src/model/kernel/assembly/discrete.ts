// A response that is a count, or yes or no. Its line is updated by Fisher scoring: the block's moments are those of its
// working residuals under their weights. The distribution's formulas come from outside; ../../distributions/distribution.ts
// describes them. A wild count has nothing to do with the line: it is geometric, with the mean η - 1.
import { addMultiple, copy, fill, multiply } from './columns';
import { exponentiate } from './exponential';
import { Doubles, DUO } from './memory';
import { Block, Group, Model } from './state';
import { dot, sum } from './sums';

declare function weighTile(rows: i32, dispersion: f64, isInspected: bool): void;
declare function startOf(count: f64): f64;

/** The columns that `weighTile` reads, and those that it writes. */
const COUNTS = 0;
const LINEAR = 1;
const EXPONENTIAL = 2;
const LOG_PROBABILITY = 3;
const WEIGHT = 4;
const RESIDUAL = 5;
const SCORE = 6;

/** Beyond it a probability is 0 or 1 to the last digit, and a mean is no count's. */
const GREATEST_LINEAR: f64 = 36;
/** On the scale of a root's slot, which holds half the log of the dispersion. */
const LEAST_DISPERSION: f64 = -9;
const STARTING_DISPERSION: f64 = -0.7;
const GREATEST_DISPERSION: f64 = 4;
const LONGEST_STEP: f64 = 0.7;
/** An inflation of 1 stands for a block with no wild counts, so any other keeps clear of it. */
const LEAST_INFLATION: f64 = 2;

/** Leaves -2 times each count's log probability in the block's `distance`, and the same for a wild count in `strayDistance`. */
export function weighCounts(
  model: Model,
  group: Group,
  block: Block,
  tile: Doubles,
  span: usize,
  isInspected: bool,
): void {
  const own = block.counts,
    exchange = model.exchange;
  predict(model, group, block, tile, span);
  copy(exchange.column(EXPONENTIAL), exchange.column(LINEAR), span);
  exponentiate(exchange.column(EXPONENTIAL), span);
  weighTile(<i32>(span >> 3), Math.exp(2 * model.parameters[block.at + block.side.rootAt]), isInspected);
  multiply(own.weights, exchange.column(WEIGHT), model.answered, span);
  multiply(own.scores, exchange.column(SCORE), model.answered, span);
  multiply(group.deviations.column(block.side.predictors), exchange.column(RESIDUAL), model.answered, span);

  fill(block.distance, 0, span);
  addMultiple(block.distance, -2, exchange.column(LOG_PROBABILITY), span);
  multiply(block.distance, block.distance, model.answered, span);
  if (!mayBeWild(model, block)) return;
  fill(own.strayDistance, 2 * Math.log(block.inflation), span);
  addMultiple(own.strayDistance, -2 * Math.log1p(-block.discount), exchange.column(COUNTS), span);
  multiply(own.strayDistance, own.strayDistance, model.answered, span);
}

export function mayBeWild(model: Model, block: Block): bool {
  return model.contaminated && block.inflation > 1;
}

/** For a start: least squares of each count's own value on the scale of the line. */
export function startCounts(model: Model, group: Group, block: Block, tile: Doubles, span: usize): void {
  const residuals = group.deviations.column(block.side.predictors);
  predict(model, group, block, tile, span);
  for (let row = 0; row < <i32>(span >> 3); row++)
    residuals[row] = startOf(model.exchange.column(COUNTS)[row]) - model.exchange.column(LINEAR)[row];
  copy(block.counts.weights, model.answered, span);
  fill(block.counts.scores, 0, span);
}

/** Also finds the tile's gaps, which count as 0 and then get no weight. */
function predict(model: Model, group: Group, block: Block, tile: Doubles, span: usize): void {
  const predictors = block.side.predictors,
    linear = model.exchange.column(LINEAR),
    counts = model.exchange.column(COUNTS),
    cells = tile.column(predictors);
  fill(linear, group.intercepts[predictors], span);
  for (let p = 0; p < predictors; p++)
    addMultiple(linear, model.parameters[block.at + 1 + p], group.deviations.column(p), span);
  if (model.hasOffsets) addMultiple(linear, 1, tile.column(model.knownAt - 1), span);
  const greatest = f64x2.splat(GREATEST_LINEAR),
    one = f64x2.splat(1);
  for (let at: usize = 0; at < span; at += DUO) {
    const cell = cells.duo(at).value,
      isAnswered = f64x2.eq(cell, cell);
    linear.duo(at).value = f64x2.pmin(greatest, f64x2.pmax(f64x2.neg(greatest), linear.duo(at).value));
    counts.duo(at).value = v128.and(cell, isAnswered);
    model.answered.duo(at).value = v128.and(one, isAnswered);
  }
}

/** Leaves the weights of the block's moments in `model.weights`. */
export function tallyCounts(model: Model, group: Group, block: Block, span: usize): void {
  const own = block.counts,
    weights = model.weights;
  own.rows += sum(group.membership, span);
  multiply(weights, group.membership, model.answered, span);
  own.answered += sum(weights, span);
  multiply(weights, weights, block.atypical, span);
  own.strays += sum(weights, span);
  own.strayTotal += dot(weights, model.exchange.column(COUNTS), span);
  multiply(weights, group.membership, block.typical, span);
  multiply(model.weighted, weights, own.scores, span);
  own.score += sum(model.weighted, span);
  own.information += dot(model.weighted, own.scores, span);
  multiply(weights, weights, own.weights, span);
}

/** What the root's slot becomes: a step of scoring, with the scores' squares for the information. */
export function nextDispersion(model: Model, block: Block): f64 {
  if (!block.side.hasDispersion) return 0;
  if (model.isStart) return STARTING_DISPERSION;
  const step = block.counts.information > 0 ? block.counts.score / block.counts.information : 0;
  const next = model.parameters[block.at + block.side.rootAt] + min(max(step, -LONGEST_STEP), LONGEST_STEP);
  return min(max(next, LEAST_DISPERSION), GREATEST_DISPERSION);
}

export function nextInflation(model: Model, block: Block): f64 {
  const own = block.counts;
  return mayBeWild(model, block) && own.strays > 0 ? max(LEAST_INFLATION, 1 + own.strayTotal / own.strays) : 1;
}

export function differentiateCounts(model: Model, block: Block): void {
  const own = block.counts,
    gradient = model.result.from(block.at),
    isWild = mayBeWild(model, block);
  gradient[block.side.rootAt] = own.score;
  gradient[block.side.shareAt] = isWild ? (1 - Math.exp(block.logTypical)) * own.answered - own.strays : 0;
  gradient[block.side.inflationAt] = isWild ? own.strayTotal / (block.inflation - 1) - own.strays : 0;
}
