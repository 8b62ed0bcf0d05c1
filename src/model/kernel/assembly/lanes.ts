// Vectors with two rows side by side, one in each lane. The rows need not be neighbours in their tile.
import { Doubles, TILE_ROWS } from './memory';

/** An unchecked array with two doubles to an entry. */
@unmanaged
@final
export class Lanes {
  static allocate(length: i32): Lanes {
    return changetype<Lanes>(Doubles.allocate(2 * length));
  }

  /** It holds whatever was there before. */
  static reserve(length: i32): Lanes {
    return changetype<Lanes>(Doubles.reserve(2 * length));
  }

  /** The sum of a vector's two lanes. */
  @inline
  static fold(pair: v128): f64 {
    return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  }

  @inline
  @operator('[]')
  get(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 4));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 4), value);
  }

  @inline
  from(index: i32): Lanes {
    return changetype<Lanes>(changetype<usize>(this) + ((<usize>index) << 4));
  }

  @inline
  get doubles(): Doubles {
    return changetype<Doubles>(this);
  }
}

/** Two rows of a tile. They may be the same one. */
export class Pair {
  one: i32 = 0;
  other: i32 = 0;

  @inline
  read(column: Doubles): v128 {
    return f64x2.replace_lane(column.splat(this.one), 1, column[this.other]);
  }

  @inline
  write(column: Doubles, values: v128): void {
    column[this.one] = f64x2.extract_lane(values, 0);
    column[this.other] = f64x2.extract_lane(values, 1);
  }

  gather(target: Lanes, columns: Doubles, count: i32): void {
    const one = columns.from(this.one),
      other = columns.from(this.other);
    for (let i = 0; i < count; i++) target[i] = f64x2.replace_lane(one.splat(i * TILE_ROWS), 1, other[i * TILE_ROWS]);
  }
}

/** The sum of the first `count` entries, each times its weight. */
export function combine(weights: Doubles, entries: Lanes, count: i32): v128 {
  let total = f64x2.splat(0);
  for (let i = 0; i < count; i++) total = f64x2.add(total, f64x2.mul(weights.splat(i), entries[i]));
  return total;
}

/** target = factor * matrix * vector. Returns vector' matrix vector. */
export function multiplySquare(target: Lanes, factor: f64, matrix: Doubles, vector: Lanes, size: i32): v128 {
  let form = f64x2.splat(0);
  for (let i = 0; i < size; i++) {
    const total = combine(matrix.from(i * size), vector, size);
    target[i] = f64x2.mul(f64x2.splat(factor), total);
    form = f64x2.add(form, f64x2.mul(total, vector[i]));
  }
  return form;
}

/** Leaves the sum of each entry's lanes in the first `count` doubles. */
export function foldLanes(entries: Lanes, count: i32): Doubles {
  const doubles = entries.doubles;
  for (let i = 0; i < count; i++) doubles[i] = doubles[2 * i] + doubles[2 * i + 1];
  return doubles;
}
