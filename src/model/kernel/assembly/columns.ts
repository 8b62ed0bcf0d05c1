// Vector arithmetic on the columns of one tile. `span` is the bytes in use: whole octets.
import { Doubles, DUO, OCTET } from './memory';

export function copy(target: Doubles, source: Doubles, span: usize): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), span);
}

export function fill(target: Doubles, value: f64, span: usize): void {
  const both = f64x2.splat(value);
  for (let at: usize = 0; at < span; at += OCTET) {
    const out = target.octet(at);
    out.a = both;
    out.b = both;
    out.c = both;
    out.d = both;
  }
}

/** target = source - intercept - (the first `count` columns of `design`) * slopes. */
export function subtractFitted(
  target: Doubles,
  source: Doubles,
  intercept: f64,
  design: Doubles,
  slopes: Doubles,
  count: i32,
  span: usize,
): void {
  const shift = f64x2.splat(intercept);
  for (let at: usize = 0; at < span; at += OCTET) {
    const observed = source.octet(at);
    let a = f64x2.sub(observed.a, shift);
    let b = f64x2.sub(observed.b, shift);
    let c = f64x2.sub(observed.c, shift);
    let d = f64x2.sub(observed.d, shift);
    for (let index = 0; index < count; index++) {
      const slope = slopes.splat(index);
      const rows = design.column(index).octet(at);
      a = f64x2.sub(a, f64x2.mul(slope, rows.a));
      b = f64x2.sub(b, f64x2.mul(slope, rows.b));
      c = f64x2.sub(c, f64x2.mul(slope, rows.c));
      d = f64x2.sub(d, f64x2.mul(slope, rows.d));
    }
    const out = target.octet(at);
    out.a = a;
    out.b = b;
    out.c = c;
    out.d = d;
  }
}

/** target = the squared length of (lower triangle * row), for each row of `size` columns. */
export function squaredLengths(target: Doubles, columns: Doubles, triangle: Doubles, size: i32, span: usize): void {
  const zero = f64x2.splat(0);
  // In a triangle of odd size, the first row has no partner.
  const odd = size & 1 ? triangle.splat(0) : zero;
  for (let at: usize = 0; at < span; at += OCTET) {
    const out = target.octet(at),
      leading = columns.octet(at);
    out.a = square(f64x2.mul(odd, leading.a));
    out.b = square(f64x2.mul(odd, leading.b));
    out.c = square(f64x2.mul(odd, leading.c));
    out.d = square(f64x2.mul(odd, leading.d));
    // Two rows of the triangle share each load of a column. The first has a 0 above its diagonal.
    for (let i = size & 1; i < size; i += 2) {
      const upper = triangle.from(i * size),
        lower = upper.from(size);
      let e = zero,
        f = zero,
        g = zero,
        h = zero;
      let a = zero,
        b = zero,
        c = zero,
        d = zero;
      for (let j = 0; j <= i + 1; j++) {
        const first = upper.splat(j),
          second = lower.splat(j);
        const rows = columns.column(j).octet(at);
        let x = rows.a;
        a = f64x2.add(a, f64x2.mul(first, x));
        e = f64x2.add(e, f64x2.mul(second, x));
        x = rows.b;
        b = f64x2.add(b, f64x2.mul(first, x));
        f = f64x2.add(f, f64x2.mul(second, x));
        x = rows.c;
        c = f64x2.add(c, f64x2.mul(first, x));
        g = f64x2.add(g, f64x2.mul(second, x));
        x = rows.d;
        d = f64x2.add(d, f64x2.mul(first, x));
        h = f64x2.add(h, f64x2.mul(second, x));
      }
      out.a = f64x2.add(out.a, f64x2.add(square(a), square(e)));
      out.b = f64x2.add(out.b, f64x2.add(square(b), square(f)));
      out.c = f64x2.add(out.c, f64x2.add(square(c), square(g)));
      out.d = f64x2.add(out.d, f64x2.add(square(d), square(h)));
    }
  }
}

/** The same for a triangle that has only its diagonal. */
export function scaledSquares(target: Doubles, columns: Doubles, triangle: Doubles, size: i32, span: usize): void {
  for (let at: usize = 0; at < span; at += OCTET) {
    let a = f64x2.splat(0),
      b = a,
      c = a,
      d = a;
    for (let i = 0; i < size; i++) {
      const scale = triangle.splat(i * size + i),
        rows = columns.column(i).octet(at);
      a = f64x2.add(a, square(f64x2.mul(scale, rows.a)));
      b = f64x2.add(b, square(f64x2.mul(scale, rows.b)));
      c = f64x2.add(c, square(f64x2.mul(scale, rows.c)));
      d = f64x2.add(d, square(f64x2.mul(scale, rows.d)));
    }
    const out = target.octet(at);
    out.a = a;
    out.b = b;
    out.c = c;
    out.d = d;
  }
}

function square(pair: v128): v128 {
  return f64x2.mul(pair, pair);
}

export function multiply(target: Doubles, left: Doubles, right: Doubles, span: usize): void {
  for (let at: usize = 0; at < span; at += OCTET) {
    const x = left.octet(at),
      y = right.octet(at),
      out = target.octet(at);
    out.a = f64x2.mul(x.a, y.a);
    out.b = f64x2.mul(x.b, y.b);
    out.c = f64x2.mul(x.c, y.c);
    out.d = f64x2.mul(x.d, y.d);
  }
}

/** target += factor * source. */
export function addMultiple(target: Doubles, factor: f64, source: Doubles, span: usize): void {
  const both = f64x2.splat(factor);
  for (let at: usize = 0; at < span; at += OCTET) {
    const x = source.octet(at),
      out = target.octet(at);
    out.a = f64x2.add(out.a, f64x2.mul(both, x.a));
    out.b = f64x2.add(out.b, f64x2.mul(both, x.b));
    out.c = f64x2.add(out.c, f64x2.mul(both, x.c));
    out.d = f64x2.add(out.d, f64x2.mul(both, x.d));
  }
}

/** Replaces each NaN with 0. */
export function zeroGaps(column: Doubles, span: usize): void {
  for (let at: usize = 0; at < span; at += DUO) {
    const rows = column.duo(at);
    rows.value = v128.and(rows.value, f64x2.eq(rows.value, rows.value));
  }
}
