// What the table shows of its groups, in the sentence that heads the panel, the page and the summary.
import { sum } from '../../common/arrays';
import { counted, listed, shorten } from '../../common/words';
import { isSound, type FitReport, type Model } from '../../fitting/fitted/fit-report';
import { groupTag } from '../../fitting/fitted/names';
import { modelOfEachK } from '../../fitting/fitted/selection';
import type { Frame } from '../../fitting/frame/frame';
import { isCurved } from './terms';

type Judged = Pick<Model, 'k' | 'groups' | 'distinctGroups' | 'closeRival' | 'withoutSlope'>;

/** "One line: y rises 1.2 per x (1.1 to 1.3).", or "3 groups, which match species." and how one of them differs. */
export function verdictOn(frame: Frame, model: Judged): string {
  const { k, groups, distinctGroups = k, closeRival } = model;
  const levels = groups.map(({ level }) => level);
  const allowed = (frame.predictors ?? []).map(({ name }) => shorten(name));
  const parts = [
    (k === 1 ? `One ${nounFor(frame, model)}` : `${k} groups`) + subjectsIn(frame, model),
    distinctGroups < k
      ? `which only cut ${distinctGroups === 1 ? `one ${nounFor(frame, model)}` : `${distinctGroups} groups`} into pieces`
      : levels[0] && levels.every(Boolean) && `which match ${shorten(levels[0].column)}`,
    allowed.length > 0 && `allowing for ${listed(allowed, 2)}`,
  ];
  const doubt = closeRival
    ? ` It is a close call: there may be ${closeRival < k ? 'only ' : ''}${counted(closeRival, 'group')}.`
    : '';
  const { trend } = groups[0];
  const others = isAmongOthers(frame, model) ? ', all else equal' : '';
  const line = k === 1 && trend ? `: ${shorten(frame.responses[0])} ${trend}${others}` : '';
  const told = distinctGroups < k ? -1 : groups.findIndex(({ difference }) => difference);
  const contrast = told < 0 ? '' : ` For ${groupTag(model, told)}, ${groups[told].difference ?? ''}.`;
  return `${parts.filter(Boolean).join(', ')}${line}.${contrast}${doubt}`;
}

function subjectsIn({ subjectColumn }: Frame, { k, groups }: Judged): string {
  if (!subjectColumn) return '';
  const count = counted(sum(groups.map(({ subjects = 0 }) => subjects)), 'subject');
  const name = /^subjects?$/i.test(subjectColumn.name) ? '' : ` (${shorten(subjectColumn.name)})`;
  return ` ${k === 1 ? 'for' : 'among'} ${count}${name}${subjectColumn.hasLevels ? ', each at its own level' : ''}`;
}

/** A trend is then that of one covariate while the others are held. */
export function isAmongOthers({ covariates }: Frame, { withoutSlope = [] }: Pick<Model, 'withoutSlope'>): boolean {
  return covariates.filter((_, column) => !withoutSlope.includes(column)).length > 1;
}

/** The larger models that score higher than the one on show, but find no further group. */
export function piecesIn(report: FitReport): { readonly ks: readonly number[]; readonly words: string } | undefined {
  const [shown, { criterion }] = [report.models[report.shown], report.options];
  const ks = modelOfEachK(report, report.shown)
    .map((index) => report.models[index])
    .filter((model) => isSound(model) && (model[criterion] ?? -Infinity) > (shown[criterion] ?? Infinity))
    .filter(({ k, distinctGroups = k }) => k > shown.k && distinctGroups <= shown.k)
    .map(({ k }) => k);
  if (ks.length === 0) return undefined;
  const isRange = ks.length > 2 && ks[ks.length - 1] - ks[0] === ks.length - 1;
  const which = isRange ? `${ks[0]} to ${ks[ks.length - 1]}` : listed(ks.map(String), ks.length);
  const same = shown.k === 1 ? nounFor(report, shown) : `${shown.k} groups`;
  return { ks, words: `k = ${which} only ${ks.length > 1 ? 'cut' : 'cuts'} the same ${same} into pieces` };
}

function nounFor(frame: Frame, { groups }: Pick<Model, 'groups'>): string {
  if (frame.responses.length === 0) return 'group';
  return (frame.powers ?? groups.some((group) => isCurved(frame, group))) ? 'curve' : 'line';
}
