// Quick looks for groups, which come before the search for those on show.
import { countWhere, sum } from '../../common/arrays';
import { createDatasetToFit, type Dataset } from '../data/dataset';
import type { DistributionName } from '../distributions/list';
import { CONTAMINATED } from '../families/contaminated';
import { Likelihood } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import { weightsOf } from '../mixture/parameters';
import type { Specification } from '../mixture/specification';
import { termPenalty } from '../mixture/term-selection';
import { startFromGroups } from '../search/assignment';
import { runEcm } from '../search/ecm';
import { search } from '../search/search';
import { NO_OPTIONAL_TERMS } from '../search/selection';
import { hasEstimates, startAt, type Solution } from '../search/solution';
import { STRATEGIES } from '../search/strategy';
import { regress, sampled, type Columns } from './effects';
import { regressionOf, USUAL_BOUNDS } from './one-group';

/** The groups find the levels when a fit that starts from them keeps this share of the rows in place. */
const LEAST_AGREEMENT = 0.9;
const STOPPING = { tolerance: 1e-2, maxIterations: 30 };
/** Separate groups have to gain as much as this many terms would. */
const TERMS_OF_GROUPS = 5;

/**
 * A category whose levels each have a line and a scatter of their own is no shift to adjust for. It is the groups,
 * and taking its effects out would only blur them. `levels` are its terms.
 */
export function formsGroups(levels: Columns, measurements: Columns, mostGroups: number): boolean {
  const k = levels.values.length + 1;
  if (k > mostGroups) return false;
  const [terms, measured] = sampled([levels, measurements]);
  const data = createDatasetToFit(measured.values, measured.profiles);
  const levelOf = (row: number): number => 1 + terms.values.findIndex((values) => values[row] === 1);
  const ofRow = new Int8Array(data.rows).map((_, row) => levelOf(row));
  const specification = mixtureOf(data, k);
  const likelihood = new Likelihood(specification, data);
  const fit = runEcm(data, startAt(specification, startFromGroups(likelihood, ofRow)), STOPPING);
  if (fit.degeneracy) return false;
  const { groups } = groupingOf(likelihood, fit.parameters);
  if (countWhere(data.rows, (row) => groups[row] === ofRow[row]) < LEAST_AGREEMENT * data.rows) return false;

  // The regression is told each row's level, so the mixture is not charged for guessing it.
  const guessing = data.rows * sum(weightsOf(specification, fit.parameters).map((weight) => weight * Math.log(weight)));
  const gain = fit.logLikelihood - guessing - (regress([terms, measured])?.logLikelihood ?? -Infinity);
  const covariances = ((k - 1) * data.columns * (data.columns + 1)) / 2;
  return gain > termPenalty(TERMS_OF_GROUPS, covariances, data.rows);
}

/** A rough solution for each k from 1 to `most`. With a `design`, those first columns are fixed covariates. */
export function quickMixtures(
  data: Dataset,
  most: number,
  design: number = 0,
  distribution?: DistributionName,
): Solution[] {
  const settings = {
    ...STOPPING,
    criterion: 'bic',
    seed: 0,
    highestMaximum: true,
    resistant: false,
    labels: 'evidence',
  } as const;
  const common = {
    data,
    pool: { data, categories: [] },
    strategy: STRATEGIES.cells,
    settings,
    optionalTerms: NO_OPTIONAL_TERMS,
  };
  const solutions: Solution[] = [];
  for (let k = 1; k <= most && solutions.every(hasEstimates); k++) {
    const specifications = [mixtureOf(data, k, design, distribution)];
    solutions.push(search({ ...common, specifications, smaller: solutions.at(-1), target: -Infinity, effort: 0 }));
  }
  return solutions;
}

function mixtureOf(data: Dataset, k: number, design: number = 0, distribution?: DistributionName): Specification {
  const role = design > 0 ? 'responses' : 'covariates';
  const side = { ...regressionOf(data, design), role, distribution } as const;
  return { family: CONTAMINATED.name, k, sides: [side], bounds: USUAL_BOUNDS };
}
