// The moments have each row with its gaps filled as in the typical component. This adds what that leaves out:
// in each component, the gaps' covariance, and their move to that component's expectations.
import { moveCell } from './gap-expectation';
import { contrastOf, multiplySquare, patternOf } from './gap-patterns';
import { Doubles, TILE_ROWS } from './memory';
import { Group, Model } from './state';

const NEGLIGIBLE_MEMBERSHIP: f64 = 1e-14;

/** Sums in terms of the gaps themselves, which touches few entries. `settleGaps` carries the sums over. */
export function accumulateGaps(model: Model, group: Group): void {
  const gaps = model.gaps;
  for (let entry = 0; entry < gaps.entries; entry++) {
    const row = gaps.rowOf[entry],
      count = gaps.counts[row];
    if (group.membership[row] < NEGLIGIBLE_MEMBERSHIP) continue;
    const pattern = patternOf(model, group, row, model.components);
    for (let c = 0; c < model.components; c++) {
      const weight = group.membership[row] * group.gaps.posteriors.column(c)[entry];
      if (weight > NEGLIGIBLE_MEMBERSHIP)
        addComponent(model, group, entry, c, weight, pattern.from(c * (1 + count * count) + 1));
    }
  }
}

function addComponent(model: Model, group: Group, entry: i32, component: i32, weight: f64, covariance: Doubles): void {
  const gaps = model.gaps,
    size = model.columns + 1,
    move = gaps.move;
  const row = gaps.rowOf[entry],
    count = gaps.counts[row];
  const contrast = contrastOf(group, component);
  multiplySquare(move, -contrast, covariance, group.gaps.tensions.from(entry * model.columns), count);
  for (let i = 0; i < count; i++) {
    const at = (component * size + 1 + gaps.columnOf(row, i)) * size;
    const own = group.gaps.gapMoments.from(at + 1);
    for (let j = 0; j < count; j++)
      own[gaps.columnOf(row, j)] += weight * (covariance[i * count + j] + move[i] * move[j]);
    if (move[i] == 0) continue;
    const cross = group.gaps.crossMoments.from(at),
      deviations = group.deviations.from(row),
      moved = weight * move[i];
    cross[0] += moved;
    for (let column = 0; column < size - 1; column++) cross[1 + column] += moved * deviations[column * TILE_ROWS];
  }
}

/** With E taking moves of cells to moves of deviations, F = E (cross + gap E' / 2), and the moments gain F + F'. */
export function settleGaps(model: Model, group: Group): void {
  const size = model.columns + 1,
    regression = group.blocks[group.blocks.length - 1];
  const half = model.matrix;
  for (let c = 0; c < model.components; c++) {
    const cross = group.gaps.crossMoments.from(c * size * size),
      own = group.gaps.gapMoments.from(c * size * size);
    half.clear(size * size);
    for (let i = 1; i < size; i++) {
      for (let j = 1; j < size; j++)
        moveCell(model, regression, cross.from(i * size + 1), 1, j - 1, own[i * size + j] / 2);
      for (let j = 0; j < size; j++) moveCell(model, regression, half.from(size + j), size, i - 1, cross[i * size + j]);
    }
    for (let b = 0; b < group.blocks.length; b++) {
      const block = group.blocks[b];
      const moments = (c >> b) & 1 ? block.atypicalMoments : block.typicalMoments;
      for (let i = 0; i < block.side.size; i++)
        for (let j = 0; j <= i; j++) moments[i * block.side.size + j] += half[i * size + j] + half[j * size + i];
    }
  }
}
