// A model's entry in the report, in the file's units.
import { countWhere, entriesAt, sum } from '../../common/arrays';
import type { Scaling } from '../../model/data/scaling';
import { logJacobian as logJacobianOf } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import type { Assessment, GroupEstimate } from '../../model/inference/assess';
import { keptCount } from '../../model/kernel/trimming';
import { convertThreshold } from '../../model/labels/flags';
import { countLabels } from '../../model/labels/labels';
import { adjustedRandIndex, crossTable, misclassified } from '../../model/maths/agreement';
import { covarianceOfRoot } from '../../model/maths/matrices';
import { penalty, type Criterion } from '../../model/mixture/criteria';
import { freeParameterCount, hasCommonSide, type Specification } from '../../model/mixture/specification';
import { convertCoefficients, convertCovariance } from '../../model/mixture/units';
import { hasEstimates, type Solution } from '../../model/search/solution';
import type { CategoryColumn } from '../../table/columns/table';
import { modelledValues, scalingsOf, termsOf } from '../frame/frame';
import type { FramedRows } from '../frame/framed-rows';
import type { Exclusions } from '../run/exclusions';
import { withSizes, type BlockReport, type Comparison, type GroupReport, type Model } from './fit-report';
import { described } from './group-words';
import { modelNotes, statusOf } from './model-notes';
import { showsDistinctGroups } from './selection';
import { atMeanLevels } from './subject-levels';

/** What it takes to state a likelihood in the file's units. It is the same for every model. */
export interface Normalisation {
  /** The rows that were fitted. */
  readonly rows: number;
  /** The log of the Jacobian from the file's values to the standardised ones. */
  readonly logJacobian: number;
  /** The predictors' effects, and the subjects' levels, on columns that have no coefficients of their own for them. */
  readonly sharedParameters: number;
}

const NO_STARTS: Model['starts'] = { tried: 0, finished: 0, reachedBest: 0, cameClose: 0, degenerate: 0 };

export function normalisationOf(
  { frame, labelledTable: table, options, dimensions, data }: FramedRows,
  rows: readonly number[],
): Normalisation {
  const first = options.covariates === 'fixed' ? frame.covariates.length : 0;
  const terms = termsOf({ predictors: frame.predictors }).length + (options.subjectLevels ? data.subjects - 1 : 0);
  const [modelled, counted] = [modelledValues(frame, table), keptCount(rows.length, options.trim)];
  const changes = frame.columns.slice(first).map((column, index) => {
    const values = entriesAt(modelled[first + index], rows);
    const filled = countWhere(values.length, (row) => !Number.isNaN(values[row]));
    return logJacobianOf(values, column) - filled * Math.log(column.scale);
  });
  return {
    rows: counted,
    logJacobian: sum(changes) * (counted / rows.length),
    sharedParameters: terms * (frame.columns.length - first) - dimensions.terms * frame.responses.length,
  };
}

/** A model's line in the table of criteria. */
export function modelHead(
  solution: Solution,
  { rows, logJacobian, sharedParameters }: Normalisation,
): Omit<Model, 'notes' | 'groups'> {
  const { specification, logLikelihood, iterations, starts = NO_STARTS, resistantChanges = 0, criteria } = solution;
  const { family, trim, k, sides } = specification;
  const score = (criterion: Criterion): number | null =>
    criteria ? criteria[criterion] + 2 * logJacobian - penalty(criterion, sharedParameters, rows) : null;
  return {
    family,
    trim,
    distribution: sides.at(-1)?.distribution,
    k,
    distinctGroups: solution.joining?.groups,
    ...statusOf(solution),
    structure: Object.fromEntries(sides.map(({ role, structure }) => [role, structure])),
    sharedCovariates: hasCommonSide(specification) || undefined,
    parameterCount: freeParameterCount(specification) + sharedParameters,
    logLikelihood: hasEstimates(solution) ? logLikelihood + logJacobian : null,
    bic: score('bic'),
    icl: score('icl'),
    aic: score('aic'),
    iterations,
    starts,
    resistantChanges,
  };
}

/** A solution that has no estimates has no assessment. */
export function reportModel(
  solution: Solution,
  assessment: Assessment | undefined,
  { framed, normalisation, exclusions }: { framed: FramedRows; normalisation: Normalisation; exclusions: Exclusions },
  isBrief: boolean,
): Model {
  const { specification } = solution;
  const { frame, known, compare, labelledTable: table } = framed;
  const head = modelHead(solution, normalisation);
  const groups = (assessment?.groups ?? []).map((group) => ({
    name: known?.names.at(group.index),
    ...reportGroup(group, specification, scalingsOf(frame)),
  }));
  if (!assessment?.sound) return { ...head, notes: [], groups };
  const { labelling } = assessment.sound;
  const sized = atMeanLevels(frame, table, withSizes(groups, labelling, table.subjects), labelling);
  const model = {
    ...head,
    labelCounts: countLabels(labelling.labels),
    withoutSlope: specification.withoutSlope?.length ? specification.withoutSlope : undefined,
    ...(isBrief ? { groups: sized } : described(framed, sized, labelling, exclusions)),
  };
  const flatBlocks = assessment.groups.map((group) => group.flatBlocks);
  return {
    ...model,
    notes: modelNotes(model, specification, {
      ...assessment.sound,
      flatBlocks,
      rows: normalisation.rows,
      hasTriedMoreGroups: showsDistinctGroups(framed),
      frame,
      options: framed.options,
    }),
    comparison: isBrief ? undefined : compare && compareGroups(compare, labelling.groups, model.k),
  };
}

function reportGroup(estimate: GroupEstimate, { sides }: Specification, scalings: readonly Scaling[]): GroupReport {
  const absent: BlockReport = { covariance: [], alpha: 1, eta: 1 };
  let covariates: GroupReport['covariates'] = { mean: [], ...absent };
  let responses: GroupReport['responses'] = { coefficients: [], standardErrors: null, ...absent };
  sides.forEach((side, index) => {
    const { coefficients, root, typicalShare, inflation, freedom } = estimate.blocks[index];
    const threshold = estimate.thresholds?.[index];
    const block: BlockReport = {
      covariance: convertCovariance(covarianceOfRoot(root), side, scalings),
      alpha: typicalShare,
      eta: inflation,
      nu: freedom,
      threshold: threshold && convertThreshold(threshold, side, scalings),
    };
    const converted = convertCoefficients(coefficients, side, scalings);
    if (side.role === 'covariates') covariates = { mean: converted[0], ...block };
    else
      responses = {
        distribution: side.distribution ?? 'gaussian',
        theta: distributionOf(side)?.hasDispersion ? 1 / block.covariance[0][0] : undefined,
        coefficients: converted,
        standardErrors: null,
        ...block,
      };
  });
  return { weight: estimate.weight, covariates, responses };
}

function compareGroups({ name, names, ofRow }: CategoryColumn, groups: Int8Array, k: number): Comparison {
  const counts = crossTable(ofRow, names.length, groups, k);
  const wrong = misclassified(counts);
  return {
    column: name,
    categories: names,
    counts,
    misclassified: wrong,
    misclassificationRate: wrong / sum(counts.flat()),
    adjustedRandIndex: adjustedRandIndex(counts),
  };
}
