// One line on the cells to check, which names the worst and opens the list.
import {
  isSameCell,
  type CellList,
  type CellReference,
  type ListedCell,
  type ListedEntry,
} from '../../src/analysis/text/cell-list';
import { counted, wholeNumber } from '../../src/common/words';
import {
  bareTable,
  columnHeading,
  element,
  hint,
  link,
  nativeButton,
  onClick,
  render,
  scrolling,
  type Child,
} from '../dom';
import { HAS_EDITOR } from '../host';

export class CellListView {
  readonly element = element('div', { id: 'cells' });
  private readonly lead = element('p', { class: 'cells-lead', 'aria-live': 'polite' });
  private readonly body = element('div');
  private drawn: string | undefined;
  private list: CellList | undefined;
  private chosen: CellReference | undefined;
  private isOpen = false;
  /** The entries that show all their cells, by column and cause. */
  private readonly unfolded = new Set<string>();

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
    const { summary = '', worst = [], count = 0, uncheckedCount = 0 } = this.list ?? {};
    const first = worst.at(0)?.cells[0];
    const text = count > 0 ? `${counted(count, 'cell')} to check` : summary;
    const unchecked = uncheckedCount > 0 && `${counted(uncheckedCount, 'column')} not checked`;
    render(
      this.lead,
      this.list && opener(text, 'opener', this.isOpen, () => this.open(!this.isOpen)),
      first ? this.linkToWorst(first) : unchecked && element('span', { class: 'hint' }, unchecked),
    );
  }

  private linkToWorst({ origin, column, line, brief, story }: ListedCell): HTMLElement {
    const attributes = { class: 'plain link worst', 'data-key': 'worst', title: story };
    return link(`line ${line}: ${brief}`, () => this.onChoose({ origin, column }), attributes);
  }

  private draw(): void {
    const { worst = [], scope = [], unlisted = 0 } = this.list ?? {};
    if (!this.isOpen) {
      render(this.body);
      return;
    }
    const hasNames = worst.some(({ cells }) => cells[0].name);
    const headings = ['Line', ...(hasNames ? ['Row'] : []), 'Column', 'Value', 'Expected'];
    const rows = worst.flatMap((entry) => this.rowsOf(entry, hasNames, headings.length));
    const advice = HAS_EDITOR
      ? 'F7 goes to the next one, and Quick Fix (the light bulb) mends it.'
      : 'They are worth checking, and not known to be wrong.';
    const rest = unlisted > 0 && ` ${wholeNumber(unlisted)} more are in the export of the cells to check.`;
    const listing = worst.length > 0 ? [bareTable(headings.map(columnHeading), rows), hint(advice, rest)] : [];
    const scrolled = this.body.firstElementChild?.scrollTop ?? 0;
    const list = scrolling('Cells to check', element('div', {}, ...listing, ...scope.map((line) => hint(line))));
    render(this.body, list);
    list.scrollTop = scrolled;
  }

  private rowsOf({ cause, count, cells }: ListedEntry, hasNames: boolean, width: number): Child[] {
    const key = JSON.stringify([cells[0].column, cause]);
    const isUnfolded = this.unfolded.has(key);
    const toggle = (): void => {
      if (!this.unfolded.delete(key)) this.unfolded.add(key);
      this.draw();
    };
    return [
      this.rowOf(cells[0], hasNames),
      !HAS_EDITOR && remarkOn(cells[0].story, width),
      count > 1 && remarkOn(opener(`${count - 1} more: ${cause ?? ''}`, key, isUnfolded, toggle), width),
      ...(isUnfolded ? cells.slice(1).map((cell) => this.rowOf(cell, hasNames)) : []),
    ];
  }

  private rowOf({ origin, column, line, name, value, expected, story }: ListedCell, hasNames: boolean): HTMLElement {
    const isChosen = isSameCell({ origin, column }, this.chosen);
    const attributes = {
      class: 'plain link',
      'aria-label': `${HAS_EDITOR ? 'Go to' : 'Plot'} line ${line}: ${story}`,
      'data-key': `${origin}:${column}`,
    };
    const text = (content: string): HTMLElement => element('td', { class: 'text', title: content }, content);
    const entry = element(
      'tr',
      { class: 'visitable', title: story, 'aria-current': isChosen && 'true' },
      element('td', {}, nativeButton(attributes, String(line))),
      hasNames && text(name ?? ''),
      text(column || 'the whole row'),
      element('td', {}, element('span', { class: 'suspect' }, value)),
      element('td', {}, expected),
    );
    return onClick(entry, () => this.onChoose({ origin, column }));
  }
}

function remarkOn(remark: Child, width: number): HTMLElement {
  return element('tr', { class: 'remark' }, element('td'), element('td', { colspan: String(width - 1) }, remark));
}

function opener(text: string, key: string, isOpen: boolean, toggle: () => void): HTMLElement {
  return link(text, toggle, { class: 'plain link opener', 'data-key': key, 'aria-expanded': String(isOpen) });
}
