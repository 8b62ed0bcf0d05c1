// What the lists of rows share.
import { wholeNumber } from '../../src/common/words';
import { element, hint, link, type Child } from '../dom';
import { HAS_EDITOR, send } from '../host';
import { button } from '../toolkit';

const PAGE_ROWS = 15;

export function pageOf<T>(items: readonly T[], page: number): T[] {
  return items.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
}

export function pager(count: number, page: number, turnTo: (page: number) => void): Child {
  if (count <= PAGE_ROWS) return undefined;
  const last = Math.min(count, (page + 1) * PAGE_ROWS);
  return element(
    'div',
    { class: 'tools' },
    hint(`${wholeNumber(page * PAGE_ROWS + 1)} to ${wholeNumber(last)} of ${wholeNumber(count)}`),
    button('Previous', () => turnTo(page - 1), { disabled: page === 0 }),
    button('Next', () => turnTo(page + 1), { disabled: last === count }),
  );
}

/** A line number that shows its line in the file. */
export function lineLink(line: number): Child {
  if (!HAS_EDITOR) return String(line);
  const reveal = (event: MouseEvent): void => {
    event.stopPropagation();
    send({ kind: 'reveal', line });
  };
  return link(String(line), reveal, { 'aria-label': `Go to line ${line}` });
}
