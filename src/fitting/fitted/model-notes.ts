// What there is to say, in plain words, about one model's fit.
import { capitalised, counted, listed, quote } from '../../common/words';
import { hasFixedShare } from '../../model/families/family';
import type { Assessment, FlatBlock } from '../../model/inference/assess';
import { fewestGroupRows, type Specification } from '../../model/mixture/specification';
import { hasEstimates, type Solution } from '../../model/search/solution';
import { frameColumn, termsOf, type Frame } from '../frame/frame';
import type { FramedRows } from '../frame/framed-rows';
import type { BlockReport, GroupReport, Model } from './fit-report';
import { groupName } from './names';

type Unannotated = Omit<Model, 'notes'>;

interface ModelFacts extends NonNullable<Assessment['sound']>, Pick<FramedRows, 'frame' | 'options'> {
  readonly rows: number;
  /** Larger models were tested for further groups, so no note needs to suggest them. */
  readonly hasTriedMoreGroups: boolean;
  /** Per group. */
  readonly flatBlocks: readonly (readonly FlatBlock[])[];
}

/** A model that starts from another's groups has no more starts than this, and is not meant to be the highest. */
const GUIDED_STARTS = 2;
/** On the scale of the line, for one standard deviation of a covariate. */
const BOUNDLESS_SLOPE = 5;
const ON_BOUND = 1e-3;
/** A group can still be chance until it has this many times the rows that make it sound. */
const SAFE_MULTIPLE = 3;

export function statusOf(solution: Solution): Pick<Model, 'status' | 'reason'> {
  const { specification, degeneracy, converged, iterations, isAbandoned } = solution;
  if (degeneracy === 'small group') {
    const reason = `A group has fewer than ${fewestGroupRows(specification.sides)} rows, too few to trust.`;
    return { status: 'degenerate', reason };
  }
  if (degeneracy === 'overflow' || !hasEstimates(solution))
    return { status: 'failed', reason: 'The likelihood could not be computed, because the numbers overflow.' };
  if (converged) return { status: 'converged' };
  return {
    status: 'stopped',
    reason: isAbandoned
      ? 'Stopped early, because it is too far behind to be chosen.'
      : `Stopped at the limit of ${counted(iterations, 'iteration')}, before converging.`,
  };
}

export function modelNotes(model: Unannotated, specification: Specification, facts: ModelFacts): string[] {
  return [
    model.status === 'stopped' &&
      `This fit stopped before converging, so its estimates are rough. ${model.reason ?? ''} To finish it, fit this k alone or raise the iteration limit.`,
    model.trim &&
      `The likelihood is that of the ${counted(facts.rows, 'row')} that fit best, so it cannot be set beside one with another share trimmed. The rest are labelled whether or not they are extreme, and there are no standard errors.`,
    maskingNote(model, facts),
    model.distribution && separationNote(model, facts),
    !facts.hasTriedMoreGroups && boundNote(model, specification, facts),
    smallGroupNote(model, specification, facts),
    ...flatNotes(model, facts),
    spuriousMaximumNote(model, facts),
    model.k > 1 &&
      model.starts.cameClose === 1 &&
      model.starts.tried > GUIDED_STARTS &&
      `Only 1 of ${model.starts.tried} starts came near this maximum, so a higher one may exist. More starts would tell.`,
  ].filter((note) => typeof note === 'string');
}

function namesWhere(model: Unannotated, test: (group: GroupReport, index: number) => boolean): string[] {
  return model.groups.flatMap((group, index) => (test(group, index) ? groupName(model, index) : []));
}

/** A level with no yes, or no count above 0, has a coefficient that grows without end. */
function separationNote(model: Unannotated, { frame }: ModelFacts): string | false {
  const scales = [...frame.columns.slice(0, frame.covariates.length), ...termsOf(frame)].map(({ scale }) => scale);
  const groups = namesWhere(model, ({ responses: { coefficients } }) =>
    coefficients.slice(1).some(([slope], term) => Math.abs(slope) * scales[term] > BOUNDLESS_SLOPE),
  );
  return (
    groups.length > 0 &&
    `In ${listed(groups)} a covariate or a level all but decides the response, so its ratio and its standard error mean little. Merge rare levels, or leave that column out.`
  );
}

function maskingNote({ resistantChanges }: Unannotated, { options }: ModelFacts): string | false {
  if (resistantChanges === 0) return false;
  const rows = counted(resistantChanges, 'row');
  return options.resistant
    ? `This is the resistant fit. The fit with the highest likelihood labels ${rows} differently.`
    : `Masking is possible: leverage rows may be pulling a line towards themselves. The resistant fit (--resistant) labels ${rows} differently.`;
}

/** A share on its bound means nothing while the block's contamination is not evident: the likelihood is flat there. */
function boundNote(model: Unannotated, specification: Specification, { options }: ModelFacts): string | false {
  const { leastShare } = specification.bounds;
  const isOnBound = ({ alpha, eta, threshold }: BlockReport): boolean =>
    alpha < leastShare + ON_BOUND &&
    eta > 1 + ON_BOUND &&
    (threshold?.paysForItself === true || options.labels === 'posterior');
  const groups = namesWhere(model, ({ covariates, responses }) => isOnBound(covariates) || isOnBound(responses));
  return (
    groups.length > 0 &&
    !hasFixedShare(specification.bounds) &&
    `In ${listed(groups)} the typical share is on its lower bound of ${leastShare}. So many atypical rows may be another group, not outliers: look at a larger k before removing any.`
  );
}

function flatNotes(model: Unannotated, { flatBlocks, frame }: ModelFacts): string[] {
  const flatness = flatBlocks.map((blocks) => listed(blocks.map((block) => describeFlatness(block, frame))));
  const statements = [...new Set(flatness)]
    .filter((way) => way !== '')
    .map((way) => {
      const groups = namesWhere(model, (_, group) => flatness[group] === way);
      return `${capitalised(listed(groups))} ${groups.length > 1 ? 'are' : 'is'} flat ${way}.`;
    });
  return statements.length > 0
    ? [`${statements.join(' ')} Flat means that typical rows vary by no more than their rounding.`]
    : [];
}

function describeFlatness({ role, columns }: FlatBlock, frame: Frame): string {
  if (columns.length === 0) return `in a combination of ${role}`;
  return `${role === 'responses' ? 'about the line for' : 'in'} ${listed(columns.map((column) => quote(frame.columns[frameColumn(frame, column)].name)))}`;
}

function spuriousMaximumNote(model: Unannotated, { spuriousCores }: ModelFacts): string | false {
  const groups = namesWhere(model, (_, group) => spuriousCores.includes(group));
  return (
    groups.length > 0 &&
    `In ${listed(groups)} the highest maximum rests on rows that may line up by chance, so distances are too large and standard errors too small. Fit without --highest-maximum before you rely on them.`
  );
}

function smallGroupNote(model: Unannotated, { sides }: Specification, { rows }: ModelFacts): string | false {
  const small = model.groups.flatMap(({ name, weight }, index) =>
    name === undefined && weight * rows < SAFE_MULTIPLE * fewestGroupRows(sides)
      ? `${groupName(model, index)} has about ${Math.round(weight * rows)} rows`
      : [],
  );
  return (
    model.k > 1 &&
    small.length > 0 &&
    `${capitalised(listed(small))}. So few can line up by chance. Compare with a smaller k before you trust the groups.`
  );
}
