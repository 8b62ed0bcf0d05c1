// Whether a response is better taken as a count than as a measurement, and whether yes and no can be fitted at all.
import { countWhere, quantileOfSorted, sortedNumbers } from '../../common/arrays';
import { cell, type Dataset } from '../data/dataset';
import { completeSample } from '../data/sample';
import { BINOMIAL } from '../distributions/binomial';
import type { DistributionName } from '../distributions/list';
import { NEGATIVE_BINOMIAL } from '../distributions/negative-binomial';
import { POISSON } from '../distributions/poisson';
import { GAUSSIAN } from '../families/gaussian';
import { Likelihood } from '../kernel/likelihood';
import { startFromGroups } from '../search/assignment';
import { runEcm } from '../search/ecm';
import { penalisedLikelihood, startAt } from '../search/solution';
import { quickMixtures } from './grouping';
import { regressionOf, USUAL_BOUNDS } from './one-group';

/** Where the lower quartile is higher, a Gaussian serves. */
const SMALL_COUNT = 10;
/** Counts thin out at the top. A rating or a class's number has more than this share of its rows there. */
const MOST_AT_TOP = 0.05;
const STOPPING = { tolerance: 1e-3, maxIterations: 100 };

export function areAnswers(values: Float64Array): boolean {
  return sortedNumbers(values).every((value) => value === 0 || value === 1);
}

export function areSmallCounts(values: Float64Array): boolean {
  const sorted = sortedNumbers(values);
  const atTop = countWhere(sorted.length, (row) => sorted[row] === sorted[sorted.length - 1]);
  return (
    sorted[0] >= 0 &&
    quantileOfSorted(sorted, 0.25) <= SMALL_COUNT &&
    atTop <= Math.max(1, MOST_AT_TOP * sorted.length) &&
    sorted.every(Number.isInteger)
  );
}

/**
 * By the criterion of one robust line of the last column, which holds counts, on the others. Undefined where a Gaussian
 * does better, unless they are `surely` counts. Its density over a step of 1 is a count's probability, so the two compare.
 */
export function bestForCounts(whole: Dataset, surely: boolean): DistributionName | undefined {
  const data = completeSample(whole);
  const [poisson, spread, gaussian] = [POISSON.name, NEGATIVE_BINOMIAL.name, undefined].map((distribution) =>
    penalisedLikelihood(quickMixtures(data, 1, data.columns - 1, distribution)[0], 'bic', data.rows),
  );
  // A Gaussian can lie flat on a heap of zeros, which is all the more reason for a count's distribution.
  const isHeaped = 2 * countWhere(data.rows, (row) => cell(data, row, data.columns - 1) === 0) > data.rows;
  if (!surely && !isHeaped && !(Math.max(poisson, spread) > gaussian)) return undefined;
  return spread > poisson ? NEGATIVE_BINOMIAL.name : POISSON.name;
}

/** Some line has every yes on one side and every no on the other. With a row on the wrong side, no likelihood is above a half. */
export function areSeparated(data: Dataset): boolean {
  const side = { ...regressionOf(data, data.columns - 1), distribution: BINOMIAL.name };
  const specification = { family: GAUSSIAN.name, k: 1, sides: [side], bounds: USUAL_BOUNDS };
  const start = startFromGroups(new Likelihood(specification, data), new Int8Array(data.rows));
  return runEcm(data, startAt(specification, start), STOPPING).logLikelihood > -Math.LN2;
}
