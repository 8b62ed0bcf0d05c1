// A part of the page that folds away, and is drawn only while it is open.
import { wholeNumber } from '../../src/common/words';
import { element, render, type Child } from '../dom';

export class Section<Content> {
  readonly element: HTMLDetailsElement;
  private readonly count = element('small');
  private waiting: Content | undefined;

  constructor(
    id: string,
    title: string,
    private readonly draw: (content: Content) => void,
    ...children: Child[]
  ) {
    const summary = element('summary', {}, element('h2', {}, title, this.count));
    this.element = element('details', { id, hidden: true }, summary, ...children);
    this.element.addEventListener('toggle', () => this.drawIfOpen());
  }

  /** Hides the section when there is no content. */
  update(content: Content | undefined, count?: number): void {
    this.count.textContent = count === undefined ? '' : ` ${wholeNumber(count)}`;
    this.element.hidden = content === undefined;
    this.waiting = content;
    this.drawIfOpen();
  }

  /** Opens the section, and brings it to the top of the page. */
  reveal(): void {
    this.element.open = true;
    this.drawIfOpen();
    this.element.querySelector('summary')?.focus({ preventScroll: true });
    // The toolkit's controls take up their room only in the next frame.
    requestAnimationFrame(() => requestAnimationFrame(() => this.element.scrollIntoView()));
  }

  private drawIfOpen(): void {
    const { waiting } = this;
    if (!this.element.open || waiting === undefined) return;
    this.waiting = undefined;
    this.draw(waiting);
  }
}

/** A section whose whole body is built afresh from its content. */
export function sectionOf<Content>(id: string, title: string, build: (content: Content) => Child[]): Section<Content> {
  const body = element('div');
  return new Section(id, title, (content: Content) => render(body, ...build(content)), body);
}
