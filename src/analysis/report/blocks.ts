// Between a report's groups, in the file's units, and the model's blocks, in standardised ones.
import { InputError } from '../../common/input-error';
import type { Scaling } from '../../model/data/scaling';
import { familyOf } from '../../model/families/list';
import type { CoefficientErrors } from '../../model/inference/uncertainty';
import type { Threshold } from '../../model/labels/flags';
import { choleskyRoot, covarianceOfRoot } from '../../model/maths/matrices';
import type { Block, Group } from '../../model/mixture/parameters';
import type { Side, Specification } from '../../model/mixture/specification';
import { convertCoefficients, convertCovariance, inverted } from '../../model/mixture/units';
import type { BlockReport, GroupReport } from './report';

export interface GroupEstimate extends Group {
  readonly name?: string;
  /** Per side. A Gaussian group has none. */
  readonly thresholds?: readonly Threshold[];
  readonly errors?: CoefficientErrors;
}

const ABSENT: BlockReport = { covariance: [], alpha: 1, eta: 1 };

export function reportGroup(
  estimate: GroupEstimate,
  specification: Specification,
  scalings: readonly Scaling[],
): GroupReport {
  let covariates: GroupReport['covariates'] = { mean: [], ...ABSENT };
  let responses: GroupReport['responses'] = { coefficients: [], standardErrors: null, ...ABSENT };
  specification.sides.forEach((side, index) => {
    const { coefficients, root } = estimate.blocks[index];
    const { typicalShare, inflation } = familyOf(specification).canonical(estimate.blocks[index], specification.bounds);
    const threshold = estimate.thresholds?.[index];
    const block: BlockReport = {
      covariance: convertCovariance(covarianceOfRoot(root), side, scalings),
      alpha: typicalShare,
      eta: inflation,
      threshold: threshold && convertThreshold(threshold, side, scalings),
    };
    const converted = convertCoefficients(coefficients, side, scalings);
    if (side.role === 'covariates') covariates = { mean: converted[0], ...block };
    else responses = { coefficients: converted, standardErrors: null, ...estimate.errors, ...block };
  });
  return { name: estimate.name, weight: estimate.weight, covariates, responses };
}

export function restoreGroup(report: GroupReport, sides: readonly Side[], scalings: readonly Scaling[]): GroupEstimate {
  const back = inverted(scalings);
  const blocks = sides.map((side): Block => {
    const { covariance, alpha, eta } = report[side.role];
    const root = choleskyRoot(convertCovariance(covariance, side, back));
    if (!root)
      throw new InputError(
        'The saved fit is damaged: a covariance matrix is not positive definite. Save the report again from a new fit.',
      );
    const coefficients = side.role === 'covariates' ? [report.covariates.mean] : report.responses.coefficients;
    return { coefficients: convertCoefficients(coefficients, side, back), root, typicalShare: alpha, inflation: eta };
  });
  const thresholds = sides.flatMap((side) => {
    const { threshold } = report[side.role];
    return threshold ? [convertThreshold(threshold, side, back)] : [];
  });
  return { weight: report.weight, blocks, thresholds: thresholds.length > 0 ? thresholds : undefined };
}

function convertThreshold(threshold: Threshold, side: Side, scalings: readonly Scaling[]): Threshold {
  return { ...threshold, plainCovariance: convertCovariance(threshold.plainCovariance, side, scalings) };
}
