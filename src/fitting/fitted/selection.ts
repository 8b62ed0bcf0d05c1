// Chooses among the models, and says how firm the choice is.
import { groupBy, indices, maxBy } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { listed, onLines, quote } from '../../common/words';
import { familyOf } from '../../model/families/list';
import type { Criterion } from '../../model/mixture/criteria';
import { fewestGroupRows } from '../../model/mixture/specification';
import { criterionOf, type Solution } from '../../model/search/solution';
import type { Refusal } from '../choosing/refusals';
import type { FramedRows } from '../frame/framed-rows';
import { isSound, type FitReport, type Model } from './fit-report';
import { familyName, modelName } from './names';

export interface Selection {
  readonly best: number;
  /** A Gaussian model labels nothing, so labels come from the best of the other families. */
  readonly shown: number;
}

/** A smaller lead is "not worth more than a bare mention" (Kass and Raftery, 1995). */
const CLOSE_CALL = 2;
/** In standard errors, on either side of what it takes to part two components. */
const NARROW_MARGIN = 0.3;

/** With one k there is nothing to choose, and `fit` leaves the choice to the criterion. */
export function showsDistinctGroups({
  seeksGroups,
  groupCounts,
}: Pick<FramedRows, 'seeksGroups' | 'groupCounts'>): boolean {
  return seeksGroups && groupCounts.length > 1;
}

/** Undefined when no model is sound. */
export function select(
  models: readonly Pick<Model, 'family' | 'status' | 'k' | 'distinctGroups' | Criterion>[],
  criterion: Criterion,
  prefersDistinct: boolean = false,
): Selection | undefined {
  const sound = indices(models.length).filter((index) => isSound(models[index]));
  const score = (index: number): number => models[index][criterion] ?? -Infinity;
  const best = maxBy(sound, score);
  if (best === undefined) return undefined;
  const preferred = (some: number[], test: (model: (typeof models)[number]) => boolean): number[] =>
    some.some((index) => test(models[index])) ? some.filter((index) => test(models[index])) : some;
  const labelling = preferred(sound, (model) => familyOf(model).labelsRows);
  const distinct = preferred(labelling, ({ k, distinctGroups }) => prefersDistinct && distinctGroups === k);
  const shown = maxBy(distinct, score) ?? best;
  return { best: score(shown) === score(best) ? shown : best, shown };
}

/** For each k, the index of the model that stands for it: the one on show, or else the one that would be. */
export function modelOfEachK({ models, options }: Pick<FitReport, 'models' | 'options'>, shown: number): number[] {
  return [...groupBy(indices(models.length), (index) => models[index].k).values()].map((own) => {
    const candidates = own.map((index) => models[index]);
    return own.includes(shown) ? shown : own[select(candidates, options.criterion)?.shown ?? 0];
  });
}

/** Another number of groups that the model on show only just beats, by the test of its components or by the criterion. */
export function closeRivalOf(solutions: readonly Solution[], shown: number, criterion: Criterion): number | undefined {
  const { specification, joining } = solutions[shown];
  const { k, family } = specification;
  if (joining?.groups !== k) return undefined;
  if (joining.margin < NARROW_MARGIN) return k - 1;
  const score = criterionOf(solutions[shown], criterion);
  const ofFamily = solutions.filter((each) => each.specification.family === family);
  const more = ofFamily
    .filter((each) => criterionOf(each, criterion) > score)
    .map(({ specification, joining: own }) =>
      own && own.margin > -NARROW_MARGIN ? specification.k : (own?.groups ?? k),
    )
    .filter((groups) => groups > k);
  const isNarrow = ofFamily.some(
    (each) => each.specification.k === k - 1 && Math.abs(criterionOf(each, criterion) - score) < CLOSE_CALL,
  );
  return more.length > 0 ? Math.min(...more) : isNarrow ? k - 1 : undefined;
}

export function selectionNotes(
  models: readonly Model[],
  { best, shown }: Selection,
  framed: Pick<FramedRows, 'options' | 'groupCounts' | 'seeksGroups'>,
): string[] {
  const { options, groupCounts } = framed;
  // There the criterion's winner may be mere pieces, and the verdict says how close the call is.
  const leaders = showsDistinctGroups(framed) ? [shown] : [best, shown];
  const score = (model: Model): number => model[options.criterion] ?? -Infinity;
  const criterion = options.criterion.toUpperCase();
  const closeCall = (leader: Model, isRival: (model: Model) => boolean): string | false => {
    const rivals = models.filter((model) => model !== leader && isSound(model) && isRival(model));
    const rival = maxBy(rivals, score);
    if (!rival || showsDistinctGroups(framed)) return false;
    const lead = score(leader) - score(rival);
    return (
      lead < CLOSE_CALL &&
      `It is a close call: the ${modelName(leader)} leads the ${modelName(rival)} by only ${lead.toFixed(1)} in ${criterion}, and a lead within 2 means little.`
    );
  };
  const largest = Math.max(...models.map(({ k }) => k));
  const atLargest =
    groupCounts.length > 1 && largest < LIMITS.groups && leaders.find((index) => models[index].k === largest);
  const unsound = models.filter((model) => !isSound(model));
  const notes = [
    typeof atLargest === 'number' &&
      `The best ${familyName(models[atLargest])} model has k = ${largest}, the largest tried. A larger k may fit better still.`,
    closeCall(models[best], (model) => score(model) !== score(models[best])),
    closeCall(models[shown], ({ family }) => family === models[shown].family),
    unsound.length > 0 && `Not considered, because no sound fit was found: the ${listed(unsound.map(modelName))}.`,
  ];
  return [...new Set(notes.filter((note) => typeof note === 'string'))];
}

/** Why no model is sound, going by the simplest one that was tried. */
export function noSoundModel([simplest]: readonly Solution[], framed: FramedRows): Refusal {
  const remedy = framed.options.maxInflation ? 'Try a smaller k, or remove the cap on inflation.' : 'Try a smaller k.';
  const reason =
    simplest.degeneracy !== 'overflow'
      ? `Every fit has a group with too few rows to trust. ${remedy}`
      : 'The likelihood overflows. Correct or remove the most extreme values.';
  return { refusal: `No model is sound. ${rareKnownGroup(simplest, framed) ?? reason}` };
}

/** A misspelt name makes a group of one row, which fails in whichever way comes first. */
function rareKnownGroup({ specification }: Solution, { known, table }: FramedRows): string | undefined {
  if (!known) return undefined;
  const needed = fewestGroupRows(specification.sides);
  for (const [group, name] of known.names.entries()) {
    const lines = table.lines.filter((_, row) => known.ofRow[row] === group);
    if (lines.length < needed)
      return `${quote(known.name)} is ${quote(name)} only on ${onLines([...lines])}, and a group needs ${needed} rows. Correct that name, or empty those cells.`;
  }
  return undefined;
}
