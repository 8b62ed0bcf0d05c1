// Small lower-triangular matrices, stored by row in full squares.
import { Doubles, DUO } from './memory';

/** A pivot that has lost this much of its diagonal entry is rounding error. */
const SINGULAR: f64 = 1e-14;

/**
 * Cholesky elimination of the first `pivots` columns, in place. What remains below and to the right
 * is the Schur complement. A column with no usable pivot becomes zero, and the result is then false.
 * `least`, when it is given, holds the smallest usable pivot of each column.
 */
export function factorise(matrix: Doubles, size: i32, pivots: i32, least: Doubles = changetype<Doubles>(0)): bool {
  let regular = true;
  for (let j = 0; j < size; j++) {
    const rowJ = matrix.from(j * size);
    const diagonal = rowJ[j];
    for (let i = j; i < size; i++) {
      const rowI = matrix.from(i * size);
      rowI[j] -= inner(rowI, rowJ, min(j, pivots));
    }
    if (j >= pivots) continue;
    const usable = rowJ[j] > SINGULAR * abs(diagonal) && (changetype<usize>(least) == 0 || rowJ[j] > least[j]);
    const scale = usable ? 1 / sqrt(rowJ[j]) : 0;
    for (let i = j; i < size; i++) matrix[i * size + j] *= scale;
    regular = regular && usable;
  }
  return regular;
}

/** Solves (the leading `count` rows and columns of `root`)' x = vector, in place. A zero pivot gives 0. */
export function solveTransposed(root: Doubles, size: i32, vector: Doubles, count: i32): void {
  for (let i = count - 1; i >= 0; i--) {
    let rest = vector[i];
    for (let j = i + 1; j < count; j++) rest -= root[j * size + i] * vector[j];
    const pivot = root[i * size + i];
    vector[i] = pivot > 0 ? rest / pivot : 0;
  }
}

export function invertInPlace(root: Doubles, size: i32): void {
  for (let i = 0; i < size; i++) {
    const row = root.from(i * size);
    const reciprocal = 1 / row[i];
    for (let j = 0; j < i; j++) {
      let total: f64 = 0;
      for (let m = j; m < i; m++) total += row[m] * root[m * size + j];
      row[j] = -total * reciprocal;
    }
    row[i] = reciprocal;
  }
}

/** An entry of a symmetric matrix of which only the lower triangle is kept. */
export function symmetricEntry(matrix: Doubles, size: i32, i: i32, j: i32): f64 {
  return matrix[max(i, j) * size + min(i, j)];
}

/** The inner product of the first `count` entries, two at a time. */
export function inner(left: Doubles, right: Doubles, count: i32): f64 {
  let pairs = f64x2.splat(0);
  for (let at: usize = 0; at < <usize>(count >> 1) * DUO; at += DUO)
    pairs = f64x2.add(pairs, f64x2.mul(left.duo(at).value, right.duo(at).value));
  return (
    f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1) + (count & 1 ? left[count - 1] * right[count - 1] : 0)
  );
}
