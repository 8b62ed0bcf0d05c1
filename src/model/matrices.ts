// Factorisations of small symmetric matrices.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export type Rows = number[][];

/** The lower Cholesky factor, or undefined when the matrix is not positive definite. Reads the lower triangle only. */
export function choleskyRoot(matrix: Rows): Rows | undefined {
  return factorise(matrix)?.lowerTriangularMatrix.to2DArray();
}

/** inverse(matrix) * right, or undefined when the matrix is not positive definite. Reads the lower triangle only. */
export function solvePositive(matrix: Rows, right: Rows): Rows | undefined {
  return factorise(matrix)?.solve(new Matrix(right)).to2DArray();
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
