// Maximum likelihood divides a group's scatter by its rows, although its line has used some of them up.
import { sum } from '../../common/arrays';
import type { Likelihood } from '../kernel/likelihood';
import { decode, weightsOf, type Parameters } from '../mixture/parameters';
import { isShared, sideIndex } from '../mixture/specification';
import { designBases } from './design';

export interface SmallSampleCorrection {
  /** The rows that measure the scatter about the line, less the coefficients that were estimated; or the subjects, less one. */
  readonly degreesOfFreedom?: number;
  /** What the standard errors from the observed information have to be multiplied by. */
  readonly factor: number;
}

/** Per group. An atypical row counts for its weight in the regression. */
export function smallSampleCorrections(likelihood: Likelihood, parameters: Parameters): SmallSampleCorrection[] {
  const { specification, data } = likelihood;
  const regression = sideIndex(specification, 'responses');
  const { isParallel, distribution } = specification.sides[regression];
  const weights = weightsOf(specification, parameters);
  if (data.subjects > 0)
    return weights.map((weight) => {
      const degreesOfFreedom = Math.max(1, weight * data.subjects - 1);
      return { degreesOfFreedom, factor: Math.sqrt(1 + 1 / degreesOfFreedom) };
    });
  // No variance is estimated beside the line, so the intervals are Gaussian.
  if (distribution) return weights.map(() => ({ factor: 1 }));
  const coefficients = designBases(likelihood, parameters).map(
    (basis, group) => 1 + (isParallel ? weights[group] : 1) * (basis.length - 1) + weights[group] * data.sharedTerms,
  );
  const rows = decode(specification, parameters).map(({ weight, blocks }) => {
    const { typicalShare, inflation } = blocks[regression];
    return data.rows * weight * (typicalShare + (1 - typicalShare) / inflation);
  });
  const counted = (values: readonly number[], group: number): number =>
    isShared(specification.sides[regression]) ? sum(values) : values[group];
  return rows.map((_, group) => {
    const degreesOfFreedom = Math.max(1, counted(rows, group) - counted(coefficients, group));
    return { degreesOfFreedom, factor: Math.sqrt(Math.max(1, counted(rows, group) / degreesOfFreedom)) };
  });
}
