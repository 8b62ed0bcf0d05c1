// One line on the cells to check, which names the worst and opens the list.
import { isSameCell, type CellList, type CellReference, type ListedCell } from '../../src/analysis/text/cell-list';
import { counted } from '../../src/common/words';
import { element, hint, onClick, render, scrolling } from '../dom';
import { HAS_EDITOR } from '../host';

export class CellListView {
  readonly element = element('div', { id: 'cells' });
  private readonly lead = element('p', { class: 'cells-lead', 'aria-live': 'polite' });
  private readonly body = element('div');
  private drawn: string | undefined;
  private list: CellList | undefined;
  private chosen: CellReference | undefined;
  private isOpen = false;

  constructor(private readonly onChoose: (cell: CellReference) => void) {
    this.element.append(this.lead, this.body);
  }

  update(list: CellList | undefined): void {
    const content = JSON.stringify(list);
    if (content === this.drawn) return;
    [this.list, this.drawn] = [list, content];
    this.drawLead();
    this.draw();
  }

  highlight(cell: CellReference | undefined): void {
    if (isSameCell(cell, this.chosen)) return;
    this.chosen = cell;
    this.draw();
  }

  open(isOpen: boolean = true): void {
    this.isOpen = isOpen;
    this.drawLead();
    this.draw();
  }

  private drawLead(): void {
    const { summary = '', worst: [first] = [], count = 0 } = this.list ?? {};
    if (count === 0) return render(this.lead, summary);
    const link = (key: string, text: string, action: () => void, expanded?: string): HTMLElement =>
      onClick(
        element(
          'button',
          {
            type: 'button',
            class: `plain link ${key}`,
            'data-key': key,
            'aria-expanded': expanded,
            title: key === 'worst' && first.story,
          },
          text,
        ),
        action,
      );
    render(
      this.lead,
      link('opener', `${counted(count, 'cell')} to check`, () => this.open(!this.isOpen), String(this.isOpen)),
      link('worst', `line ${first.line}: ${first.brief}`, () =>
        this.onChoose({ origin: first.origin, column: first.column }),
      ),
    );
  }

  private draw(): void {
    const { worst = [], count = 0 } = this.list ?? {};
    if (!this.isOpen || count === 0) return render(this.body);
    const hasNames = worst.some(({ name }) => name);
    const headings = ['Line', ...(hasNames ? ['Row'] : []), 'Column', 'Value', 'Expected'];
    const head = element(
      'thead',
      {},
      element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading))),
    );
    const rows = worst.flatMap((cell) => [this.rowOf(cell, hasNames), !HAS_EDITOR && remarkOn(cell, headings.length)]);
    const advice = HAS_EDITOR
      ? 'F7 goes to the next one, and Quick Fix (the light bulb) mends it.'
      : 'They are worth checking, and not known to be wrong.';
    const scrolled = this.body.firstElementChild?.scrollTop ?? 0;
    const list = scrolling('Cells to check', element('table', {}, head, element('tbody', {}, ...rows)));
    render(this.body, list, hint(advice, count > worst.length && ` The worst ${worst.length} are listed.`));
    list.scrollTop = scrolled;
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
