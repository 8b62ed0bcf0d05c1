// The Gaussian distribution.
import erfc from '@stdlib/math-base-special-erfc';
import { positionsWhere, sum } from '../../common/arrays';
import { solvePositive, type Rows } from './matrices';

/** The share that lies beyond each end of a 95% range. */
export const TAIL_95 = 0.025;

export interface Gaussian {
  readonly mean: readonly number[];
  readonly covariance: Rows;
}

export function normalBelow(size: number): number {
  return erfc(-size / Math.SQRT2) / 2;
}

/** The distribution given those of the `values` that are finite. They become their own means, with no variance. */
export function conditional({ mean, covariance }: Gaussian, values: readonly number[]): Gaussian {
  const known = positionsWhere(values.length, (index) => Number.isFinite(values[index]));
  if (known.length === 0) return { mean, covariance };
  const ofKnown = known.map((i) => covariance[i]);
  const amongKnown = ofKnown.map((row) => known.map((j) => row[j]));
  const pulls = known.length < values.length ? solvePositive(amongKnown, ofKnown) : undefined;
  const explained = (target: number, by: (index: number) => number): number =>
    sum(known.map((index, at) => (pulls?.[at][target] ?? 0) * by(index)));
  return {
    mean: mean.map((own, i) => (known.includes(i) ? values[i] : own + explained(i, (j) => values[j] - mean[j]))),
    covariance: covariance.map((row, i) =>
      row.map((entry, j) =>
        known.includes(i) || known.includes(j) ? 0 : entry - explained(i, (index) => covariance[index][j]),
      ),
    ),
  };
}
