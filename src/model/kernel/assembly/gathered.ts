// Moments of a wide block. Most rows have no weight to speak of in most of a model's moment matrices, so the
// others are gathered, each times the root of its weight, and multiplied out four by four in registers.
import { Doubles, DUO, TILE_ROWS } from './memory';

/** With fewer columns than this, gathering a row costs more than multiplying it. */
export const FEWEST_GATHERED_COLUMNS: i32 = 8;

/** Gathering pays for every row from half this many columns on, and before that for an ever smaller share of them. */
const DENSE_COLUMNS: i32 = 40;

const NEGLIGIBLE_WEIGHT: f64 = 1e-11;
const CAPACITY: i32 = 32;

export class Gathered {
  /** A row is (1, columns), padded with zeros to a multiple of four. The sums are a square of that size. */
  private stride: i32;
  private rows: Doubles;
  private sums: Doubles;
  private count: i32 = 0;

  constructor(private size: i32) {
    const stride = (size + 3) & ~3;
    this.stride = stride;
    this.rows = Doubles.allocate(CAPACITY * stride);
    this.sums = Doubles.allocate(stride * stride);
  }

  clear(): void {
    this.count = 0;
    this.sums.clear(this.stride * this.stride);
  }

  /** False, with nothing added, when so many rows have weight that multiplying whole columns costs less. */
  add(weights: Doubles, columns: Doubles, span: usize): bool {
    const size = this.size;
    let weighty = 0;
    for (let row = 0; row < <i32>(span >> 3); row++) weighty += <i32>(weights[row] >= NEGLIGIBLE_WEIGHT);
    if (weighty * (DENSE_COLUMNS - size) > <i32>(span >> 3) * size) return false;

    for (let row = 0; row < <i32>(span >> 3); row++) {
      if (weights[row] < NEGLIGIBLE_WEIGHT) continue;
      const root = sqrt(weights[row]),
        cells = columns.from(row - TILE_ROWS),
        gathered = this.rows.from(this.count * this.stride);
      gathered[0] = root;
      for (let i = 1; i < size; i++) gathered[i] = root * cells[i * TILE_ROWS];
      if (++this.count == CAPACITY) this.multiplyOut();
    }
    return true;
  }

  /** Adds all that was gathered to the lower triangle of `moments`. */
  settle(moments: Doubles): void {
    this.multiplyOut();
    for (let i = 0; i < this.size; i++)
      for (let j = 0; j <= i; j++) moments[i * this.size + j] += this.sums[i * this.stride + j];
  }

  private multiplyOut(): void {
    for (let i = 0; i < this.stride; i += 4) for (let j = 0; j <= i; j += 4) this.addSquare(i, j);
    this.count = 0;
  }

  /** The four by four sums whose corner is at row i and column j. */
  private addSquare(i: i32, j: i32): void {
    const stride = this.stride;
    const a = this.sums.from(i * stride + j),
      b = a.from(stride),
      c = b.from(stride),
      d = c.from(stride);
    let aLeft = a.duo(0).value,
      aRight = a.duo(DUO).value,
      bLeft = b.duo(0).value,
      bRight = b.duo(DUO).value;
    let cLeft = c.duo(0).value,
      cRight = c.duo(DUO).value,
      dLeft = d.duo(0).value,
      dRight = d.duo(DUO).value;
    let own = this.rows.from(i),
      other = this.rows.from(j);
    for (let row = this.count; row > 0; row--, own = own.from(stride), other = other.from(stride)) {
      const left = other.duo(0).value,
        right = other.duo(DUO).value;
      let factor = own.splat(0);
      aLeft = f64x2.add(aLeft, f64x2.mul(factor, left));
      aRight = f64x2.add(aRight, f64x2.mul(factor, right));
      factor = own.splat(1);
      bLeft = f64x2.add(bLeft, f64x2.mul(factor, left));
      bRight = f64x2.add(bRight, f64x2.mul(factor, right));
      factor = own.splat(2);
      cLeft = f64x2.add(cLeft, f64x2.mul(factor, left));
      cRight = f64x2.add(cRight, f64x2.mul(factor, right));
      factor = own.splat(3);
      dLeft = f64x2.add(dLeft, f64x2.mul(factor, left));
      dRight = f64x2.add(dRight, f64x2.mul(factor, right));
    }
    storeFour(a, aLeft, aRight);
    storeFour(b, bLeft, bRight);
    storeFour(c, cLeft, cRight);
    storeFour(d, dLeft, dRight);
  }
}

function storeFour(target: Doubles, left: v128, right: v128): void {
  target.duo(0).value = left;
  target.duo(DUO).value = right;
}
