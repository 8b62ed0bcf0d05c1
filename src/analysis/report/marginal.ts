// A model of some of the responses alone. Leaving the others out of a Gaussian is exact.
import { sum } from '../../common/arrays';
import { chiSquareUpperQuantile, chiSquareUpperTail } from '../../model/maths/chi-square';
import { solvePositive, type Rows } from '../../model/maths/matrices';
import { expectedResponses } from './explain';
import type { GroupReport } from './report';
import type { SavedModel } from './restore';

/** `kept` are positions among the responses. With none, only the covariates are left. */
export function withResponses(model: SavedModel, kept: readonly number[]): SavedModel {
  if (kept.length === 0) return { ...model, structure: { covariates: model.structure.covariates } };
  const groups = model.groups.map((group): GroupReport => {
    const { coefficients, covariance, threshold } = group.responses;
    const asRare = (distance: number): number =>
      Math.min(distance, chiSquareUpperQuantile(chiSquareUpperTail(distance, covariance.length), kept.length));
    const responses = {
      ...group.responses,
      coefficients: coefficients.map((row) => kept.map((target) => row[target])),
      covariance: part(covariance, kept, kept),
      threshold: threshold && {
        ...threshold,
        plainCovariance: part(threshold.plainCovariance, kept, kept),
        extremeDistance: asRare(threshold.extremeDistance),
        farthestTypical: asRare(threshold.farthestTypical),
      },
    };
    return { ...group, responses };
  });
  return { ...model, groups };
}

/** A value per response: its expectation in the group, given the covariates and the responses that are not NaN. */
export function expectedGivenOthers(
  group: GroupReport,
  covariates: readonly number[],
  responses: readonly number[],
): number[] {
  const line = expectedResponses(group, covariates);
  const present = responses.flatMap((value, target) => (Number.isNaN(value) ? [] : target));
  if (present.length === 0) return line;
  const { covariance } = group.responses;
  const pulls = solvePositive(
    part(covariance, present, present),
    present.map((target) => [responses[target] - line[target]]),
  );
  return line.map((value, target) =>
    present.includes(target)
      ? value
      : value + sum(present.map((other, index) => covariance[target][other] * (pulls?.[index][0] ?? 0))),
  );
}

function part(matrix: Rows, rows: readonly number[], columns: readonly number[]): Rows {
  return rows.map((row) => columns.map((column) => matrix[row][column]));
}
