// Working memory for rows that have gaps, which are NaN in a tile.
//
// Given its group and which of its blocks are inflated, a row is one Gaussian over all its columns. Each such
// choice is a "component" here, with bit s set when block s is inflated. In a component a row's squared distance
// is a quadratic in its missing cells, so they can be integrated out exactly. gap-patterns.ts factorises the
// quadratics, gap-expectation.ts is the E-step, and gap-moments.ts completes the sums.
import { Doubles, TILE_ROWS } from './memory';

export const MOST_COMPONENTS: i32 = 4;

/** Patterns of up to this many gaps recur, so they are factorised once in a pass. */
export const CACHED_GAPS: i32 = 2;

/** A factorised pattern holds, per component, a log density at distance 0 and then the gaps' covariance. */
export const CACHED_LENGTH: i32 = MOST_COMPONENTS * (1 + CACHED_GAPS * CACHED_GAPS);

/** Where the gaps of the present tile are. Its rows that have any are its "entries". */
export class TileGaps {
  entries: i32 = 0;
  rowOf: StaticArray<i32> = new StaticArray<i32>(TILE_ROWS);
  /** Per row of the tile, how many gaps it has, and from row * columns on, their columns in ascending order. */
  counts: StaticArray<i32> = new StaticArray<i32>(TILE_ROWS);
  missing: StaticArray<i32>;
  /** Scratch: a pattern that is too long for the cache, and two vectors. */
  pattern: Doubles;
  gradient: Doubles;
  move: Doubles;

  constructor(public columns: i32) {
    this.missing = new StaticArray<i32>(TILE_ROWS * columns);
    this.pattern = Doubles.allocate(MOST_COMPONENTS * (1 + columns * columns));
    this.gradient = Doubles.allocate(columns);
    this.move = Doubles.allocate(columns);
  }

  find(tile: Doubles, rows: i32): void {
    const counts = this.counts,
      columns = this.columns;
    counts.fill(0);
    for (let column = 0; column < columns; column++) {
      const cells = tile.column(column);
      for (let row = 0; row < rows; row++) {
        // Written whether or not it is a gap, which spares a branch that cannot be predicted.
        this.missing[row * columns + counts[row]] = column;
        counts[row] += <i32>isNaN(cells[row]);
      }
    }
    this.entries = 0;
    for (let row = 0; row < rows; row++) if (counts[row] > 0) this.rowOf[this.entries++] = row;
  }

  @inline
  columnOf(row: i32, gap: i32): i32 {
    return this.missing[row * this.columns + gap];
  }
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
  cacheSlots: i32;
  cache: Doubles;
  isCached: Doubles;
  /** Per entry, the first block's gradient in each gap once the gaps are filled. The last block's is its opposite. */
  tensions: Doubles;
  /** A column per component, with each entry's posterior probability. */
  posteriors: Doubles = Doubles.allocateColumns(MOST_COMPONENTS);
  /** Per component, a moment matrix each: of the gaps' moves with the filled row, and of the gaps with each other. */
  crossMoments: Doubles;
  gapMoments: Doubles;

  constructor(columns: i32) {
    const slots = (columns * (columns + 1)) / 2;
    this.cacheSlots = slots;
    this.cache = Doubles.allocate(slots * CACHED_LENGTH);
    this.isCached = Doubles.allocate(slots);
    this.tensions = Doubles.allocateColumns(columns);
    this.crossMoments = Doubles.allocate(MOST_COMPONENTS * (columns + 1) * (columns + 1));
    this.gapMoments = Doubles.allocate(MOST_COMPONENTS * (columns + 1) * (columns + 1));
  }
}
