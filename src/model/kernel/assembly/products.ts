// Weighted cross-products of a tile's columns, as a matrix product in blocks that fit in the registers.
// Two rows of the result are made together, so that each load serves two products. `span` is the bytes in use: whole octets.
import { Lanes } from './lanes';
import { Doubles, DUO } from './memory';
import { sum } from './sums';

/**
 * Adds those of (1, columns) to the lower triangle of `moments`, or only to its first column and its diagonal if the
 * columns are `unrelated`. `weighted` has room for two columns.
 */
export function addProducts(
  moments: Doubles,
  size: i32,
  weights: Doubles,
  columns: Doubles,
  weighted: Doubles,
  unrelated: bool,
  span: usize,
): void {
  moments[0] += sum(weights, span);
  // In an odd number of columns, the first has no partner.
  const odd = (size - 1) & 1;
  if (odd) addLoneColumn(moments.from(size), weights, columns, span);
  for (let i = 1 + odd; i < size; i += 2) {
    const upper = moments.from(i * size),
      lower = upper.from(size);
    weighTwo(upper, lower, i, weights, columns.column(i - 1), weighted, span);
    if (unrelated) continue;
    let j = 1;
    for (; j + 4 <= i; j += 4) addTwoByFour(upper.from(j), lower.from(j), weighted, columns.column(j - 1), span);
    if (j + 2 <= i) addTwoByTwo(upper.from(j), lower.from(j), weighted, columns.column(j - 1), span);
    if (odd) addTwoByOne(upper.from(i - 1), lower.from(i - 1), weighted, columns.column(i - 2), span);
  }
}

function addLoneColumn(row: Doubles, weights: Doubles, column: Doubles, span: usize): void {
  let sums = f64x2.splat(0),
    squares = sums;
  for (let at: usize = 0; at < span; at += 2 * DUO) {
    const x = column.octet(at),
      w = weights.octet(at);
    const a = f64x2.mul(w.a, x.a),
      b = f64x2.mul(w.b, x.b);
    sums = f64x2.add(sums, f64x2.add(a, b));
    squares = plus(squares, a, x.a, b, x.b);
  }
  row[0] += Lanes.fold(sums);
  row[1] += Lanes.fold(squares);
}

/** Writes two columns times the weights to `weighted`, and adds their sums and the products among them. */
function weighTwo(
  upper: Doubles,
  lower: Doubles,
  i: i32,
  weights: Doubles,
  columns: Doubles,
  weighted: Doubles,
  span: usize,
): void {
  let x = f64x2.splat(0),
    y = x,
    xx = x,
    xy = x,
    yy = x;
  for (let at: usize = 0; at < span; at += 2 * DUO) {
    const w = weights.octet(at),
      own = columns.octet(at),
      out = weighted.octet(at);
    const wa = w.a,
      wb = w.b,
      xa = own.a,
      xb = own.b,
      ya = own.nextA,
      yb = own.nextB;
    const ua = f64x2.mul(wa, xa),
      ub = f64x2.mul(wb, xb),
      va = f64x2.mul(wa, ya),
      vb = f64x2.mul(wb, yb);
    out.a = ua;
    out.b = ub;
    out.nextA = va;
    out.nextB = vb;
    x = f64x2.add(x, f64x2.add(ua, ub));
    y = f64x2.add(y, f64x2.add(va, vb));
    xx = plus(xx, ua, xa, ub, xb);
    xy = plus(xy, va, xa, vb, xb);
    yy = plus(yy, va, ya, vb, yb);
  }
  upper[0] += Lanes.fold(x);
  lower[0] += Lanes.fold(y);
  upper[i] += Lanes.fold(xx);
  lower[i] += Lanes.fold(xy);
  lower[i + 1] += Lanes.fold(yy);
}

function addTwoByFour(upper: Doubles, lower: Doubles, weighted: Doubles, columns: Doubles, span: usize): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a,
    e = a,
    f = a,
    g = a,
    h = a;
  for (let at: usize = 0; at < span; at += DUO) {
    const left = weighted.octet(at),
      right = columns.octet(at),
      further = columns.column(2).octet(at);
    const u = left.a,
      v = left.nextA;
    let x = right.a;
    a = f64x2.add(a, f64x2.mul(u, x));
    e = f64x2.add(e, f64x2.mul(v, x));
    x = right.nextA;
    b = f64x2.add(b, f64x2.mul(u, x));
    f = f64x2.add(f, f64x2.mul(v, x));
    x = further.a;
    c = f64x2.add(c, f64x2.mul(u, x));
    g = f64x2.add(g, f64x2.mul(v, x));
    x = further.nextA;
    d = f64x2.add(d, f64x2.mul(u, x));
    h = f64x2.add(h, f64x2.mul(v, x));
  }
  addPair(upper, a, b);
  addPair(upper.from(2), c, d);
  addPair(lower, e, f);
  addPair(lower.from(2), g, h);
}

function addTwoByTwo(upper: Doubles, lower: Doubles, weighted: Doubles, columns: Doubles, span: usize): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  for (let at: usize = 0; at < span; at += 2 * DUO) {
    const left = weighted.octet(at),
      right = columns.octet(at);
    const ua = left.a,
      ub = left.b,
      va = left.nextA,
      vb = left.nextB;
    const xa = right.a,
      xb = right.b,
      ya = right.nextA,
      yb = right.nextB;
    a = plus(a, ua, xa, ub, xb);
    b = plus(b, ua, ya, ub, yb);
    c = plus(c, va, xa, vb, xb);
    d = plus(d, va, ya, vb, yb);
  }
  addPair(upper, a, b);
  addPair(lower, c, d);
}

function addTwoByOne(upper: Doubles, lower: Doubles, weighted: Doubles, column: Doubles, span: usize): void {
  let a = f64x2.splat(0),
    b = a;
  for (let at: usize = 0; at < span; at += 2 * DUO) {
    const left = weighted.octet(at),
      right = column.octet(at);
    const xa = right.a,
      xb = right.b;
    a = plus(a, left.a, xa, left.b, xb);
    b = plus(b, left.nextA, xa, left.nextB, xb);
  }
  upper[0] += Lanes.fold(a);
  lower[0] += Lanes.fold(b);
}

/** total + a b + c d */
function plus(total: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(total, f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d)));
}

function addPair(totals: Doubles, first: v128, second: v128): void {
  totals[0] += Lanes.fold(first);
  totals[1] += Lanes.fold(second);
}
