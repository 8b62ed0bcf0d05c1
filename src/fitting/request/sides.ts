// Which blocks a group has, given the columns and options.
import { indices, tabulate } from '../../common/arrays';
import type { DistributionName } from '../../model/distributions/list';
import { GREATEST_INFLATION, GREATEST_SHARE, type Bounds } from '../../model/families/family';
import { fewestGroupRows, type Role, type Side } from '../../model/mixture/specification';
import {
  BASIC_STRUCTURES,
  EIGEN_STRUCTURES,
  factorsOf,
  mostFactors,
  type Structure,
} from '../../model/mixture/structures';
import type { FitOptions } from './options';

export interface Dimensions {
  /** The numeric ones that are no predictors. */
  readonly covariates: number;
  /** The columns that predictors take in a dataset, between the covariates and the responses. */
  readonly terms: number;
  /** Those of the terms that are a spline's. */
  readonly bends?: number;
  readonly responses: number;
  /** That of the one response, unless it is a measurement. */
  readonly distribution?: DistributionName;
}

/** Whether this one of the covariates and responses is a count, or a yes or no. */
export function isDiscrete({ distribution, covariates }: Dimensions, column: number): boolean {
  return distribution !== undefined && column === covariates;
}

/** A side for each role that has a structure: none for fixed covariates, or for absent responses. */
export function sidesOf(
  { covariates, terms, bends, responses, distribution }: Dimensions,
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
      ...(!!bends && { bends }),
      ...(distribution && { distribution }),
      targets: tabulate(responses, (index) => design.length + index),
      structure: structure.responses,
    });
  return sides;
}

/** Every combination of the covariance structures that the options allow. */
export function candidateSides(dimensions: Dimensions, options: FitOptions): Side[][] {
  const ofCovariates = structuresOf(options.xCovariance, options.covariates === 'fixed' ? 0 : dimensions.covariates);
  const ofResponses = structuresOf(dimensions.distribution ? 'VVV' : options.yCovariance, dimensions.responses);
  // One block has nothing to make equal to another.
  const usable = options.covariates === 'shared' && ofCovariates.length > 1 ? ofCovariates.slice(0, 1) : ofCovariates;
  return usable.flatMap((covariates) =>
    ofResponses.map((responses) =>
      sidesOf(dimensions, { covariates, responses }).map((side) => ({
        ...side,
        ...(options.parallel && side.role === 'responses' && { isParallel: true }),
        ...(options.covariates === 'shared' && side.role === 'covariates' && { isCommon: true }),
      })),
    ),
  );
}

/** The fewest rows that one group needs, under any of those structures. */
export function fewestRowsFor(dimensions: Dimensions, options: FitOptions): number {
  return Math.min(...candidateSides(dimensions, options).map(fewestGroupRows));
}

/** The fullest comes first. A side that has too few columns for its factors is left unrestricted. */
function structuresOf(choice: FitOptions['xCovariance'], targets: number): (Structure | undefined)[] {
  if (targets === 0) return [undefined];
  if (choice !== 'auto' && choice !== 'all') return [factorsOf(choice) > mostFactors(targets) ? 'VVV' : choice];
  if (targets === 1) return ['VVV', 'EEE'];
  return choice === 'auto' ? [...BASIC_STRUCTURES] : EIGEN_STRUCTURES.toReversed();
}

export function boundsOf({ leastTypicalShare, fixedTypicalShare, maxInflation }: Partial<FitOptions>): Bounds {
  return {
    leastShare: Math.min(fixedTypicalShare ?? leastTypicalShare ?? 1 - GREATEST_SHARE, GREATEST_SHARE),
    greatestShare: Math.min(fixedTypicalShare ?? 1, GREATEST_SHARE),
    greatestInflation: Math.min(maxInflation ?? Infinity, GREATEST_INFLATION),
  };
}
