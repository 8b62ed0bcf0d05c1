// The result in a sentence or two, and what to be careful about.
import { modelName } from '../../src/analysis/report/names';
import { describeLabels, finding, verdict } from '../../src/analysis/text/wording';
import type { FileState } from '../../src/protocol';
import { element, type Child } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { checkbox } from '../toolkit';

export function findingOf({ fit, labelled, notes }: Scene, file: FileState): Child[] {
  const [lead, support] = fit
    ? [finding(fit.analysis.report, fit.shown), verdict(fit.analysis.report, fit.shown)]
    : [
        describeLabels(labelled.model),
        `The labels come from a saved ${modelName(labelled.model)}. Nothing was refitted.`,
      ];
  const report = fit?.analysis.report;
  const mayBeMasked = report && (report.options.resistant || report.models[fit.shown].resistantChanges > 0);
  const setResistant = (resistant: boolean): void =>
    send({
      kind: 'refit',
      request: { ...file.request, options: { ...file.request.options, resistant: String(resistant) } },
    });
  return [
    element('p', { class: 'lead' }, lead),
    element('p', {}, support),
    notes.length > 0 &&
      element('ul', { class: 'notes', 'aria-label': 'Notes' }, ...notes.map((note) => element('li', {}, note))),
    mayBeMasked && checkbox('Use the resistant fit', report.options.resistant, setResistant, 'resistant'),
  ];
}
