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

export function onClick<E extends HTMLElement>(target: E, action: (event: MouseEvent) => void): E {
  target.addEventListener('click', action);
  return target;
}

/** The browser's own button, as opposed to the toolkit's. */
export function nativeButton(attributes: Attributes, ...children: Child[]): HTMLElement {
  return element('button', { type: 'button', ...attributes }, ...children);
}

/** A button that looks like a link. */
export function link(text: string, action: (event: MouseEvent) => void, attributes: Attributes = {}): HTMLElement {
  return onClick(nativeButton({ class: 'plain link', ...attributes }, text), action);
}

/** A part of a section that folds away. */
export function folded(title: string, open: boolean, ...children: Child[]): HTMLElement {
  return element('details', { class: 'part', open }, element('summary', {}, title), ...children);
}

/** A table that scrolls sideways when it must. The first cell of each row heads it. */
export function table(label: string, headings: readonly Child[], rows: readonly (readonly Child[])[]): HTMLElement {
  const cell = (content: Child, index: number): HTMLElement =>
    index === 0 ? element('th', { scope: 'row' }, content) : element('td', {}, content);
  const body = rows.map((cells) => element('tr', {}, ...cells.map(cell)));
  return scrolling(label, bareTable(headings.map(columnHeading), body));
}

export function bareTable(headings: readonly HTMLElement[], rows: readonly Child[]): HTMLElement {
  return element('table', {}, element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...rows));
}

export function columnHeading(title: Child): HTMLElement {
  return element('th', { scope: 'col' }, title);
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
