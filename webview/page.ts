// The panel's page: its parts in order, and what each of them draws.
import type { CellReference } from '../src/analysis/text/cell-list';
import { atypicalCount } from '../src/analysis/text/wording';
import type { Activity, FileState } from '../src/protocol';
import { rowOfLine } from '../src/table/columns/rows';
import { element, hint, render } from './dom';
import { send } from './host';
import type { Scene } from './logic/scene';
import { RowPlot } from './plots/row-plot';
import { CellListView } from './sections/cell-list';
import { comparisonSection } from './sections/comparison';
import { exportSection } from './sections/export-bar';
import { findingOf } from './sections/finding';
import { FitPlot } from './sections/fit-plot';
import { groupsSection } from './sections/groups';
import { modelTable, provisionalTable } from './sections/model-table';
import { notesSection } from './sections/notes';
import { outlierMapSection } from './sections/outlier-map';
import { requestSection } from './sections/request-form';
import { rowListSection } from './sections/row-list';
import type { Section } from './sections/section';
import { skippedSection } from './sections/skipped';
import { banners, heading } from './sections/status';
import { button } from './toolkit';

/** A folded section, and what it takes from the page. It is hidden when there is nothing. */
interface Part {
  readonly element: HTMLElement;
  readonly update: (scene: Scene | undefined, file: FileState | undefined) => void;
}

export class Page {
  private file: FileState | undefined;
  private scene: Scene | undefined;
  private drawing = 0;
  private bannersDrawn: string | undefined;
  private readonly main = element('main');
  private readonly heading = element('div');
  private readonly shortcuts = element('nav', { 'aria-label': 'Shortcuts' });
  private readonly banners = element('div', { id: 'status', role: 'status' });
  private readonly cells = new CellListView((cell) => {
    this.highlight(this.scene && rowOfLine(this.scene.labelled.table, cell.origin), cell);
    send({ kind: 'reveal cell', cell });
  });
  private readonly models = element('div', { id: 'models' });
  private readonly finding = element('div', { id: 'finding', 'aria-live': 'polite' });
  private readonly plots = [new RowPlot('lines'), new RowPlot('outlier-map')];
  private readonly fitPlot = new FitPlot(this.plots[0]);
  private readonly choices = element('div', { id: 'choices' });
  private readonly exports = exportSection();
  private readonly form = requestSection(() => this.showTop());
  /** What follows the first screen. A new section is one line here. */
  private readonly parts: readonly Part[] = [
    part(
      notesSection(),
      (scene, file) => scene.notes.length > 0 && file && [{ scene, request: file.request }, scene.notes.length],
    ),
    part(groupsSection(), (scene) => [scene]),
    part(rowListSection(), (scene) => [scene, atypicalCount(scene.labelled.model)]),
    part(outlierMapSection(this.plots[1]), (scene) => [scene]),
    part(
      skippedSection(),
      ({ labelled: { table } }) => table.skipped.length > 0 && [table.skipped, table.skipped.length],
    ),
    part(comparisonSection(), ({ fit }) => fit && [fit]),
    part(this.exports, (scene) => [scene]),
  ];

  constructor(root: HTMLElement) {
    const header = element('header', {}, this.heading, this.shortcuts);
    // Nothing above the table of models depends on k, so it stays under the pointer.
    const top = [header, this.cells.element, this.models, this.finding, this.fitPlot.element, this.choices];
    this.main.append(...top, ...this.parts.map((each) => each.element), this.form.element);
    header.after(this.banners);
    root.append(this.main);
  }

  setFile(file: FileState | undefined): void {
    const hasJustFailed = file?.activity.kind === 'failed' && this.file?.activity.kind !== 'failed';
    const needsParts = !this.file || JSON.stringify(file?.request) !== JSON.stringify(this.file.request);
    this.file = file;
    if (hasJustFailed) this.form.element.open = true;
    this.form.update(file);
    this.cells.update(file?.cells);
    this.drawTop();
    if (needsParts) void this.drawParts();
  }

  setActivity(activity: Activity): void {
    this.file &&= { ...this.file, activity };
    this.drawTop();
  }

  setScene(scene: Scene | undefined): void {
    this.scene = scene;
    this.drawTop();
    void this.drawParts();
  }

  highlight(row: number | undefined, cell?: CellReference): void {
    for (const plot of this.plots) plot.highlight(row);
    this.cells.highlight(cell);
    if (cell) this.fitPlot.show(cell);
  }

  /** A part per frame, so that a large table never holds up the window. */
  async drawParts(): Promise<void> {
    const drawing = ++this.drawing;
    for (const each of [this.fitPlot, ...this.parts]) {
      if (this.scene) await new Promise(requestAnimationFrame);
      if (drawing !== this.drawing) return;
      each.update(this.scene, this.file);
    }
  }

  private showTop(): void {
    this.form.element.open = false;
    this.shortcuts.querySelector<HTMLElement>('[data-key=Options]')?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }

  private drawTop(): void {
    const { file, scene } = this;
    const isRunning = file?.activity.kind === 'running';
    render(this.heading, ...heading(file, scene));
    render(
      this.shortcuts,
      scene && button('Export', () => this.exports.reveal()),
      file && button('Options', () => this.form.reveal()),
    );
    this.drawBanners();
    render(this.finding, ...(scene ? findingOf(scene) : []));
    render(this.choices, ...(scene?.fit?.analysis.report.choices ?? []).map((line) => hint(line)));
    const progress = isRunning ? file.activity.progress : [];
    this.models.setAttribute('aria-busy', String(isRunning));
    render(
      this.models,
      ...(progress.length > 0
        ? provisionalTable(progress, file?.request.options ?? {})
        : scene?.fit
          ? modelTable(scene.fit)
          : []),
    );
  }

  /** Progress must not replace the Cancel button under the pointer, nor be read out again and again. */
  private drawBanners(): void {
    const content = banners(this.file, this.scene !== undefined);
    const text = element('div', {}, ...content).textContent;
    if (text !== this.bannersDrawn) render(this.banners, ...content);
    this.bannersDrawn = text;
  }
}

/** `take` gives the section's content, and the count to show beside its title. */
function part<Content>(
  section: Section<Content>,
  take: (scene: Scene, file: FileState | undefined) => [Content, number?] | false | undefined,
): Part {
  return {
    element: section.element,
    update: (scene, file) => {
      const [content, count] = (scene && take(scene, file)) || [];
      section.update(content, count);
    },
  };
}
