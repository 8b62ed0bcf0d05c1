// Which distribution a plan's response has, and what stands in the way of that.
import { positionsWhere } from '../../common/arrays';
import { quote } from '../../common/words';
import { areAnswers, areSeparated, areSmallCounts, bestForCounts } from '../../model/choice/distributions';
import { createDatasetToFit, isComplete, selectRows, type Dataset } from '../../model/data/dataset';
import { asCounts } from '../../model/data/scaling';
import { BINOMIAL } from '../../model/distributions/binomial';
import { distributionOf } from '../../model/distributions/list';
import { POISSON } from '../../model/distributions/poisson';
import { termColumns } from '../columns/predictors';
import { conflictWith } from '../request/conflicts';
import type { FitOptions } from '../request/options';
import type { Refusal } from './refusals';
import { measurementsOf, type UsableColumns } from './usable-columns';

/** What `auto` comes to. A choice that only a Gaussian response allows for keeps it Gaussian. */
export function chosenDistribution(usable: UsableColumns): NonNullable<FitOptions['yDistribution']> {
  const { options, request, dimensions, exposures } = usable;
  const { values, isDate, answers } = measurementsOf(usable)[usable.profiles.length - 1];
  if (dimensions.responses !== 1 || isDate) return 'gaussian';
  if (answers ?? (areAnswers(values) && !exposures && !conflictWith(BINOMIAL, options, request))) return BINOMIAL.name;
  const mayBeCounts = exposures !== undefined || (areSmallCounts(values) && !conflictWith(POISSON, options, request));
  return (mayBeCounts ? bestForCounts(datasetOf(usable), exposures !== undefined) : undefined) ?? 'gaussian';
}

export function separation(usable: UsableColumns): Refusal | undefined {
  if (distributionOf(usable.dimensions) !== BINOMIAL) return undefined;
  const data = datasetOf(usable);
  const name = quote(measurementsOf(usable)[usable.dimensions.covariates].name);
  const complete = positionsWhere(data.rows, (row) => isComplete(data, row));
  if (!areSeparated(selectRows(data, complete))) return undefined;
  return {
    refusal: `The covariates separate the two values of ${name} perfectly, so its odds ratios would be infinite. Leave out the covariate that decides it, choose fewer, or add rows.`,
  };
}

/** The response comes last, and every column is as it is written. */
function datasetOf(usable: UsableColumns): Dataset {
  const { profiles, predictors, exposures } = usable;
  const [terms, values] = [termColumns(predictors), measurementsOf(usable).map((column) => column.values)];
  const last = profiles.length - 1;
  return createDatasetToFit(
    [...terms.values, ...values],
    [...terms.profiles, ...profiles.with(last, asCounts(profiles[last]))],
    { exposures },
  );
}
