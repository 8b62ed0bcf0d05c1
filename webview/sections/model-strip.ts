// The table of k at a glance: a small picture of each, and how far it is behind the best.
import { piecesIn } from '../../src/analysis/text/verdict';
import { formatFixed } from '../../src/common/format';
import { wholeNumber } from '../../src/common/words';
import { isSound, type Model } from '../../src/fitting/fitted/fit-report';
import { familyName } from '../../src/fitting/fitted/names';
import { modelOfEachK } from '../../src/fitting/fitted/selection';
import { element, nativeButton, onClick, render } from '../dom';
import { labelledAs, type FitScene, type Scene } from '../logic/scene';
import type { Stage } from '../plots/stage';
import { thumbnail } from '../plots/thumbnail';
import { currentTheme } from '../theme';

const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export class ModelStrip {
  readonly element = element('div', { id: 'models', role: 'group', 'aria-label': 'Numbers of groups', hidden: true });
  private scene: Scene | undefined;
  private pending: readonly number[] = [];
  /** By model, its picture. They hold for one stage and one theme. */
  private pictures = new Map<number, HTMLElement>();
  private drawnFor: readonly [Stage, string] | undefined;

  constructor(private readonly onChoose: (index: number) => void) {
    this.element.addEventListener('keydown', (event) => this.onKey(event));
  }

  /** `pending` are the numbers of groups that are being fitted. */
  update(scene: Scene | undefined, pending: readonly number[] = []): void {
    if (scene?.labelled.table !== this.scene?.labelled.table) this.pictures = new Map();
    [this.scene, this.pending] = [scene, pending];
    const fit = scene?.fit;
    const report = fit?.analysis.report;
    const pieces = fit && piecesIn(fit.analysis.report);
    const cards = fit
      ? modelOfEachK(fit.analysis.report, fit.shown).map((index) => this.cardOf(fit, index, pieces?.ks))
      : [];
    const waiting = pending.filter((k) => !report?.models.some((model) => model.k === k));
    const card = (k: string, figure: string, kind: string): HTMLElement =>
      element('div', { class: kind }, ...partsOf(k, undefined, figure));
    this.element.hidden = cards.length + waiting.length === 0;
    render(
      this.element,
      card('k', report?.options.criterion.toUpperCase() ?? '', 'heads'),
      element('div', { class: 'cards' }, ...cards, ...waiting.map((k) => card(String(k), '…', 'waiting'))),
      pieces && element('p', { class: 'hint pieces' }, pieces.words),
    );
  }

  illustrate(stage: Stage): void {
    const [{ scene }, theme] = [this, currentTheme().group(0)];
    const fit = scene?.fit;
    if (!scene || !fit) return;
    if (this.drawnFor?.[0] !== stage || this.drawnFor[1] !== theme) this.pictures = new Map();
    this.drawnFor = [stage, theme];
    const due = modelOfEachK(fit.analysis.report, fit.shown).filter(
      (index) => fit.analysis.labellings[index] && !this.pictures.has(index),
    );
    for (const index of due) this.pictures.set(index, thumbnail(stage, labelledAs(scene.labelled, fit, index)));
    if (due.length > 0) this.update(scene, this.pending);
  }

  private cardOf({ analysis: { report }, shown }: FitScene, index: number, inPieces?: readonly number[]): HTMLElement {
    const { models, options } = report;
    const [model, chosen] = [models[index], models[report.shown]];
    const name = options.criterion.toUpperCase();
    const score = (each: Model): number => each[options.criterion] ?? 0;
    const behind = score(chosen) - score(model);
    const gap = briefly(Math.abs(behind));
    const isBeaten = models.some(
      (other) => other.family === chosen.family && isSound(other) && score(other) > score(chosen),
    );
    const own = isBeaten ? 'chosen' : 'best';
    const isInPieces = inPieces?.includes(model.k);
    const cut = isInPieces ? ', but only by cutting its groups into pieces' : '';
    const [figure, standing] = !isSound(model)
      ? ['–', `no sound fit. ${model.reason ?? ''}`]
      : index === report.shown
        ? [own, `the best ${name}${own === 'best' ? '' : ' of the models whose groups are distinct'}`]
        : [
            `${behind < 0 ? '+' : '−'}${gap}`,
            `${gap} ${behind < 0 ? 'ahead of' : 'behind'} the ${own} one in ${name}${cut}`,
          ];
    const label = `k = ${model.k}, ${familyName(model)}: ${standing}`;
    const attributes = {
      class: figure === own ? 'best' : isInPieces && 'piece',
      title: label,
      tabindex: index === shown ? '0' : '-1',
      disabled: !isSound(model),
      'aria-pressed': String(index === shown),
      'data-key': `${model.family}-${model.k}`,
    };
    const seen = partsOf(String(model.k), this.pictures.get(index), figure);
    for (const part of seen) part.setAttribute('aria-hidden', 'true');
    const card = nativeButton(attributes, ...seen, element('span', { class: 'unseen' }, label));
    return onClick(card, () => this.onChoose(index));
  }

  private onKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const cards = [...this.element.querySelectorAll<HTMLElement>('button:enabled')];
    const next = cards[cards.findIndex((card) => card === event.target) + step] as HTMLElement | undefined;
    next?.focus();
    next?.click();
  }
}

/** In at most five characters, so that it fits its card. */
function briefly(gap: number): string {
  if (gap < 10) return formatFixed(gap, 1);
  return gap < 9999.5 ? wholeNumber(Math.round(gap)) : gap.toLocaleString('en', { notation: 'compact' });
}

function partsOf(k: string, picture: HTMLElement | undefined, figure: string): HTMLElement[] {
  return [
    element('span', {}, k),
    element('span', { class: 'picture' }, picture),
    element('span', { class: 'figure' }, figure),
  ];
}
