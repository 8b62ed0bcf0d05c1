// The update of a factor analyser's covariance ΛΛ′ + Ψ, by the conditional steps of Zhao, Yu and Jiang (2008).
import { EigenvalueDecomposition } from 'ml-matrix';
import { indices } from '../../common/arrays';
import { quadraticForm, type Rows } from '../maths/matrices';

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
  let covariance = scatter;
  let uniquenesses = scatter.map((row, column) => Math.max(present?.[column] ?? row[column] / 2, floors[column]));
  for (let round = 0; round < (present ? 1 : STARTING_ROUNDS); round++) {
    const loaded = withBestLoadings(scatter, factors, uniquenesses);
    covariance = loaded.covariance;
    const { precision } = loaded;
    // Given the loadings, each uniqueness in turn has a closed form.
    uniquenesses = uniquenesses.map((value, column) => {
      const own = [...precision[column]];
      const change = Math.max(floors[column] - value, (quadraticForm(scatter, own) - own[column]) / own[column] ** 2);
      addOuter(precision, -change / (1 + change * own[column]), own);
      loaded.covariance[column][column] += change;
      return value + change;
    });
  }
  return { covariance, uniquenesses };
}

/** Given Ψ, the loadings are the leading eigenvectors of the scatter in its units. */
function withBestLoadings(
  scatter: Rows,
  factors: number,
  uniquenesses: readonly number[],
): { covariance: Rows; precision: Rows } {
  const units = uniquenesses.map(Math.sqrt);
  const scaled = scatter.map((row, i) => row.map((value, j) => value / (units[i] * units[j])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const [covariance, precision] = [1, -1].map((power) =>
    scatter.map((row, i) => row.map((_, j) => (i === j ? uniquenesses[i] ** power : 0))),
  );
  for (const rank of indices(scatter.length).slice(-factors)) {
    const [value, vector] = [Math.max(1, realEigenvalues[rank]), eigenvectorMatrix.getColumn(rank)];
    const [inUnits, perUnit] = [vector.map((entry, i) => entry * units[i]), vector.map((entry, i) => entry / units[i])];
    addOuter(covariance, value - 1, inUnits);
    addOuter(precision, 1 / value - 1, perUnit);
  }
  return { covariance, precision };
}

function addOuter(matrix: Rows, factor: number, vector: readonly number[]): void {
  for (let i = 0; i < vector.length; i++) {
    const [row, pull] = [matrix[i], factor * vector[i]];
    for (let j = 0; j < vector.length; j++) row[j] += pull * vector[j];
  }
}
