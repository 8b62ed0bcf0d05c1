// The kernel's exports; ../instance.ts declares them for TypeScript.
// Set-up is `configure`, `addSide` for each side, `addGroup` and its restraints for each group, then `connect`.
// A pass is `begin`, one of the readers over all the rows, `end`, then both updates or `gradient`.
// With subjects, `readSubjects` over all the rows and `endSubjects` come straight after `begin`.
import { startCounts } from './discrete';
import { deviate, expect, findLikeliest, makeTypical } from './expectation';
import { accumulateGaps, settleGaps } from './gap-moments';
import { BlockGaps, GroupGaps } from './gap-state';
import { differentiate } from './gradient';
import { maximiseLines, maximiseSpreads } from './maximisation';
import { Doubles, spanOf, TILE_ROWS } from './memory';
import { accumulate, settleMoments } from './moments';
import { prepare } from './prepare';
import { Block, Group, Model, Side } from './state';
import { addToSubjects, allocateSubjects, settleSubjects } from './subjects';

export const tileRows: i32 = TILE_ROWS;

/** The kinds of family. The Gaussian kind is 0. */
const CONTAMINATED: i32 = 1;
const SCALED: i32 = 2;

let model: Model = changetype<Model>(0);
let parameterLength: i32 = 0;

/** Discards the previous model and everything that was allocated for it. */
export function configure(
  columns: i32,
  knownAt: i32,
  family: i32,
  knownGroups: bool,
  knownLabels: bool,
  hasGaps: bool,
  greatestShare: f64,
  greatestInflation: f64,
): void {
  heap.reset();
  parameterLength = 0;
  model = new Model(columns, knownAt, family == CONTAMINATED, family == SCALED, knownGroups, knownLabels, hasGaps);
  model.greatestShare = greatestShare;
  model.greatestInflation = greatestInflation;
}

export function allocate(length: i32): Doubles {
  return Doubles.allocate(length);
}

export function addSide(predictors: i32, targets: i32, diagonal: bool, shared: bool, common: bool): void {
  model.sides.push(new Side(predictors, targets, diagonal, shared, common));
  if (model.contaminated) model.components *= 2;
}

/** Makes the last side's target discrete, before any group is added. `exchange` has room for the columns of discrete.ts. */
export function makeDiscrete(hasDispersion: bool, hasOffsets: bool, exchange: Doubles): void {
  const side = model.sides[model.sides.length - 1];
  side.discrete = true;
  side.hasDispersion = hasDispersion;
  model.hasOffsets = hasOffsets;
  model.exchange = exchange;
  model.answered = Doubles.allocateColumns(1);
}

/** `outputs` receives these columns: membership, log density, factor, a deviation per column, then distance and 1 - u per block. */
export function addGroup(outputs: Doubles): void {
  const group = new Group(parameterLength++, model.columns, outputs);
  for (let s = 0; s < model.sides.length; s++) {
    const side = model.sides[s];
    const block = new Block(side, parameterLength, outputs.column(3 + model.columns + 2 * s));
    if (model.hasGaps) block.gaps = new BlockGaps(model.columns, side.targets);
    group.blocks.push(block);
    parameterLength += side.inflationAt + 1;
  }
  if (model.hasGaps) group.gaps = new GroupGaps(model.columns);
  model.groups.push(group);
}

/** A least share of 1 makes the block Gaussian. */
export function boundShare(group: i32, side: i32, leastShare: f64): void {
  model.groups[group].blocks[side].leastShare = leastShare;
}

/** The slope has to be 0 already. */
export function holdSlope(group: i32, covariate: i32): void {
  model.groups[group].held[covariate] = 1;
}

/** After the last group. */
export function addSubjects(count: i32): void {
  allocateSubjects(model, count);
}

/** `outputs` receives four columns: `peak`, `total`, `likeliest` and `greatest`. */
export function connect(parameters: Doubles, result: Doubles, floors: Doubles, outputs: Doubles): void {
  model.parameters = parameters;
  model.result = result;
  model.floors = floors;
  model.peak = outputs.column(0);
  model.total = outputs.column(1);
  model.likeliest = outputs.column(2);
  model.greatest = outputs.column(3);
}

