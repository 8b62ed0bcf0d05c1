// What was chosen, and what to be careful about.
import type { WrittenRequest } from '../../src/fitting/request/written';
import { element, hint, render } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { checkbox } from '../toolkit';
import { Section } from './section';

export function notesSection(): Section<{ readonly scene: Scene; readonly request?: WrittenRequest }> {
  const body = element('div');
  return new Section(
    'notes',
    'Notes',
    ({ scene: { fit, notes }, request }: { scene: Scene; request?: WrittenRequest }) => {
      const report = fit?.analysis.report;
      const mayBeMasked =
        report && (report.options.resistant || (report.models.at(fit.shown)?.resistantChanges ?? 0) > 0);
      const setResistant = (resistant: boolean): void =>
        send({
          kind: 'refit',
          request: request && { ...request, options: { ...request.options, resistant: String(resistant) } },
        });
      render(
        body,
        element('div', { id: 'choices' }, ...(report?.choices ?? []).map((line) => hint(line))),
        element('ul', { class: 'notes' }, ...notes.map((note) => element('li', {}, note))),
        request &&
          mayBeMasked &&
          checkbox('Use the resistant fit', report.options.resistant, setResistant, 'resistant'),
      );
    },
    body,
  );
}
