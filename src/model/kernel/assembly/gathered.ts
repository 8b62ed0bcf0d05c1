// Where groups are far apart, as they are in many columns, most of a tile's rows have no weight to speak of in a group.
// The others are then gathered into a shorter tile, from which all of the group's moments are summed.
import { Doubles, spanOf, TILE_ROWS } from './memory';

/** With fewer columns than this, gathering a row costs more than multiplying it. */
const FEWEST_GATHERED_COLUMNS: i32 = 7;
/** Gathering pays for up to this share of the rows. */
const MOST_GATHERED: f64 = 0.6;
const NEGLIGIBLE_WEIGHT: f64 = 1e-11;

export class Gathered {
  /** The group's deviations in the rows that count, and the bytes that those take in a column. */
  columns: Doubles = changetype<Doubles>(0);
  span: usize = 0;
  private rows: StaticArray<i32> = new StaticArray<i32>(TILE_ROWS);
  private count: i32 = -1;
  private ownColumns: Doubles;
  private ownWeights: Doubles = Doubles.allocateColumns(1);

  constructor(private width: i32) {
    this.ownColumns = Doubles.allocateColumns(width);
  }

  /** Where gathering would not pay, the whole tile counts. */
  gather(membership: Doubles, deviations: Doubles, span: usize): void {
    const rows = this.rows,
      all = <i32>(span >> 3);
    let count = 0;
    for (let row = 0; row < all && this.width >= FEWEST_GATHERED_COLUMNS; row++) {
      rows[count] = row;
      count += <i32>(membership[row] >= NEGLIGIBLE_WEIGHT);
    }
    const pays = this.width >= FEWEST_GATHERED_COLUMNS && <f64>count <= MOST_GATHERED * <f64>all;
    this.count = pays ? count : -1;
    this.columns = pays ? this.ownColumns : deviations;
    this.span = pays ? spanOf(count) : span;
    for (let column = 0; pays && column < this.width; column++)
      this.copy(this.ownColumns.column(column), deviations.column(column));
  }

  /** The entries of the rows that count. They last until the next call. */
  weightsOf(weights: Doubles): Doubles {
    if (this.count < 0) return weights;
    this.copy(this.ownWeights, weights);
    return this.ownWeights;
  }

  private copy(target: Doubles, source: Doubles): void {
    const rows = this.rows,
      count = this.count;
    for (let at = 0; at < count; at++) target[at] = source[rows[at]];
    for (let at = count; at & 7; at++) target[at] = 0;
  }
}