export function begin(isForUpdate: bool): void {
  model.isForUpdate = isForUpdate;
  prepare(model);
}

export function readSubjects(tiles: Doubles, rows: i32): void {
  for (let tile = tiles; rows > 0; rows -= TILE_ROWS, tile = tile.column(model.storedColumns))
    addToSubjects(model, tile, min(rows, TILE_ROWS));
}

export function endSubjects(): void {
  settleSubjects(model);
}

/** The E-step and the moments of consecutive tiles. */
export function readTiles(tiles: Doubles, rows: i32): void {
  for (let tile = tiles; rows > 0; rows -= TILE_ROWS, tile = tile.column(model.storedColumns)) {
    const count = min(rows, TILE_ROWS);
    expect(model, tile, count, false);
    accumulate(model, spanOf(count));
    if (model.hasGaps) for (let g = 0; g < model.groups.length; g++) accumulateGaps(model, model.groups[g]);
  }
}

/** The same for one tile, of which only the rows that are `kept` count. The log-likelihood is still that of all. */
export function readKeptTile(tile: Doubles, rows: i32, kept: Doubles): void {
  expect(model, tile, rows, false);
  for (let g = 0; g < model.groups.length; g++)
    for (let row = 0; row < rows; row++) if (kept[row] == 0) model.groups[g].membership[row] = 0;
  accumulate(model, spanOf(rows));
}

/** Completes the moments, after the last tile. */
export function end(): void {
  for (let g = 0; g < model.groups.length; g++) {
    settleMoments(model, model.groups[g]);
    if (model.hasGaps) settleGaps(model, model.groups[g]);
  }
}

/** A block's moments under the weights z u, or z (1 - u). */
export function moments(group: i32, side: i32, atypical: bool): Doubles {
  const block = model.groups[group].blocks[side];
  return atypical ? block.atypicalMoments : block.typicalMoments;
}

/** The E-step alone, for a caller who reads the tile's outputs. */
export function inspectTile(tile: Doubles, rows: i32): void {
  expect(model, tile, rows, true);
  findLikeliest(model, spanOf(rows));
}

/** The moments of a tile whose posteriors are given: a group (or -1), and a bit per atypical block. Its gaps are only filled. */
export function readAssignedTile(tile: Doubles, rows: i32, groups: Doubles, atypical: Doubles): void {
  const span = spanOf(rows);
  model.isStart = true;
  if (model.hasGaps) model.gaps.find(tile, rows);
  for (let g = 0; g < model.groups.length; g++) {
    const group = model.groups[g];
    deviate(model, group, tile, span);
    for (let row = 0; row < <i32>(span >> 3); row++) {
      group.membership[row] = row < rows && groups[row] == <f64>g ? 1 : 0;
    }
    const last = group.blocks[group.blocks.length - 1];
    if (last.side.discrete) {
      startCounts(model, group, last, tile, span);
      makeTypical(last, span);
    }
    if (model.gaussian) continue;
    for (let b = 0; b < group.blocks.length; b++) assignPosteriors(group.blocks[b], b, atypical, rows);
  }
  accumulate(model, span);
}

export function logLikelihood(): f64 {
  return model.logLikelihood;
}

/** The weights, the coefficients and the scatters about them. False when a group has no rows left. */
export function updateLines(): bool {
  return maximiseLines(model);
}

export function groupRows(group: i32): f64 {
  return model.groups[group].blocks[0].rows;
}

/** Its lower triangle. A caller may replace it before `updateSpreads`. */
export function scatter(group: i32, side: i32): Doubles {
  return model.groups[group].blocks[side].scatter;
}

/** The update's change to the coefficients, about the centred design: a row of the block's size per target. Likewise. */
export function shift(group: i32, side: i32): Doubles {
  return model.groups[group].blocks[side].shift;
}

/** The covariances and the tails. */
export function updateSpreads(): void {
  maximiseSpreads(model);
}

export function gradient(): void {
  differentiate(model);
}

function assignPosteriors(block: Block, bit: i32, atypical: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    block.atypical[row] = <f64>(((<i32>atypical[row]) >> bit) & 1);
    block.typical[row] = 1 - block.atypical[row];
  }
}
