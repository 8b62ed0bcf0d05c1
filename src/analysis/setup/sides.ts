// Which blocks a group has, given the columns and options.
import { indices, tabulate } from '../../common/arrays';
import { GREATEST_INFLATION, GREATEST_SHARE, type Bounds } from '../../model/families/family';
import { STRUCTURES, type Role, type Side, type Structure } from '../../model/mixture/specification';
import type { FitOptions } from './options';

export interface Dimensions {
  /** The numeric ones that are no predictors. */
  readonly covariates: number;
  /** The columns that predictors take in a dataset, between the covariates and the responses. */
  readonly terms?: number;
  readonly responses: number;
}

/** A side for each role that has a structure: none for fixed covariates, or for absent responses. */
export function sidesOf(
  { covariates, terms = 0, responses }: Dimensions,
  structure: Partial<Record<Role, Structure>>,
): Side[] {
  const design = indices(covariates + terms);
  const sides: Side[] = [];
  if (structure.covariates)
    sides.push({ role: 'covariates', design: [], targets: indices(covariates), structure: structure.covariates });
  if (structure.responses)
    sides.push({
      role: 'responses',
      design,
      targets: tabulate(responses, (index) => design.length + index),
      structure: structure.responses,
    });
  return sides;
}

/** Every combination of covariance structures that the options allow. */
export function candidateSides(dimensions: Dimensions, options: FitOptions): Side[][] {
  const structures = (choice: Structure | 'auto', targets: number): (Structure | undefined)[] => {
    if (targets === 0) return [undefined];
    // One variance is diagonal already.
    return choice === 'auto' ? STRUCTURES.filter((structure) => targets > 1 || !structure.endsWith('I')) : [choice];
  };
  return structures(options.xCovariance, options.covariates === 'fixed' ? 0 : dimensions.covariates).flatMap(
    (covariates) =>
      structures(options.yCovariance, dimensions.responses).map((responses) =>
        sidesOf(dimensions, { covariates, responses }),
      ),
  );
}

export function boundsOf({ leastTypicalShare, fixedTypicalShare, maxInflation }: Partial<FitOptions>): Bounds {
  return {
    leastShare: Math.min(fixedTypicalShare ?? leastTypicalShare ?? 1 - GREATEST_SHARE, GREATEST_SHARE),
    greatestShare: Math.min(fixedTypicalShare ?? 1, GREATEST_SHARE),
    greatestInflation: Math.min(maxInflation ?? Infinity, GREATEST_INFLATION),
  };
}
