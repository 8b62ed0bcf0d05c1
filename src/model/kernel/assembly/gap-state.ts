// Working memory for rows that have gaps, which are NaN in a tile.
//
// Given its group and which of its blocks are inflated, a row is one Gaussian over all its columns. Each such
// choice is a "component" here, with bit s set when block s is inflated. In a component a row's squared distance
// is a quadratic in its missing cells, so they can be integrated out exactly. gap-patterns.ts factorises the
// quadratics, gap-expectation.ts is the E-step, and gap-moments.ts completes the sums.
import { Lanes, Pair } from './lanes';
import { Doubles, DUO, spanOf, TILE_ROWS } from './memory';

export const MOST_COMPONENTS: i32 = 4;

/** A table with more columns, patterns or doubles to hold them has the rest factorised row by row. */
const CACHED_COLUMNS: i32 = 64;
const CACHED_PATTERNS: i32 = 1024;
const CACHE_LENGTH: i32 = 1 << 17;

/** The slots of the hash table are twice the patterns, so a probe always ends. */
const SLOT_BITS: i32 = 11;

/** Numbers the patterns of gaps as they are met. Real gaps come in blocks, so few patterns serve many rows. */
class Patterns {
  count: i32 = 0;
  /** Per pattern, where it starts in a group's cache. One more entry marks the end. */
  offsets: StaticArray<i32> = new StaticArray<i32>(CACHED_PATTERNS + 1);
  private masks: StaticArray<u64> = new StaticArray<u64>(1 << SLOT_BITS);
  private numbers: StaticArray<i32> = new StaticArray<i32>(1 << SLOT_BITS);

  /** `mask` has a bit for each gap. It is -1 for a pattern that there is no room for. */
  numberOf(mask: u64): i32 {
    let slot = <i32>((mask * 0x1e3779b97f4a7c) >> (64 - SLOT_BITS));
    while (this.masks[slot] != 0 && this.masks[slot] != mask) slot = (slot + 1) & ((1 << SLOT_BITS) - 1);
    if (this.masks[slot] == mask) return this.numbers[slot];

    // Per component, a factorised pattern holds a log density at distance 0 and then the gaps' covariance.
    const gaps = <i32>popcnt(mask);
    const end = this.offsets[this.count] + MOST_COMPONENTS * (1 + gaps * gaps);
    if (this.count == CACHED_PATTERNS || end > CACHE_LENGTH) return -1;
    this.masks[slot] = mask;
    this.numbers[slot] = this.count;
    this.offsets[this.count + 1] = end;
    return this.count++;
  }
}

/** Where the gaps of the present tile are. Rows with the same gaps are taken in pairs, and an odd one pairs with itself. */
export class TileGaps {
  pairCount: i32 = 0;
  pairs: StaticArray<Pair> = new StaticArray<Pair>(TILE_ROWS);
  /** Per row of the tile, how many gaps it has, and from row * columns on, their columns in ascending order. */
  counts: StaticArray<i32> = new StaticArray<i32>(TILE_ROWS);
  missing: StaticArray<i32>;
  /** Per column, whether this tile has a gap in it, and whether any tile has had one. */
  inTile: StaticArray<bool>;
  inTable: StaticArray<bool>;
  /** Per row of the tile, the number of its pattern, or -1. */
  patternOf: StaticArray<i32> = new StaticArray<i32>(TILE_ROWS);
  patterns: Patterns = new Patterns();
  /** Scratch: a pattern that is not in the cache, and three vectors. */
  pattern: Doubles;
  cells: Lanes;
  gradient: Lanes;
  move: Lanes;
  /** Per pattern, the last pair that was begun with it. */
  private latest: StaticArray<i32> = new StaticArray<i32>(CACHED_PATTERNS);

  constructor(public columns: i32) {
    this.missing = new StaticArray<i32>(TILE_ROWS * columns);
    this.inTile = new StaticArray<bool>(columns);
    this.inTable = new StaticArray<bool>(columns);
    this.pattern = Doubles.allocate(MOST_COMPONENTS * (1 + columns * columns));
    this.cells = Lanes.allocate(columns);
    this.gradient = Lanes.allocate(columns);
    this.move = Lanes.allocate(columns);
    for (let at = 0; at < TILE_ROWS; at++) this.pairs[at] = new Pair();
  }

  find(tile: Doubles, rows: i32): void {
    const counts = this.counts,
      missing = this.missing,
      columns = this.columns;
    counts.fill(0);
    for (let column = 0; column < columns; column++) {
      const cells = tile.column(column);
      this.inTile[column] = hasGap(cells, spanOf(rows));
      if (!this.inTile[column]) continue;
      this.inTable[column] = true;
      for (let row = 0; row < rows; row++) {
        // Written whether or not it is a gap, which spares a branch that cannot be predicted.
        missing[row * columns + counts[row]] = column;
        counts[row] += <i32>isNaN(cells[row]);
      }
    }
    this.pairCount = 0;
    for (let row = 0; row < rows; row++) if (counts[row] > 0) this.pairOff(row);
  }

  @inline
  columnOf(row: i32, gap: i32): i32 {
    return this.missing[row * this.columns + gap];
  }

  private pairOff(row: i32): void {
    let mask: u64 = 0;
    for (let gap = 0; gap < this.counts[row]; gap++) mask |= (<u64>1) << this.columnOf(row, gap);
    const number = this.columns <= CACHED_COLUMNS ? this.patterns.numberOf(mask) : -1;
    this.patternOf[row] = number;
    if (number >= 0) {
      // The entry may be left over from another tile.
      const latest = this.pairs[this.latest[number]];
      if (this.latest[number] < this.pairCount && latest.one == latest.other && this.patternOf[latest.one] == number) {
        latest.other = row;
        return;
      }
      this.latest[number] = this.pairCount;
    }
    const pair = this.pairs[this.pairCount++];
    pair.one = pair.other = row;
  }
}

function hasGap(column: Doubles, span: usize): bool {
  let found = f64x2.splat(0);
  for (let at: usize = 0; at < span; at += DUO)
    found = v128.or(found, f64x2.ne(column.duo(at).value, column.duo(at).value));
  return v128.any_true(found);
}

/** How a block's squared distance depends on each column. Both are halves of the derivatives. */
export class BlockGaps {
  /** A row per column. Its product with the residuals is the gradient. */
  gradients: Doubles;
  curvature: Doubles;

  constructor(columns: i32, targets: i32) {
    this.gradients = Doubles.allocate(columns * targets);
    this.curvature = Doubles.allocate(columns * columns);
  }
}

export class GroupGaps {
  /** Each pattern is factorised once in a pass. */
  cache: Doubles = Doubles.reserve(CACHE_LENGTH);
  isCached: StaticArray<bool> = new StaticArray<bool>(CACHED_PATTERNS);
  /** Per pair, the first block's gradient in each gap once the gaps are filled. The last block's is its opposite. */
  tensions: Lanes;
  /** Per pair, the posterior probability of each component. */
  posteriors: Lanes = Lanes.allocate(MOST_COMPONENTS * TILE_ROWS);
  /** Per component, a moment matrix each: of the gaps' moves with the filled row, and of the gaps with each other. */
  crossMoments: Lanes;
  gapMoments: Lanes;

  constructor(columns: i32) {
    this.tensions = Lanes.reserve(TILE_ROWS * columns);
    this.crossMoments = Lanes.reserve(MOST_COMPONENTS * (columns + 1) * (columns + 1));
    this.gapMoments = Lanes.reserve(MOST_COMPONENTS * (columns + 1) * (columns + 1));
  }
}
