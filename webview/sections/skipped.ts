import type { SkippedRow } from '../../src/table/columns/table';
import { element, render, table } from '../dom';
import { lineLink, pageOf, pager } from './paging';
import { Section } from './section';

export function skippedSection(): Section<readonly SkippedRow[]> {
  const body = element('div', { class: 'prose' });
  const draw = (rows: readonly SkippedRow[], page: number = 0): void => {
    const cells = pageOf(rows, page).map(({ line, reason }) => [lineLink(line), reason]);
    render(
      body,
      table('Rows left out', ['Line', 'Reason'], cells),
      pager(rows.length, page, (next) => draw(rows, next)),
    );
  };
  return new Section('skipped', 'Rows left out', draw, body);
}
