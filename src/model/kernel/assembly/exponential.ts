import { Doubles, DUO, TILE_ROWS } from './memory';

/** exp(-230) is about 1e-100. Anything smaller becomes 0, so that no product is ever subnormal. */
const SMALLEST_EXPONENT: f64 = -230;
/** Adding 1.5 * 2^52 rounds a double to an integer and leaves that integer in its low bits. */
const ROUNDER: f64 = 6755399441055744;

/**
 * The coefficients of exp(r) for |r| <= ln(2) / 2: after the first, those that match (exp(r) - 1) / r at nine
 * Chebyshev nodes. Read from memory, they stay out of the loop; literals would not.
 */
const EXP = changetype<Doubles>(
  memory.data<f64>([
    1, 1, 0.49999999999797934, 0.16666666666648303, 0.041666666890957, 0.008333333353717156, 0.0013888821677630362,
    0.0001984120875699232, 2.4876164022625967e-5, 2.7625102005388108e-6,
  ]),
);
/** Scratch: a column. */
const POWERS = changetype<Doubles>(memory.data(TILE_ROWS * 8, 16));

/**
 * Replaces each x <= 700 with exp(x), to 1e-13. With x = n ln 2 + r, that is 2^n exp(r).
 * Two short loops overlap in the processor better than one long one.
 */
export function exponentiate(column: Doubles, span: usize): void {
  splitOffPowers(column, span);
  const c0 = EXP.splat(0),
    c1 = EXP.splat(1),
    c2 = EXP.splat(2),
    c3 = EXP.splat(3),
    c4 = EXP.splat(4);
  const c5 = EXP.splat(5),
    c6 = EXP.splat(6),
    c7 = EXP.splat(7),
    c8 = EXP.splat(8),
    c9 = EXP.splat(9);
  for (let at: usize = 0; at < span; at += DUO) {
    // Estrin's scheme.
    const r = column.duo(at).value;
    const r2 = f64x2.mul(r, r),
      r4 = f64x2.mul(r2, r2);
    const low = multiplyAdd(r2, multiplyAdd(r, c3, c2), multiplyAdd(r, c1, c0));
    const middle = multiplyAdd(r2, multiplyAdd(r, c7, c6), multiplyAdd(r, c5, c4));
    const polynomial = multiplyAdd(r4, multiplyAdd(r4, multiplyAdd(r, c9, c8), middle), low);
    column.duo(at).value = f64x2.mul(polynomial, POWERS.duo(at).value);
  }
}

/** Leaves r in the column and 2^n in `POWERS`, which is 1 with n added to its exponent bits. */
function splitOffPowers(column: Doubles, span: usize): void {
  const one = EXP.splat(0),
    floor = f64x2.splat(SMALLEST_EXPONENT),
    rounder = f64x2.splat(ROUNDER);
  const log2e = f64x2.splat(Math.LOG2E),
    ln2 = f64x2.splat(Math.LN2);
  for (let at: usize = 0; at < span; at += DUO) {
    const x = f64x2.pmax(floor, column.duo(at).value);
    const rounded = multiplyAdd(x, log2e, rounder);
    POWERS.duo(at).value = v128.and(i64x2.add(one, i64x2.shl(rounded, 52)), f64x2.gt(x, floor));
    column.duo(at).value = f64x2.sub(x, f64x2.mul(f64x2.sub(rounded, rounder), ln2));
  }
}

function multiplyAdd(left: v128, right: v128, addend: v128): v128 {
  return f64x2.add(f64x2.mul(left, right), addend);
}
