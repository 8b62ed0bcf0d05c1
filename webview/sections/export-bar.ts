import type { ExportKind } from '../../src/protocol';
import { element, hint } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { button } from '../toolkit';
import { sectionOf, type Section } from './section';

const EXPORTS: Record<ExportKind, string> = {
  page: 'One page to send…',
  suspects: 'Cells to check…',
  labelled: 'Table with labels…',
  detailed: 'Table with fitted values…',
  cleaned: 'Table without atypical rows…',
  report: 'JSON report…',
};

export function exportSection(): Section<Scene> {
  return sectionOf('export', 'Export', ({ fit, labelled: { subject } }) => {
    const offered = Object.entries(EXPORTS).filter(
      ([what]) => !subject.unfitted || !['labelled', 'detailed', 'cleaned'].includes(what),
    );
    const buttons = offered.map(([what, text]) =>
      button(text, () => send({ kind: 'export', what: what as ExportKind })),
    );
    const copy = fit && button('Copy cwm command', () => send({ kind: 'copy command' }));
    const reuse = fit ? ' With the report, Apply Saved CWM Fit labels another file without refitting.' : '';
    return [element('div', { class: 'controls' }, ...buttons, copy), hint(`Each goes to a new file.${reuse}`)];
  });
}
