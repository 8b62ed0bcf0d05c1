// The panel's page: its parts in order, and which of them each change redraws.
import type { FileState } from '../src/protocol';
import { element, render } from './dom';
import type { Scene } from './logic/scene';
import { RowPlot } from './plots/row-plot';
import { comparisonSection } from './sections/comparison';
import { exportSection } from './sections/export-bar';
import { findingOf } from './sections/finding';
import { fitPlotSection } from './sections/fit-plot';
import { groupsSection } from './sections/groups';
import { modelTable, provisionalTable } from './sections/model-table';
import { outlierMapSection } from './sections/outlier-map';
import { requestSection } from './sections/request-form';
import { rowListSection } from './sections/row-list';
import { skippedSection } from './sections/skipped';
import { banners, heading } from './sections/status';
import { button } from './toolkit';

export class Page {
  private file: FileState | undefined;
  private scene: Scene | undefined;
  private drawing = 0;
  private bannersDrawn: string | undefined;

  private readonly heading = element('div');
  private readonly banners = element('div', { id: 'status', role: 'status' });
  private readonly finding = element('div', { id: 'finding', 'aria-live': 'polite' });
  private readonly models = element('div', { id: 'models' });
  private readonly plots = [new RowPlot('lines'), new RowPlot('outlier-map')];
  private readonly lines = fitPlotSection(this.plots[0]);
  private readonly equations = groupsSection();
  private readonly map = outlierMapSection(this.plots[1]);
  private readonly rows = rowListSection();
  private readonly skipped = skippedSection();
  private readonly comparison = comparisonSection();
  private readonly exports = exportSection();
  private readonly form = requestSection();
  private readonly shortcuts = element('nav', { 'aria-label': 'Shortcuts' });

  constructor(root: HTMLElement) {
    const sections = [
      this.lines,
      this.equations,
      this.map,
      this.rows,
      this.skipped,
      this.comparison,
      this.exports,
      this.form,
    ];
    const header = element('header', {}, this.heading, this.shortcuts);
    root.append(
      element(
        'main',
        {},
        header,
        this.banners,
        this.finding,
        this.models,
        ...sections.map((section) => section.element),
      ),
    );
  }

  setFile(file: FileState | undefined): void {
    const hasJustFailed = file?.activity.kind === 'failed' && this.file?.activity.kind !== 'failed';
    this.file = file;
    if (hasJustFailed) this.form.element.open = true;
    this.form.update(file);
    this.drawTop();
  }

  setScene(scene: Scene | undefined): void {
    this.scene = scene;
    this.drawTop();
    void this.drawSections();
  }

  highlight(row: number | undefined): void {
    for (const plot of this.plots) plot.highlight(row);
  }

  /** A section per frame, so that a large table never holds up the window. */
  async drawSections(): Promise<void> {
    const { scene } = this;
    const drawing = ++this.drawing;
    const skipped = scene?.labelled.table.skipped;
    const steps = [
      ...[this.lines, this.equations, this.map, this.rows, this.exports].map((section) => () => section.update(scene)),
      () => this.skipped.update(skipped?.length ? skipped : undefined),
      () => this.comparison.update(scene?.fit),
    ];
    for (const step of steps) {
      if (scene) await new Promise(requestAnimationFrame);
      if (drawing !== this.drawing) return;
      step();
    }
  }

  private drawTop(): void {
    const { file, scene } = this;
    render(this.heading, ...heading(file, scene));
    render(
      this.shortcuts,
      scene && button('Export', () => this.exports.reveal()),
      file && button('Options', () => this.form.reveal()),
    );
    this.drawBanners();
    render(this.finding, ...(file && scene ? findingOf(scene, file) : []));
    const progress = file?.activity.kind === 'running' ? file.activity.progress : [];
    const criterion = file?.request.options.criterion ?? 'bic';
    render(
      this.models,
      ...(progress.length > 0 ? provisionalTable(progress, criterion) : scene?.fit ? modelTable(scene.fit) : []),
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
