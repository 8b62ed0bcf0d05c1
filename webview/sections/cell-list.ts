// The finding in a sentence, and the worst few cells.
import { isSameCell, type CellList, type CellReference, type ListedCell } from '../../src/analysis/text/cell-list';
import { element, hint, onClick, render } from '../dom';
import { HAS_EDITOR } from '../host';

const FIRST_CELLS = 5;

export class CellListView {
  readonly element = element('div', { id: 'cells' });
  private readonly lead = element('p', { class: 'lead', 'aria-live': 'polite' });
  private readonly body = element('div');
  private drawn: string | undefined;
  private list: CellList | undefined;
  private chosen: CellReference | undefined;
  private isUnfolded = !HAS_EDITOR;

  constructor(private readonly onChoose: (cell: CellReference) => void) {
    this.element.append(this.lead, this.body);
  }

  update(list: CellList | undefined): void {
    const content = JSON.stringify(list);
    if (content === this.drawn) return;
    [this.list, this.drawn] = [list, content];
    this.lead.textContent = list?.summary ?? '';
    this.draw();
  }

  highlight(cell: CellReference | undefined): void {
    if (isSameCell(cell, this.chosen)) return;
    this.chosen = cell;
    this.draw();
  }

  private draw(): void {
    const { worst = [], count = 0 } = this.list ?? {};
    const shown = this.isUnfolded ? worst : worst.slice(0, FIRST_CELLS);
    const hasNames = worst.some(({ name }) => name);
    const headings = ['Line', ...(hasNames ? ['Row'] : []), 'Column', 'Value', 'Expected'];
    const head = element(
      'thead',
      {},
      element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading))),
    );
    const rows = element(
      'tbody',
      {},
      ...shown.flatMap((cell) => [this.rowOf(cell, hasNames), !HAS_EDITOR && remarkOn(cell, headings.length)]),
    );
    const toggle = (): void => {
      this.isUnfolded = !this.isUnfolded;
      this.draw();
    };
    const more = this.isUnfolded ? 'Show fewer' : `Show ${count > worst.length ? 'the worst' : 'all'} ${worst.length}`;
    const control = element('button', { type: 'button', class: 'plain link', 'data-key': 'more cells' }, more);
    render(
      this.body,
      count > 0 && element('table', { 'aria-label': 'Cells to check' }, head, rows),
      count > 0 &&
        element(
          'div',
          { class: 'tools' },
          hint(
            HAS_EDITOR
              ? 'F7 goes to the next one, and Quick Fix mends it.'
              : `They are worth checking, and not known to be wrong. The worst ${count > worst.length ? `${worst.length} are listed` : 'come first'}.`,
          ),
          HAS_EDITOR && count > FIRST_CELLS && onClick(control, toggle),
        ),
    );
  }

  private rowOf({ origin, column, line, name, value, expected, story }: ListedCell, hasNames: boolean): HTMLElement {
    const isChosen = isSameCell({ origin, column }, this.chosen);
    const attributes = {
      type: 'button',
      class: 'plain link',
      'aria-label': `${HAS_EDITOR ? 'Go to' : 'Plot'} line ${line}: ${story}`,
      'data-key': `${origin}:${column}`,
    };
    const text = (content: string): HTMLElement => element('td', { class: 'text', title: content }, content);
    const entry = element(
      'tr',
      { class: 'visitable', title: story, 'aria-current': isChosen && 'true' },
      element('td', {}, element('button', attributes, String(line))),
      hasNames && text(name ?? ''),
      text(column),
      element('td', {}, element('span', { class: 'suspect' }, value)),
      element('td', {}, expected),
    );
    return onClick(entry, () => this.onChoose({ origin, column }));
  }
}

/** In the editor, the hover has it. */
function remarkOn({ story }: ListedCell, width: number): HTMLElement {
  return element('tr', { class: 'remark' }, element('td'), element('td', { colspan: String(width - 1) }, story));
}
