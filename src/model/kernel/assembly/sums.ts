// Sums over the rows of one tile. `span` is the bytes in use: whole octets.
import { Doubles, OCTET } from './memory';

export function sum(column: Doubles, span: usize): f64 {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  for (let at: usize = 0; at < span; at += OCTET) {
    const x = column.octet(at);
    a = f64x2.add(a, x.a);
    b = f64x2.add(b, x.b);
    c = f64x2.add(c, x.c);
    d = f64x2.add(d, x.d);
  }
  return addLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}

export function dot(left: Doubles, right: Doubles, span: usize): f64 {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  for (let at: usize = 0; at < span; at += OCTET) {
    const x = left.octet(at),
      y = right.octet(at);
    a = f64x2.add(a, f64x2.mul(x.a, y.a));
    b = f64x2.add(b, f64x2.mul(x.b, y.b));
    c = f64x2.add(c, f64x2.mul(x.c, y.c));
    d = f64x2.add(d, f64x2.mul(x.d, y.d));
  }
  return addLanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}

/** Adds the dot products of `left` with two consecutive columns to two consecutive totals. */
export function addTwoDots(totals: Doubles, left: Doubles, columns: Doubles, span: usize): void {
  let firstAB = f64x2.splat(0),
    firstCD = firstAB,
    secondAB = firstAB,
    secondCD = firstAB;
  for (let at: usize = 0; at < span; at += OCTET) {
    const x = left.octet(at),
      first = columns.octet(at),
      second = columns.column(1).octet(at);
    const a = x.a,
      b = x.b,
      c = x.c,
      d = x.d;
    firstAB = f64x2.add(firstAB, f64x2.add(f64x2.mul(a, first.a), f64x2.mul(b, first.b)));
    firstCD = f64x2.add(firstCD, f64x2.add(f64x2.mul(c, first.c), f64x2.mul(d, first.d)));
    secondAB = f64x2.add(secondAB, f64x2.add(f64x2.mul(a, second.a), f64x2.mul(b, second.b)));
    secondCD = f64x2.add(secondCD, f64x2.add(f64x2.mul(c, second.c), f64x2.mul(d, second.d)));
  }
  totals[0] += addLanes(f64x2.add(firstAB, firstCD));
  totals[1] += addLanes(f64x2.add(secondAB, secondCD));
}

/** Writes weights * column to `weighted`, and adds the column's weighted sum and sum of squares to their totals. */
export function weighAndSum(
  weighted: Doubles,
  weights: Doubles,
  column: Doubles,
  total: Doubles,
  totalSquares: Doubles,
  span: usize,
): void {
  let sums = f64x2.splat(0),
    squares = sums;
  for (let at: usize = 0; at < span; at += OCTET) {
    const w = weights.octet(at),
      x = column.octet(at),
      out = weighted.octet(at);
    const xa = x.a,
      xb = x.b,
      xc = x.c,
      xd = x.d;
    const a = f64x2.mul(w.a, xa),
      b = f64x2.mul(w.b, xb),
      c = f64x2.mul(w.c, xc),
      d = f64x2.mul(w.d, xd);
    out.a = a;
    out.b = b;
    out.c = c;
    out.d = d;
    sums = f64x2.add(sums, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    squares = f64x2.add(
      squares,
      f64x2.add(f64x2.add(f64x2.mul(a, xa), f64x2.mul(b, xb)), f64x2.add(f64x2.mul(c, xc), f64x2.mul(d, xd))),
    );
  }
  total[0] += addLanes(sums);
  totalSquares[0] += addLanes(squares);
}

function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
