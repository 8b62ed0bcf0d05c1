// Factorisations of small symmetric matrices.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export type Rows = number[][];

/** The share of a diagonal entry that elimination can leave behind by rounding alone. */
const ROUNDING_ERROR = 1e-13;

/** The lower Cholesky factor, or undefined when the matrix is not positive definite. Reads the lower triangle only. */
export function choleskyRoot(matrix: Rows): Rows | undefined {
  return factorise(matrix)?.lowerTriangularMatrix.to2DArray();
}

/** inverse(matrix) * right, or undefined when the matrix is not positive definite. Reads the lower triangle only. */
export function solvePositive(matrix: Rows, right: Rows): Rows | undefined {
  return factorise(matrix)?.solve(new Matrix(right)).to2DArray();
}

/** Undefined when the matrix is not positive definite. */
export function inversePositive(matrix: Rows): Rows | undefined {
  return solvePositive(matrix, identity(matrix.length));
}

/** As `solvePositive` for one vector, with zeros where there is no solution. */
export function solveOrZeros(matrix: Rows, right: readonly number[]): number[] {
  if (right.length === 0) return [];
  const column = right.map((value) => [value]);
  return solvePositive(matrix, column)?.flat() ?? right.map(() => 0);
}

export function identity(size: number): Rows {
  return Matrix.eye(size).to2DArray();
}

export function covarianceOfRoot(root: Rows): Rows {
  const factor = new Matrix(root);
  return factor.mmul(factor.transpose()).to2DArray();
}

export function logDeterminantOfRoot(root: Rows): number {
  return root.reduce((total, row, index) => total + 2 * Math.log(row[index]), 0);
}

export function quadraticForm(matrix: Rows, vector: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < matrix.length; i++)
    for (let j = 0; j < matrix.length; j++) total += vector[i] * matrix[i][j] * vector[j];
  return total;
}

/**
 * Gram and Schmidt's basis under the inner product that a matrix defines. It passes over each axis whose
 * squared length, given the earlier ones, is at most its entry in `least`. Reads the lower triangle only.
 */
export function orthonormalBasis(matrix: Rows, least: readonly number[]): Rows {
  const basis: Rows = [];
  matrix.forEach((row, axis) => {
    const vector = matrix.map((_, index) => Number(index === axis));
    let squaredLength = row[axis];
    for (const earlier of basis) {
      let overlap = 0;
      for (let index = 0; index < axis; index++) overlap += row[index] * earlier[index];
      for (let index = 0; index < axis; index++) vector[index] -= overlap * earlier[index];
      squaredLength -= overlap ** 2;
    }
    if (squaredLength > Math.max(least[axis], ROUNDING_ERROR * row[axis]))
      basis.push(vector.map((value) => value / Math.sqrt(squaredLength)));
  });
  return basis;
}

function factorise(matrix: Rows): CholeskyDecomposition | undefined {
  const symmetric = new Matrix(matrix.length, matrix.length);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      if (!Number.isFinite(matrix[i][j])) return undefined;
      symmetric.set(i, j, matrix[i][j]).set(j, i, matrix[i][j]);
    }
  }
  const decomposition = new CholeskyDecomposition(symmetric);
  return decomposition.isPositiveDefinite() ? decomposition : undefined;
}

/**
 * As `choleskyRoot`, in place, for a matrix of hundreds of rows, on which ml-matrix is over ten times slower.
 * Each row holds the lower triangle only. False when the matrix is not positive definite.
 */
export function factoriseLarge(rows: readonly Float64Array[]): boolean {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j <= i; j++) {
      const other = rows[j];
      const rest = row[j] - innerProduct(row, other, j);
      if (j === i && !(rest > 0)) return false;
      row[j] = j === i ? Math.sqrt(rest) : rest / other[j];
    }
  }
  return true;
}

/** Of the first `length` entries. Two sums keep the processor busy. */
export function innerProduct(one: Float64Array, other: Float64Array, length: number = one.length): number {
  let even = 0;
  let odd = length % 2 === 1 ? one[length - 1] * other[length - 1] : 0;
  for (let index = 1; index < length; index += 2) {
    even += one[index - 1] * other[index - 1];
    odd += one[index] * other[index];
  }
  return even + odd;
}

/** inverse(root) * vector, where `root` is as `factoriseLarge` leaves it. */
export function whitened(root: readonly Float64Array[], vector: Float64Array): Float64Array {
  const [result, first] = [vector.slice(), vector.findIndex((entry) => entry !== 0)];
  for (let i = first; i >= 0 && i < result.length; i++) {
    let rest = result[i];
    for (let j = first; j < i; j++) rest -= root[i][j] * result[j];
    result[i] = rest / root[i][i];
  }
  return result;
}
