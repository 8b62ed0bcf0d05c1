// The top of the page: which file this is, and what is happening to its fit.
import { describeSubject } from '../../src/analysis/text/wording';
import { listed, printable } from '../../src/common/words';
import type { FileState } from '../../src/protocol';
import { element, type Child } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { button, spinner } from '../toolkit';

export function heading(name: string, scene: Scene | undefined): Child[] {
  if (!scene) return [element('h1', {}, name)];
  const { subject, model } = scene.labelled;
  const { responses, covariates } = subject;
  const withSlope = covariates.filter((_, column) => !model.withoutSlope?.includes(column));
  const plottedFirst = new Set([covariates[model.plotted?.x ?? -1], ...withSlope].filter(Boolean));
  const sloped = [...plottedFirst, ...(subject.predictors ?? []).map((each) => each.name)];
  const brief = `${responses.length > 0 ? `${listed(responses, 2)} on ` : ''}${listed(sloped, 2)}`;
  return [
    element('h1', {}, name),
    element('p', { class: 'hint', title: describeSubject(subject, model) }, printable(brief)),
  ];
}

export function banners(file: FileState | undefined, hasResult: boolean): Child[] {
  if (!file) {
    const invitation =
      'Right-click a CSV file and choose Fit Contaminated CWM, to find its groups, their lines and the cells to check.';
    const sample = button('Open the sample', () => send({ kind: 'open sample' }), { appearance: 'primary' });
    return [banner('plain', invitation, sample)];
  }
  const noLabels =
    'There are no labels in the file itself, because VS Code does not show its text to extensions: it is above 50 MB, or was not opened as text. Exports have every label.';
  return [activityBanner(file, hasResult), file.hasNoDocument && banner('plain', noLabels)];
}

function activityBanner(
  { activity, isChangedSinceFit, whyOutOfDate, isFirstAnswer }: FileState,
  hasResult: boolean,
): Child {
  const refit = (text: string, kind: 'refit' | 'retry' = 'refit'): HTMLElement =>
    button(text, () => send({ kind }), { appearance: 'primary' });
  const earlier = isFirstAnswer
    ? ' The results below are a first answer, from the smallest k only.'
    : hasResult
      ? ` The results below are from the previous fit${isChangedSinceFit ? ', and the file has changed since' : ''}.`
      : '';
  switch (activity.kind) {
    case 'running': {
      const progress = isFirstAnswer ? 'A first answer. The comparison of k is still running…' : 'Fitting…';
      const cancel = button('Cancel', () => send({ kind: 'cancel' }));
      return banner('plain', element('span', { class: 'mark' }, spinner('Fitting'), progress), cancel);
    }
    case 'cancelled':
      return banner('plain', `The fit was cancelled.${earlier}`, refit('Fit again', 'retry'));
    case 'failed':
      return banner('error', `${activity.message}${earlier}`, refit('Try again', 'retry'));
    case 'idle': {
      const lost = 'The result could not be brought back, because its fit never ended. Your choice of columns is kept.';
      if (!hasResult) return banner('plain', lost, refit('Refit'));
      const outOfDate = whyOutOfDate ?? 'The fit is out of date. Until a refit, the text is checked against it.';
      return isChangedSinceFit && banner('warning', outOfDate, refit('Refit'));
    }
  }
}

function banner(tone: 'plain' | 'warning' | 'error', message: Child, action?: HTMLElement): HTMLElement {
  return element('div', { class: `banner ${tone}` }, element('p', {}, message), action);
}
