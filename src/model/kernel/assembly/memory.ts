// Typed views of raw memory. Nothing here is garbage collected: `configure` resets the heap.

/** Rows that are processed together, few enough for their columns to stay in the fastest cache. */
export const TILE_ROWS: i32 = 128;
/** Bytes in an `Octet`, and so the stride of every loop over rows. */
export const OCTET: usize = 64;
/** Bytes in a `Duo`. */
export const DUO: usize = 16;

/** Bytes in a column of a tile. */
const COLUMN: usize = (<usize>TILE_ROWS) << 3;

/** Two consecutive rows of a column. */
@unmanaged
export class Duo {
  value: v128;
}

/** Eight consecutive rows of a column: four independent vectors keep the processor's pipes full. */
@unmanaged
export class Octet {
  a: v128;
  b: v128;
  c: v128;
  d: v128;

  /** `a` and `b` of the same rows in the tile's next column. A constant offset is part of the load, and takes no register. */
  @inline
  get nextA(): v128 {
    return v128.load(changetype<usize>(this), COLUMN);
  }

  @inline
  set nextA(value: v128) {
    v128.store(changetype<usize>(this), value, COLUMN);
  }

  @inline
  get nextB(): v128 {
    return v128.load(changetype<usize>(this), COLUMN + DUO);
  }

  @inline
  set nextB(value: v128) {
    v128.store(changetype<usize>(this), value, COLUMN + DUO);
  }
}

/** An unchecked array of doubles. */
@unmanaged
@final
export class Doubles {
  static allocate(length: i32): Doubles {
    const doubles = Doubles.reserve(length);
    doubles.clear(length);
    return doubles;
  }

  /** It holds whatever was there before. */
  static reserve(length: i32): Doubles {
    return changetype<Doubles>((heap.alloc(((<usize>length) << 3) + OCTET) + OCTET - 1) & ~(OCTET - 1));
  }

  static allocateColumns(count: i32): Doubles {
    return Doubles.allocate(count * TILE_ROWS);
  }

  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  /** The part of the array that begins at `index`. */
  @inline
  from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  /** One column of an array that holds a tile's columns end to end. */
  @inline
  column(index: i32): Doubles {
    return this.from(index * TILE_ROWS);
  }

  @inline
  splat(index: i32): v128 {
    return v128.load_splat<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  duo(offset: usize): Duo {
    return changetype<Duo>(changetype<usize>(this) + offset);
  }

  @inline
  octet(offset: usize): Octet {
    return changetype<Octet>(changetype<usize>(this) + offset);
  }

  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>length) << 3);
  }
}

/** The bytes that these rows take in a column: whole octets. */
export function spanOf(rows: i32): usize {
  return <usize>((rows + 7) >> 3) * OCTET;
}
