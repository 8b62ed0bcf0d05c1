// The variance floor. A recorded value stands for an interval one rounding step wide, so no density
// may exceed 1 / step. In units of each column's floor, no eigenvalue of a covariance is then below 1.
import { Doubles, DUO } from './memory';
import { factorise } from './triangular';

const MOST_SWEEPS: i32 = 30;
/** An entry whose square is this small beside its two diagonal entries no longer moves an eigenvector. */
const NEGLIGIBLE: f64 = 1e-22;

/**
 * Replaces a covariance with the Cholesky factor of the likeliest one that respects the floor.
 * `floors` has a variance per column, and `work` and `vectors` each have room for the matrix.
 */
export function factoriseAboveFloor(
  matrix: Doubles,
  size: i32,
  floors: Doubles,
  work: Doubles,
  vectors: Doubles,
): void {
  for (let i = 0; i < size * size; i++) work[i] = matrix[i];
  for (let i = 0; i < size; i++) work[i * size + i] -= floors[i];
  if (factorise(work, size, size)) {
    factorise(matrix, size, size);
    return;
  }

  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = matrix[i * size + j] / sqrt(floors[i] * floors[j]);
      work[i * size + j] = entry;
      work[j * size + i] = entry;
    }
  }
  diagonalise(work, vectors, size);
  // The rows of `vectors` become those of a square root, which is then rotated into a triangle.
  for (let m = 0; m < size; m++) {
    const length = sqrt(max(1, work[m * size + m]));
    for (let i = 0; i < size; i++) vectors[m * size + i] *= length * sqrt(floors[i]);
  }
  triangulate(vectors, size);
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix[i * size + j] = vectors[j * size + i];
}

/** Jacobi's method. It leaves the eigenvalues on the diagonal, and an eigenvector in each row of `vectors`. */
function diagonalise(matrix: Doubles, vectors: Doubles, size: i32): void {
  vectors.clear(size * size);
  for (let i = 0; i < size; i++) vectors[i * size + i] = 1;
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (let p = 1; p < size; p++) for (let q = 0; q < p; q++) if (annul(matrix, vectors, size, p, q)) moved = true;
  }
}

/** One Jacobi rotation. False when the entry was negligible already. */
function annul(matrix: Doubles, vectors: Doubles, size: i32, p: i32, q: i32): bool {
  const entry = matrix[p * size + q],
    first = matrix[p * size + p],
    second = matrix[q * size + q];
  if (!(entry * entry > NEGLIGIBLE * max(1, first) * max(1, second))) return false;
  const lean = (second - first) / (2 * entry);
  const tangent = copysign(1 / (abs(lean) + sqrt(lean * lean + 1)), lean);
  const cosine = 1 / sqrt(tangent * tangent + 1);
  rotate(matrix.from(p * size), matrix.from(q * size), size, cosine, tangent * cosine);
  rotate(vectors.from(p * size), vectors.from(q * size), size, cosine, tangent * cosine);
  matrix[p * size + p] = first - tangent * entry;
  matrix[q * size + q] = second + tangent * entry;
  matrix[p * size + q] = 0;
  matrix[q * size + p] = 0;
  for (let i = 0; i < size; i++) {
    matrix[i * size + p] = matrix[p * size + i];
    matrix[i * size + q] = matrix[q * size + i];
  }
  return true;
}

/** Givens rotations to an upper triangle with a positive diagonal. Squaring the matrix would lose its smallest directions. */
function triangulate(matrix: Doubles, size: i32): void {
  for (let j = 0; j < size; j++) {
    const pivotRow = matrix.from(j * size + j);
    for (let i = j + 1; i < size; i++) {
      const row = matrix.from(i * size + j);
      if (row[0] == 0) continue;
      const length = sqrt(pivotRow[0] * pivotRow[0] + row[0] * row[0]);
      rotate(pivotRow, row, size - j, pivotRow[0] / length, -row[0] / length);
    }
    if (pivotRow[0] < 0) for (let i = 0; i < size - j; i++) pivotRow[i] = -pivotRow[i];
  }
}

function rotate(first: Doubles, second: Doubles, length: i32, cosine: f64, sine: f64): void {
  const cosines = f64x2.splat(cosine),
    sines = f64x2.splat(sine);
  for (let at: usize = 0; at < <usize>(length >> 1) * DUO; at += DUO) {
    const x = first.duo(at).value,
      y = second.duo(at).value;
    first.duo(at).value = f64x2.sub(f64x2.mul(cosines, x), f64x2.mul(sines, y));
    second.duo(at).value = f64x2.add(f64x2.mul(sines, x), f64x2.mul(cosines, y));
  }
  if (length % 2 == 0) return;
  const x = first[length - 1],
    y = second[length - 1];
  first[length - 1] = cosine * x - sine * y;
  second[length - 1] = sine * x + cosine * y;
}
