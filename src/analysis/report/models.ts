// A model's entry in the report, in the file's units.
import { sum } from '../../common/arrays';
import type { Scaling } from '../../model/data/scaling';
import type { Assessment, GroupEstimate } from '../../model/inference/assess';
import { convertThreshold } from '../../model/labels/flags';
import { countLabels } from '../../model/labels/labels';
import { adjustedRandIndex, crossTable, misclassified } from '../../model/maths/agreement';
import { covarianceOfRoot } from '../../model/maths/matrices';
import type { Criterion } from '../../model/mixture/criteria';
import { parameterCount, type Specification } from '../../model/mixture/specification';
import { convertCoefficients, convertCovariance } from '../../model/mixture/units';
import type { CategoryColumn } from '../../table/columns/table';
import type { Candidate } from '../fitting/candidate';
import type { Prepared } from '../setup/prepare';
import { modelNotes, statusOf } from './model-notes';
import type { BlockReport, Comparison, GroupReport, Model } from './report';

/** A model's line in the table of criteria. */
export function modelHead(
  candidate: Candidate,
  scalings: readonly Scaling[],
  rows: number,
): Omit<Model, 'notes' | 'groups'> {
  const { specification, fit, starts, resistantChanges, criteria } = candidate;
  const { family, k, sides } = specification;
  // Each modelled column's scale divides the density.
  const change = -rows * sum(sides.flatMap(({ targets }) => targets.map((column) => Math.log(scalings[column].scale))));
  const score = (criterion: Criterion): number | null => (criteria ? criteria[criterion] + 2 * change : null);
  return {
    family,
    k,
    ...statusOf(candidate),
    structure: Object.fromEntries(sides.map(({ role, structure }) => [role, structure])),
    parameterCount: parameterCount(specification),
    logLikelihood: fit ? fit.logLikelihood + change : null,
    bic: score('bic'),
    icl: score('icl'),
    aic: score('aic'),
    iterations: fit?.iterations ?? 0,
    starts,
    resistantChanges,
  };
}

/** `rows` are the rows that were fitted. A candidate that has no fit has no assessment. */
export function reportModel(
  candidate: Candidate,
  assessment: Assessment | undefined,
  prepared: Prepared,
  rows: number,
): Model {
  const { specification } = candidate;
  const { columns, known, compare } = prepared;
  const head = modelHead(candidate, columns, rows);
  const groups =
    assessment?.groups.map((group) => ({
      name: known?.names.at(group.index),
      ...reportGroup(group, specification, columns),
    })) ?? [];
  if (!assessment?.sound) return { ...head, notes: [], groups };
  const { labelling } = assessment.sound;
  const model = { ...head, labelCounts: countLabels(labelling.labels), groups };
  const flatBlocks = assessment.groups.map((group) => group.flatBlocks);
  return {
    ...model,
    notes: modelNotes(model, specification, {
      ...assessment.sound,
      flatBlocks,
      rows,
      columns,
      options: prepared.options,
    }),
    comparison: compare && compareGroups(compare, labelling.groups, model.k),
  };
}

function reportGroup(estimate: GroupEstimate, { sides }: Specification, scalings: readonly Scaling[]): GroupReport {
  const absent: BlockReport = { covariance: [], alpha: 1, eta: 1 };
  let covariates: GroupReport['covariates'] = { mean: [], ...absent };
  let responses: GroupReport['responses'] = { coefficients: [], standardErrors: null, ...absent };
  sides.forEach((side, index) => {
    const { coefficients, root, typicalShare, inflation } = estimate.blocks[index];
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
