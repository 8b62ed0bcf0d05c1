// Quick looks for groups, which come before the search.
//
// A category whose levels each have a line and a scatter of their own is no shift to allow for.
// It is the groups, and taking its effects out would only blur them.
import { countWhere, indices, sum } from '../../common/arrays';
import { createDatasetToFit, type Dataset } from '../data/dataset';
import { CONTAMINATED } from '../families/contaminated';
import { GREATEST_INFLATION } from '../families/family';
import { Likelihood } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { seededRandom } from '../maths/random';
import { penalty } from '../mixture/criteria';
import { weightsOf } from '../mixture/parameters';
import { fewestGroupRows, parameterCount, type Side } from '../mixture/specification';
import type { Structure } from '../mixture/structures';
import { runEcm, startAt } from '../search/ecm';
import { startFromGroups } from '../search/assignment';
import { freshStarts } from '../search/fresh-starts';
import { race } from '../search/race';
import { regress, sampled, type Columns } from './effects';
import { USUAL_SHARES } from './one-group';

/** The groups find the levels when a fit that starts from them keeps this share of the rows in place. */
const LEAST_AGREEMENT = 0.9;
const STARTS = 6;
const STOPPING = { tolerance: 1e-2, maxIterations: 30 };
/** Beside BIC's charge, separate groups have to gain this much per row. */
const CHARGE_PER_ROW = 0.1;

/** `levels` are the terms of one category. */
export function formsGroups(levels: Columns, measurements: Columns, mostGroups: number): boolean {
  const k = levels.values.length + 1;
  if (k > mostGroups) return false;
  const [terms, measured] = sampled([levels, measurements]);
  const data = createDatasetToFit(measured.values, measured.profiles);
  const ofRow = Int8Array.from(
    { length: data.rows },
    (_, row) => 1 + terms.values.findIndex((values) => values[row] === 1),
  );
  const likelihood = mixtureOf(data, k);
  const { next } = startFromGroups(likelihood, ofRow);
  const fit = next && runEcm(likelihood, startAt(next), STOPPING);
  if (!fit || fit.degeneracy) return false;
  const { groups } = groupingOf(likelihood, fit.parameters);
  if (countWhere(data.rows, (row) => groups[row] === ofRow[row]) < LEAST_AGREEMENT * data.rows) return false;

  // The regression is told each row's level, so the mixture is not charged for guessing it.
  const guessing =
    data.rows * sum(weightsOf(likelihood.specification, fit.parameters).map((weight) => weight * Math.log(weight)));
  const gain = fit.logLikelihood - guessing - (regress([terms, measured])?.logLikelihood ?? -Infinity);
  const covariances = ((k - 1) * data.columns * (data.columns + 1)) / 2;
  return gain > (covariances * Math.log(data.rows)) / 2 + CHARGE_PER_ROW * data.rows;
}

/** The log-likelihood of two groups, less BIC's charge for the second. */
export function twoGroupScore(data: Dataset): number {
  const likelihood = mixtureOf(data, 2);
  if (data.rows < 2 * fewestGroupRows(likelihood.specification.sides)) return -Infinity;
  const best = race(likelihood, freshStarts(likelihood, STARTS, seededRandom(0)), STOPPING).finished.at(0);
  return best && !best.degeneracy
    ? best.logLikelihood - penalty('bic', parameterCount(likelihood.specification) / 2, data.rows) / 2
    : -Infinity;
}

export function mixtureOf(data: Dataset, k: number, structure: Structure = 'VVV'): Likelihood {
  const side: Side = { role: 'covariates', design: [], targets: indices(data.columns), structure };
  const bounds = { ...USUAL_SHARES, greatestInflation: GREATEST_INFLATION };
  return new Likelihood({ family: CONTAMINATED.name, k, sides: [side], bounds }, data);
}
