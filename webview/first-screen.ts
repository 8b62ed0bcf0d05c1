// What the panel and the one-page report both open with: the groups, the cells to check, every k, and the chosen one.
import type { CellReference } from '../src/analysis/text/cell-list';
import { rowOfLine } from '../src/table/columns/rows';
import { element, render } from './dom';
import { ifFitted, type Scene } from './logic/scene';
import { CellListView } from './sections/cell-list';
import { findingOf, remarksOn } from './sections/finding';
import { FitPlot } from './sections/fit-plot';
import { ModelStrip } from './sections/model-strip';

export interface Reactions {
  readonly onChooseModel: (index: number) => void;
  readonly onChooseCell: (cell: CellReference) => void;
  /** Leads to the rows whose label changed with k. */
  readonly onListChanges: () => void;
}

export class FirstScreen {
  readonly element = element('div', { id: 'first' });
  readonly cells: CellListView;
  private readonly finding = element('div', { id: 'finding', 'aria-live': 'polite' });
  private readonly remarks = element('div', { id: 'remarks', 'aria-live': 'polite' });
  private readonly strip: ModelStrip;
  readonly plot = new FitPlot((stage) => this.strip.illustrate(stage));
  private scene: Scene | undefined;

  constructor(private readonly reactions: Reactions) {
    this.strip = new ModelStrip(reactions.onChooseModel);
    this.cells = new CellListView((cell) => {
      this.highlight(this.scene && rowOfLine(this.scene.labelled.table, cell.origin), cell);
      reactions.onChooseCell(cell);
    });
    // Nothing above the strip changes its height with k, so it stays under the pointer.
    this.element.append(this.finding, this.cells.element, this.strip.element, this.remarks, this.plot.element);
  }

  /** All but the plot, which takes a frame of its own. `pending` are the numbers of groups that are being fitted. */
  setScene(scene: Scene | undefined, pending?: readonly number[]): void {
    if (scene !== this.scene) {
      if (scene?.labelled.subject.unfitted) this.cells.open();
      render(this.finding, scene && findingOf(scene));
      render(this.remarks, ...(scene ? remarksOn(scene, this.reactions.onListChanges) : []));
    }
    this.scene = scene;
    this.strip.element.setAttribute('aria-busy', String(pending !== undefined));
    this.strip.update(scene, pending);
  }

  drawPlot(): void {
    this.plot.update(ifFitted(this.scene));
  }

  highlight(row: number | undefined, cell?: CellReference): void {
    this.plot.highlight(row);
    this.cells.highlight(cell);
    if (cell) this.plot.show(cell);
  }
}
