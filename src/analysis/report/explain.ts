// Why a row has its label, in terms of its own columns.
import type { GroupReport } from './report';

export interface Deviation {
  readonly observed: number;
  readonly expected: number;
  /** In standard deviations of the group's typical rows. */
  readonly standardised: number;
}

/** The group's line at these covariates: a value per response. */
export function expectedResponses({ responses }: GroupReport, covariates: readonly number[]): number[] {
  const [intercepts = [], ...slopes] = responses.coefficients;
  return intercepts.map((intercept, target) =>
    slopes.reduce((total, row, index) => total + row[target] * covariates[index], intercept),
  );
}

export function responseDeviations(
  group: GroupReport,
  covariates: readonly number[],
  responses: readonly number[],
): Deviation[] {
  return deviations(responses, expectedResponses(group, covariates), group.responses.covariance);
}

/** None when the covariates are fixed. */
export function covariateDeviations({ covariates }: GroupReport, values: readonly number[]): Deviation[] {
  return deviations(values, covariates.mean, covariates.covariance);
}

function deviations(
  observed: readonly number[],
  expected: readonly number[],
  covariance: readonly number[][],
): Deviation[] {
  return expected.map((value, index) => ({
    observed: observed[index],
    expected: value,
    standardised: (observed[index] - value) / Math.sqrt(covariance[index][index]),
  }));
}
