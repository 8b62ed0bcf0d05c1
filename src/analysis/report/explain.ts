// Why a row has its label, in terms of its own columns.
import { positionsWhere, sum } from '../../common/arrays';
import { effectOn, termsAt } from '../../fitting/frame/frame';
import { transformed, untransformed } from '../../model/data/transforms';
import { quadraticForm, solvePositive, type Rows } from '../../model/maths/matrices';
import type { Labelled } from './labelled';

/** In the file's units. `observed` and `standardised` are NaN for a gap. */
export interface Deviation {
  readonly observed: number;
  readonly expected: number;
  /** In standard deviations of the group's typical rows, on the column's scale. */
  readonly standardised: number;
}

/** Against the mean of the row's group, at the row's levels. None when the covariates are fixed. */
export function covariateDeviations(labelled: Labelled, row: number): Deviation[] {
  const { mean, covariance } = labelled.model.groups[labelled.rows.groups[row]].covariates;
  const terms = termsAt(labelled.subject, labelled.table, row);
  return mean.map((centre, column) => {
    const shift = effectOn(labelled.subject, column, terms);
    return deviationOf(labelled, row, column, centre + shift, covariance[column][column]);
  });
}

/** Against the line of the row's group. Covariates that the row lacks are taken to be as its others suggest. */
export function responseDeviations(labelled: Labelled, row: number): Deviation[] {
  const { subject, model, rows } = labelled;
  const { coefficients, covariance } = model.groups[rows.groups[row]].responses;
  const { values, gaps, uncertainty } = covariatesAt(labelled, row);
  const design = [1, ...values, ...termsAt(subject, labelled.table, row)];
  return subject.responses.map((_, target) => {
    const added = quadraticForm(
      uncertainty,
      gaps.map((gap) => coefficients[1 + gap][target]),
    );
    const expected = sum(design.map((value, term) => value * coefficients[term][target]));
    return deviationOf(labelled, row, subject.covariates.length + target, expected, covariance[target][target] + added);
  });
}

/** The transformed covariates. Those in `gaps` are expectations, and `uncertainty` is their covariance. */
function covariatesAt(labelled: Labelled, row: number): { values: number[]; gaps: number[]; uncertainty: Rows } {
  const { subject, table, model, rows } = labelled;
  const values = subject.covariates.map((_, column) =>
    transformed(table.columns[column].values[row], subject.columns[column]),
  );
  const [gaps, present] = [false, true].map((isThere) =>
    positionsWhere(values.length, (column) => Number.isFinite(values[column]) === isThere),
  );
  const { covariance } = model.groups[rows.groups[row]].covariates;
  if (gaps.length === 0 || covariance.length === 0) return { values, gaps: [], uncertainty: [] };
  const means = covariateDeviations(labelled, row).map(({ expected }, column) =>
    transformed(expected, subject.columns[column]),
  );
  const part = (some: readonly number[], others: readonly number[]): Rows =>
    some.map((i) => others.map((j) => covariance[i][j]));
  const pulls = present.length > 0 ? solvePositive(part(present, present), part(present, gaps)) : undefined;
  const explained = (gap: number, by: (column: number) => number): number =>
    sum(present.map((column, index) => (pulls?.[index][gap] ?? 0) * by(column)));
  gaps.forEach(
    (column, gap) => (values[column] = means[column] + explained(gap, (other) => values[other] - means[other])),
  );
  const uncertainty = gaps.map((i, gap) =>
    gaps.map((j) => covariance[i][j] - explained(gap, (other) => covariance[other][j])),
  );
  return { values, gaps, uncertainty };
}

function deviationOf(
  { subject, table }: Labelled,
  row: number,
  column: number,
  mean: number,
  variance: number,
): Deviation {
  const [observed, scale] = [table.columns[column].values[row], subject.columns[column]];
  return {
    observed,
    expected: untransformed(mean, scale),
    standardised: (transformed(observed, scale) - mean) / Math.sqrt(variance),
  };
}
