import type { ExportKind } from '../../src/protocol';
import { element, hint, render } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { button } from '../toolkit';
import { Section } from './section';

const EXPORTS: Record<ExportKind, string> = {
  page: 'One page to send…',
  suspects: 'Cells to check…',
  labelled: 'Table with labels…',
  detailed: 'Table with fitted values…',
  cleaned: 'Table without atypical rows…',
  report: 'JSON report…',
};

export function exportSection(): Section<Scene> {
  const body = element('div');
  const draw = ({ fit, labelled: { subject } }: Scene): void => {
    const offered = Object.entries(EXPORTS).filter(
      ([what]) => !subject.unfitted || !['labelled', 'detailed', 'cleaned'].includes(what),
    );
    const buttons = offered.map(([what, text]) =>
      button(text, () => send({ kind: 'export', what: what as ExportKind })),
    );
    render(
      body,
      element(
        'div',
        { class: 'controls' },
        ...buttons,
        fit && button('Copy cwm command', () => send({ kind: 'copy command' })),
      ),
      hint(
        `Each goes to a new file.${fit ? ' With the report, Apply Saved CWM Fit labels another file without refitting.' : ''}`,
      ),
    );
  };
  return new Section('export', 'Export', draw, body);
}
