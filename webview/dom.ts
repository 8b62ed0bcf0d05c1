// Builds elements. Text only ever goes in as text nodes, so nothing from a file can become markup.

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | boolean | undefined>>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

/** An attribute that is false or undefined is left off. */
export function fill<E extends Element>(target: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) target.setAttribute(name, value === true ? '' : value);
  }
  target.append(...present(children));
  return target;
}

/** Replaces the content. If the focus was on an element with a data-key, it goes to the new one with that key. */
export function render(target: Element, ...children: Child[]): void {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && target.contains(focused) ? focused.dataset.key : undefined;
  target.replaceChildren(...present(children));
  if (key === undefined) return;
  const restore = (): void =>
    target.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
  restore();
  // A toolkit control can take the focus only once it has drawn itself. By then the focus may have gone to the file.
  requestAnimationFrame(() => document.hasFocus() && restore());
}

export function onClick<E extends HTMLElement>(target: E, action: () => void): E {
  target.addEventListener('click', action);
  return target;
}

/** A table that scrolls sideways when it must. The first cell of each row heads it. */
export function table(label: string, headings: readonly Child[], rows: readonly (readonly Child[])[]): HTMLElement {
  const row = (cells: readonly Child[]): HTMLElement =>
    element(
      'tr',
      {},
      ...cells.map((cell, index) => (index === 0 ? element('th', { scope: 'row' }, cell) : element('td', {}, cell))),
    );
  const head = element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading)));
  return scrolling(label, element('table', {}, element('thead', {}, head), element('tbody', {}, ...rows.map(row))));
}

export function scrolling(label: string, content: HTMLElement): HTMLElement {
  return element('div', { class: 'scrolling', role: 'group', tabindex: '0', 'aria-label': label }, content);
}

export function hint(...children: Child[]): HTMLElement {
  return element('p', { class: 'hint' }, ...children);
}

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** A column's name, which may break after each underscore or dot. */
export function breakable(name: string): Child[] {
  return name.split(/(?<=[_.])/).flatMap((piece) => [piece, element('wbr')]);
}
