// From a finished fit to its entry in the report.
import { indices, sum } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import { familyOf } from '../../model/families/list';
import { groupsSharingALine } from '../../model/inference/shared-lines';
import { uncertaintyOf } from '../../model/inference/uncertainty';
import { Likelihood } from '../../model/kernel/likelihood';
import { flagFittedRows } from '../../model/labels/flags';
import type { Criterion } from '../../model/mixture/criteria';
import { flatColumns, isFlat } from '../../model/mixture/floor';
import { decode, type Group } from '../../model/mixture/parameters';
import { parameterCount, type Specification } from '../../model/mixture/specification';
import { groupsWithChanceCores } from '../../model/search/chance-cores';
import type { Candidate } from '../fitting/candidate';
import type { FitOptions } from '../setup/options';
import { reportGroup } from './blocks';
import { labelRows, type Frame } from './label-rows';
import { modelNotes, statusOf, type FlatBlock } from './model-notes';
import { LABELS, type Label, type Labelling, type Model } from './report';

export interface Assessing {
  readonly candidate: Candidate;
  /** The rows that were fitted, and the rows to label. */
  readonly data: Dataset;
  readonly everyRow: Dataset;
  readonly frame: Frame;
  readonly options: FitOptions;
  readonly names: readonly string[];
  /** It is the best model, or the best contaminated one. */
  readonly leads: boolean;
}

export interface Assessed {
  readonly model: Model;
  readonly labelling?: Labelling;
}

const SAME_WEIGHT = 1e-9;

export function assess({ candidate, data, everyRow, frame, options, names, leads }: Assessing): Assessed {
  const { specification, fit, flaw } = candidate;
  const head = modelHead(candidate, frame, data.rows);
  if (!fit) return { model: { ...head, notes: [], groups: [] } };

  const likelihood = new Likelihood(specification, data).within(fit.restraints);
  const thresholds =
    flaw || !familyOf(specification).labelsRows
      ? []
      : flagFittedRows(likelihood, fit.parameters, { rule: frame.rule, keepsChanceCores: options.highestMaximum })
          .thresholds;
  const uncertainty =
    flaw || frame.dimensions.responses === 0
      ? undefined
      : uncertaintyOf({ likelihood, fit, thresholds, scalings: frame.scalings, leads });
  const estimates = decode(specification, fit.parameters).map((group, index) => ({
    ...group,
    name: frame.knownNames.at(index),
    thresholds: thresholds.at(index),
    errors: uncertainty?.errors?.[index],
  }));
  const order = indices(specification.k).sort((left, right) => heavierFirst(estimates[left], estimates[right]));
  const groups = order.map((index) => reportGroup(estimates[index], specification, frame.scalings));
  if (flaw) return { model: { ...head, notes: [], groups } };

  const rows = labelRows(everyRow, frame, { ...head, groups });
  const model = { ...head, labelCounts: countLabels(rows.labels), groups };
  const sharedLines = groupsSharingALine(likelihood, fit.parameters).map((pair) =>
    pair.map((group) => order.indexOf(group)),
  );
  const notes = modelNotes(model, specification, {
    rows: data.rows,
    sharedLines,
    flatBlocks: order.map((group) => flatBlocksOf(estimates[group], specification, data, names)),
    chanceCores: options.highestMaximum
      ? groupsWithChanceCores(likelihood, fit.parameters).map((group) => order.indexOf(group))
      : [],
    information: uncertainty?.information,
    resistant: options.resistant,
    rule: frame.rule,
  });
  return { model: { ...model, notes }, labelling: { groups: rows.groups, labels: rows.labels } };
}

/** A model's line in the table of criteria. */
export function modelHead(candidate: Candidate, frame: Frame, rows: number): Omit<Model, 'notes' | 'groups'> {
  const { specification, fit, starts, resistantChanges, criteria } = candidate;
  const { family, k, sides } = specification;
  // Each modelled column's scale divides the density.
  const change =
    -rows * sum(sides.flatMap(({ targets }) => targets.map((column) => Math.log(frame.scalings[column].scale))));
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

export function countLabels(labels: Uint8Array): Record<Label, number> {
  const counts = new Uint32Array(LABELS.length);
  for (const label of labels) counts[label]++;
  return Object.fromEntries(LABELS.map((label, index) => [label, counts[index]])) as Record<Label, number>;
}

function flatBlocksOf(
  { blocks }: Group,
  { sides }: Specification,
  { floors }: Dataset,
  names: readonly string[],
): FlatBlock[] {
  return sides.flatMap((side, index) =>
    isFlat(blocks[index], side, floors)
      ? { role: side.role, columns: flatColumns(blocks[index], side, floors).map((column) => names[column]) }
      : [],
  );
}

/** Groups of the same weight go from left to right, so that the order never depends on the seed. */
function heavierFirst(left: Group, right: Group): number {
  const position = ({ blocks }: Group): number => blocks[0].coefficients[0][0];
  return Math.abs(left.weight - right.weight) > SAME_WEIGHT
    ? right.weight - left.weight
    : position(left) - position(right);
}
