import { Doubles, DUO } from './memory';

/** exp(-230) is about 1e-100. Anything smaller becomes 0, so that no product is ever subnormal. */
const SMALLEST_EXPONENT: f64 = -230;
/** Adding 1.5 * 2^52 rounds a double to an integer and leaves that integer in its low bits. */
const ROUNDER: f64 = 6755399441055744;

/** The constants of `exponentiate`. Read from memory, they stay out of its loop; literals would not. */
const EXP = changetype<Doubles>(
  memory.data<f64>([
    1,
    1.0 / 2,
    1.0 / 6,
    1.0 / 24,
    1.0 / 120,
    1.0 / 720,
    1.0 / 5040,
    1.0 / 40320,
    1.0 / 362880,
    1.0 / 3628800,
    1.0 / 39916800,
  ]),
);

/**
 * Replaces each x <= 0 with exp(x), to 1e-14. With x = n ln 2 + r and |r| < 0.35, exp(r) is a Taylor
 * polynomial of degree 11, summed by Estrin's scheme, and n is added to the result's exponent bits.
 */
export function exponentiate(column: Doubles, span: usize): void {
  const one = EXP.splat(0),
    c2 = EXP.splat(1),
    c3 = EXP.splat(2),
    c4 = EXP.splat(3),
    c5 = EXP.splat(4),
    c6 = EXP.splat(5);
  const c7 = EXP.splat(6),
    c8 = EXP.splat(7),
    c9 = EXP.splat(8),
    c10 = EXP.splat(9),
    c11 = EXP.splat(10);
  const floor = f64x2.splat(SMALLEST_EXPONENT),
    rounder = f64x2.splat(ROUNDER);
  const log2e = f64x2.splat(Math.LOG2E),
    ln2 = f64x2.splat(Math.LN2);
  for (let at: usize = 0; at < span; at += DUO) {
    const rows = column.duo(at);
    const x = f64x2.pmax(floor, rows.value);
    const rounded = f64x2.add(f64x2.mul(x, log2e), rounder);
    const r = f64x2.sub(x, f64x2.mul(f64x2.sub(rounded, rounder), ln2));
    const r2 = f64x2.mul(r, r),
      r4 = f64x2.mul(r2, r2);
    const low = f64x2.add(f64x2.add(one, r), f64x2.mul(r2, f64x2.add(c2, f64x2.mul(c3, r))));
    const middle = f64x2.add(f64x2.add(c4, f64x2.mul(c5, r)), f64x2.mul(r2, f64x2.add(c6, f64x2.mul(c7, r))));
    const high = f64x2.add(f64x2.add(c8, f64x2.mul(c9, r)), f64x2.mul(r2, f64x2.add(c10, f64x2.mul(c11, r))));
    const polynomial = f64x2.add(low, f64x2.mul(r4, f64x2.add(middle, f64x2.mul(r4, high))));
    rows.value = v128.and(i64x2.add(polynomial, i64x2.shl(rounded, 52)), f64x2.gt(x, floor));
  }
}
