// The panel's page: its parts in order, and what each of them draws.
import type { CellReference } from '../src/analysis/text/cell-list';
import { atypicalCount } from '../src/analysis/text/wording';
import type { Activity, FileState } from '../src/protocol';
import { element, render } from './dom';
import { FirstScreen } from './first-screen';
import { send } from './host';
import { ifFitted, ifFlagged, type Scene } from './logic/scene';
import { RowPlot } from './plots/row-plot';
import { comparisonSection } from './sections/comparison';
import { exportSection } from './sections/export-bar';
import { groupsSection } from './sections/groups';
import { hasNotes, notesSection } from './sections/notes';
import { outlierMapSection } from './sections/outlier-map';
import { requestSection } from './sections/request-form';
import { rowListSection } from './sections/row-list';
import type { Section } from './sections/section';
import { skippedSection } from './sections/skipped';
import { banners, heading } from './sections/status';
import { subjectListSection } from './sections/subject-list';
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
  private readonly heading = element('div');
  private readonly options = button('Options', () => this.form.reveal());
  private readonly banners = element('div', { id: 'status', role: 'status' });
  private readonly rows = rowListSection();
  private readonly first = new FirstScreen({
    onChooseModel: (index) => send({ kind: 'show model', index }),
    onChooseCell: (cell) => send({ kind: 'reveal cell', cell }),
    onListChanges: () => this.scene && this.rows.showChanges(this.scene),
  });
  private readonly map = new RowPlot('outlier-map');
  private readonly form = requestSection(() => this.showTop());
  /** What follows the first screen. A new section is one line here. */
  private readonly parts: readonly Part[] = [
    part(
      notesSection(),
      (scene, file) => file && hasNotes(scene) && [{ scene, request: file.request }, scene.notes.length || undefined],
    ),
    part(groupsSection(), (scene) => ifFitted(scene) && [scene]),
    part(
      subjectListSection(),
      (scene) => scene.labelled.table.subjects?.names && [scene, scene.labelled.table.subjects.names.ends.length],
    ),
    part(this.rows.section, (scene) => ifFitted(scene) && [scene, atypicalCount(scene.labelled.model)]),
    part(outlierMapSection(this.map), (scene) => ifFlagged(scene) && [scene]),
    part(
      skippedSection(),
      ({ labelled: { table } }) => table.skipped.length > 0 && [table.skipped, table.skipped.length],
    ),
    part(comparisonSection(), (scene) => ifFitted(scene) && scene.fit && [scene.fit]),
    part(exportSection(), (scene) => [scene]),
  ];

  constructor(root: HTMLElement) {
    const header = element('header', {}, this.heading, this.options);
    const parts = this.parts.map((each) => each.element);
    root.append(element('main', {}, header, this.banners, this.first.element, ...parts, this.form.element));
  }

  setFile(file: FileState | undefined): void {
    const hasJustFailed = file?.activity.kind === 'failed' && this.file?.activity.kind !== 'failed';
    const needsParts =
      !this.file || file?.uri !== this.file.uri || JSON.stringify(file.request) !== JSON.stringify(this.file.request);
    this.file = file;
    if (hasJustFailed) this.form.element.open = true;
    this.form.update(file);
    this.first.plot.setFile(file?.uri ?? '');
    this.first.cells.update(file?.cells);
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
    this.map.highlight(row);
    this.first.highlight(row, cell);
  }

  /** A part per frame, so that a large table never holds up the window. */
  async drawParts(): Promise<void> {
    const drawing = ++this.drawing;
    // The frame that is under way has drawn the top.
    if (this.scene) await new Promise(requestAnimationFrame);
    for (const each of [{ update: (): void => this.first.drawPlot() }, ...this.parts]) {
      if (this.scene) await new Promise(requestAnimationFrame);
      if (drawing !== this.drawing) return;
      each.update(this.scene, this.file);
    }
  }

  private showTop(): void {
    this.form.element.open = false;
    this.options.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }

  private drawTop(): void {
    const { file, scene } = this;
    render(this.heading, ...heading(file?.name ?? 'Contaminated CWM', scene));
    this.options.hidden = !file;
    this.drawBanners();
    this.first.setScene(scene, file?.activity.kind === 'running' ? (file.activity.groupCounts ?? []) : undefined);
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
