// The update of a factor analyser's covariance ΛΛ′ + Ψ, by the conditional steps of Zhao, Yu and Jiang (2008).
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { sum } from '../../common/arrays';
import { covarianceOfRoot, identity, solvePositive, type Rows } from '../maths/matrices';

export interface FactorCovariance {
  readonly covariance: Rows;
  /** The diagonal of Ψ. With none below its column's floor, the covariance respects the floors too. */
  readonly uniquenesses: readonly number[];
}

const STARTING_ROUNDS = 3;

/** No less likely, for rows with this scatter, than any covariance with the `present` uniquenesses. */
export function factorUpdate(
  scatter: Rows,
  factors: number,
  floors: readonly number[],
  present?: readonly number[],
): FactorCovariance {
  const start = present ?? scatter.map((row, column) => row[column] / 2);
  let fitted = { covariance: scatter, uniquenesses: start.map((value, column) => Math.max(value, floors[column])) };
  for (let round = 0; round < (present ? 1 : STARTING_ROUNDS); round++)
    fitted = withBestUniquenesses(
      scatter,
      bestCovariance(scatter, factors, fitted.uniquenesses),
      fitted.uniquenesses,
      floors,
    );
  return fitted;
}

/** Given Ψ, the loadings are the leading eigenvectors of the scatter in its units. */
function bestCovariance(scatter: Rows, factors: number, uniquenesses: readonly number[]): Rows {
  const units = uniquenesses.map(Math.sqrt);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    new Matrix(scatter).divRowVector(units).divColumnVector(units),
    { assumeSymmetric: true },
  );
  const lengths = realEigenvalues.map((value, rank) =>
    rank < scatter.length - factors ? 1 : Math.sqrt(Math.max(1, value)),
  );
  return covarianceOfRoot(eigenvectorMatrix.mulRowVector(lengths).mulColumnVector(units).to2DArray());
}

/** Given the loadings, each uniqueness in turn has a closed form, and changes the precision by a matrix of rank one. */
function withBestUniquenesses(
  scatter: Rows,
  covariance: Rows,
  present: readonly number[],
  floors: readonly number[],
): { covariance: Rows; uniquenesses: number[] } {
  const precision = solvePositive(covariance, identity(covariance.length));
  const uniquenesses = present.map((value, column) => {
    if (!precision) return value;
    const own = [...precision[column]];
    const observed = sum(scatter.map((row, i) => own[i] * row.reduce((total, entry, j) => total + entry * own[j], 0)));
    const change = Math.max(floors[column] - value, (observed - own[column]) / own[column] ** 2);
    const pull = change / (1 + change * own[column]);
    precision.forEach((row, i) => own.forEach((entry, j) => (row[j] -= pull * own[i] * entry)));
    covariance[column][column] += change;
    return value + change;
  });
  return { covariance, uniquenesses };
}
