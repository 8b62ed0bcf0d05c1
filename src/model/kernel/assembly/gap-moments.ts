// The moments have each row with its gaps filled as in the typical component. This adds what that leaves out:
// in each component, the gaps' covariance, and their move to that component's expectations.
import { contrastOf, patternOf, slopeOf } from './gap-patterns';
import { foldLanes, multiplySquare } from './lanes';
import { Doubles } from './memory';
import { Block, Group, Model } from './state';

const NEGLIGIBLE_WEIGHT: f64 = 1e-12;

/** Sums in terms of the gaps themselves, which touches few entries. `settleGaps` carries the sums over. */
export function accumulateGaps(model: Model, group: Group): void {
  const gaps = model.gaps,
    components = model.components;
  for (let at = 0; at < gaps.pairCount; at++) {
    const pair = gaps.pairs[at];
    // A row that pairs with itself counts by halves.
    const membership = f64x2.mul(pair.read(group.membership), f64x2.splat(pair.one == pair.other ? 0.5 : 1));
    if (isNegligible(membership)) continue;
    const count = gaps.counts[pair.one],
      pattern = patternOf(model, group, pair.one, components);
    if (components == 4) pair.gather(gaps.cells, group.deviations, model.columns);
    for (let c = 0; c < components; c++) {
      const weight = f64x2.mul(membership, group.gaps.posteriors[at * components + c]);
      if (!isNegligible(weight)) addComponent(model, group, at, c, weight, pattern.from(c * (1 + count * count) + 1));
    }
  }
}

function isNegligible(weights: v128): bool {
  return !v128.any_true(f64x2.gt(weights, f64x2.splat(NEGLIGIBLE_WEIGHT)));
}

/** `gaps.cells` holds the pair's deviations wherever two blocks can be inflated differently. */
function addComponent(model: Model, group: Group, at: i32, component: i32, weight: v128, covariance: Doubles): void {
  const gaps = model.gaps,
    size = model.columns + 1;
  const move = gaps.move,
    cells = gaps.cells;
  const row = gaps.pairs[at].one,
    count = gaps.counts[row];
  const contrast = contrastOf(group, component);
  if (contrast != 0) multiplySquare(move, -contrast, covariance, group.gaps.tensions.from(at * model.columns), count);
  for (let i = 0; i < count; i++) {
    const start = (component * size + 1 + gaps.columnOf(row, i)) * size;
    const own = group.gaps.gapMoments.from(start + 1),
      cross = group.gaps.crossMoments.from(start);
    const moved = f64x2.mul(weight, move[i]);
    for (let j = 0; j <= i; j++) {
      const column = gaps.columnOf(row, j),
        spread = f64x2.add(own[column], f64x2.mul(weight, covariance.splat(i * count + j)));
      own[column] = contrast == 0 ? spread : f64x2.add(spread, f64x2.mul(moved, move[j]));
    }
    if (contrast == 0) continue;
    cross[0] = f64x2.add(cross[0], moved);
    for (let column = 1; column < size; column++)
      cross[column] = f64x2.add(cross[column], f64x2.mul(moved, cells[column - 1]));
  }
}

/**
 * With E taking moves of cells to moves of deviations, F = E (cross + gap E'), and the moments gain F + F'.
 * So of the gaps' own moments only the lower triangle is wanted, with half of its diagonal.
 */
export function settleGaps(model: Model, group: Group): void {
  const size = model.columns + 1,
    regression = group.blocks[group.blocks.length - 1];
  const half = model.matrix,
    hasGaps = model.gaps.inTable;
  for (let c = 0; c < model.components; c++) {
    half.clear(size * size);
    for (let i = 1; i < size; i++) {
      if (!hasGaps[i - 1]) continue;
      const cross = foldLanes(group.gaps.crossMoments.from((c * size + i) * size), size),
        own = foldLanes(group.gaps.gapMoments.from((c * size + i) * size), i + 1);
      own[i] /= 2;
      for (let j = 1; j <= i; j++) if (own[j] != 0) moveCell(model, regression, cross.from(1), 1, j - 1, own[j]);
      for (let j = 0; j < size; j++)
        if (cross[j] != 0) moveCell(model, regression, half.from(size + j), size, i - 1, cross[j]);
    }
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b],
        own = block.side.size;
      const moments = (c >> b) & 1 ? block.atypicalMoments : block.typicalMoments;
      for (let i = 0; i < own; i++)
        for (let j = 0; j <= i; j++) moments[i * own + j] += half[i * size + j] + half[j * size + i];
    }
  }
}

/** Moves one cell of a row whose deviations lie `stride` apart. A covariate takes the residuals along. */
function moveCell(model: Model, regression: Block, deviations: Doubles, stride: i32, column: i32, amount: f64): void {
  const predictors = regression.side.predictors;
  deviations[column * stride] += amount;
  if (column >= predictors) return;
  for (let t = 0; t < regression.side.targets; t++)
    deviations[(predictors + t) * stride] -= slopeOf(model, regression, t, column) * amount;
}
