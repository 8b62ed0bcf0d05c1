// Why a row has its label, in terms of its own columns.
import { sum } from '../../common/arrays';
import { subjectMeansOf } from '../../fitting/fitted/line-columns';
import { levelAt } from '../../fitting/fitted/subject-levels';
import { effectOn, termsAt } from '../../fitting/frame/frame';
import { transformed, untransformed } from '../../model/data/transforms';
import { devianceResidual } from '../../model/distributions/distribution';
import { distributionOf } from '../../model/distributions/list';
import { conditional, type Gaussian } from '../../model/maths/normal';
import { dot } from '../../model/maths/weighted';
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
  const { mean, covariance } = covariatesIn(labelled, row, labelled.rows.groups[row]);
  return mean.map((centre, column) => deviationOf(labelled, row, column, centre, covariance[column][column]));
}

/** Against the line of the row's group. */
export function responseDeviations(labelled: Labelled, row: number): Deviation[] {
  const { mean, covariance } = lineAt(labelled, row, labelled.rows.groups[row]);
  const first = labelled.subject.covariates.length;
  const distribution = distributionOf(labelled.subject.columns.at(-1));
  if (distribution) {
    const observed = labelled.table.columns[first].values[row];
    const expected = distribution.link.mean(mean[0]);
    const dispersion = covariance[0][0];
    const logProbability = distribution.logProbability(observed || 0, expected, dispersion);
    const standardised = devianceResidual(distribution, observed || 0, observed - expected, logProbability, dispersion);
    return [{ observed, expected, standardised }];
  }
  return mean.map((centre, target) => deviationOf(labelled, row, first + target, centre, covariance[target][target]));
}

/** A typical row's transformed responses in one group. Covariates that the row lacks are taken to be as its others suggest. */
export function lineAt(
  labelled: Labelled,
  row: number,
  group: number,
): Gaussian & { readonly covariates: readonly number[] } {
  const { subject, table, model } = labelled;
  const { coefficients, covariance, levelSpread = [] } = model.groups[group].responses;
  const terms = termsAt(subject, table, row);
  const values = subject.covariates.map((_, column) =>
    transformed(table.columns[column].values[row], subject.columns[column]),
  );
  const filled = values.every(Number.isFinite) ? undefined : conditional(covariatesIn(labelled, row, group), values);
  const covariates = filled?.mean.length ? filled.mean : values;
  const slopes = covariance.map((_, target) => coefficients.map((own) => own[target]));
  const added = (i: number, j: number): number =>
    sum(filled?.covariance.map((own, column) => slopes[i][1 + column] * dot(own, slopes[j].slice(1))) ?? []);
  const means = subjectMeansOf(subject, table, labelled.rows);
  // A level is known as well as its subject's rows tell it. Those that were fitted lie nearer to it than a new one will.
  const doubt = (target: number): number => {
    if (!means || !Number.isNaN(table.columns[values.length + target].values[row])) return 0;
    return means.rows[row] > 0 ? (2 * covariance[target][target]) / means.rows[row] : (levelSpread[target] ?? 0) ** 2;
  };
  return {
    covariates,
    mean: slopes.map(
      (own, target) =>
        dot(own, [1, ...covariates, ...terms]) +
        Math.log(table.exposures?.[row] ?? 1) +
        (means ? levelAt(means, model.groups[group], target, row) : 0),
    ),
    covariance:
      filled || means
        ? covariance.map((own, i) => own.map((entry, j) => entry + added(i, j) + (i === j ? doubt(i) : 0)))
        : covariance,
  };
}

function covariatesIn({ subject, model, table, rows }: Labelled, row: number, group: number): Gaussian {
  const { mean, covariance } = model.groups[group].covariates;
  const [terms, own] = [termsAt(subject, table, row), subjectMeansOf(subject, table, rows)?.design];
  const centres = mean.map((centre, column) =>
    own && Number.isFinite(own[column][row]) ? own[column][row] : centre + effectOn(subject, column, terms),
  );
  return { mean: centres, covariance };
}

function deviationOf(labelled: Labelled, row: number, column: number, mean: number, variance: number): Deviation {
  const observed = labelled.table.columns[column].values[row];
  const scale = labelled.subject.columns[column];
  const standardised = (transformed(observed, scale) - mean) / Math.sqrt(variance);
  return { observed, expected: untransformed(mean, scale), standardised };
}
