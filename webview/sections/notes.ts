// What was chosen, and what to be careful about.
import type { WrittenRequest } from '../../src/fitting/request/written';
import { element, hint } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { checkbox } from '../toolkit';
import { sectionOf, type Section } from './section';

export function hasNotes({ fit, notes }: Scene): boolean {
  return fit !== undefined || notes.length > 0;
}

export function notesSection(): Section<{ readonly scene: Scene; readonly request?: WrittenRequest }> {
  return sectionOf('notes', 'Notes', ({ scene: { fit, notes }, request }) => {
    const report = fit?.analysis.report;
    const mayBeMasked =
      report && (report.options.resistant || (report.models.at(fit.shown)?.resistantChanges ?? 0) > 0);
    return [
      element('div', { id: 'choices' }, ...(report?.choices ?? []).map((line) => hint(line))),
      element('ul', { class: 'notes' }, ...notes.map((note) => element('li', {}, note))),
      request && mayBeMasked && resistantSwitch(request, report.options.resistant),
    ];
  });
}

function resistantSwitch(request: WrittenRequest, isOn: boolean): HTMLElement {
  const refit = (resistant: boolean): void =>
    send({ kind: 'refit', request: { ...request, options: { ...request.options, resistant: String(resistant) } } });
  return checkbox('Use the resistant fit', isOn, refit, 'resistant');
}
