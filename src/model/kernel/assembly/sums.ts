// Sums over the rows of one tile. `span` is the bytes in use: whole octets.
import { Lanes } from './lanes';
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
  return Lanes.fold(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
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
  return Lanes.fold(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}
