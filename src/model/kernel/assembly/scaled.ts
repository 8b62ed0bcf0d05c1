// Families in which each row has a scale of its own. Its weight takes the place of its typical probability in the moments.
// The family's formulas come from outside; ../../families/family.ts describes them.
// Only the last block's targets may have gaps.
import { fill } from './columns';
import { patternOf } from './gap-patterns';
import { spanOf } from './memory';
import { Block, Group, Model } from './state';

declare function logDensity(distance: f64, cells: i32, shape: f64): f64;
declare function weight(distance: f64, cells: i32, shape: f64): f64;
declare function statistic(distance: f64, cells: i32, shape: f64): f64;
export declare function slope(meanStatistic: f64, shape: f64): f64;
export declare function bestShape(meanStatistic: f64): f64;

/** Adds a block's density to the group's, given its distances. */
export function weighScaled(model: Model, group: Group, block: Block, span: usize): void {
  const shape = model.parameters[block.at + block.side.shareAt],
    hasGaps = model.hasGaps && block == group.blocks[group.blocks.length - 1];
  fill(block.atypical, 0, span);
  if (hasGaps) fill(group.gaps.posteriors.doubles, 1, spanOf(2 * model.gaps.pairCount));
  for (let row = 0; row < <i32>(span >> 3); row++) {
    const gaps = hasGaps ? model.gaps.counts[row] : 0,
      cells = block.side.targets - gaps,
      distance = block.distance[row];
    group.membership[row] += logDensity(distance, cells, shape) + (gaps > 0 ? patternOf(model, group, row, 1)[0] : 0);
    block.typical[row] = weight(distance, cells, shape);
    block.tailTerms[row] = statistic(distance, cells, shape);
  }
}
