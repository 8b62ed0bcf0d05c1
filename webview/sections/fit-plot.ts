// The rows, with each group's line.
import { isSameCell, type CellReference } from '../../src/analysis/text/cell-list';
import { describeSubject } from '../../src/analysis/text/wording';
import { tabulate } from '../../src/common/arrays';
import { listed } from '../../src/common/words';
import { groupName } from '../../src/fitting/fitted/names';
import { termsOf } from '../../src/fitting/frame/frame';
import { LABELS } from '../../src/model/labels/labels';
import { rowOfLine } from '../../src/table/columns/rows';
import { element, hint, render, type Child } from '../dom';
import { HAS_EDITOR } from '../host';
import type { Scene } from '../logic/scene';
import { groupMark, labelMark } from '../marks';
import { projectExpectation } from '../plots/expectation';
import type { Pen, Point } from '../plots/pen';
import {
  otherTerms,
  projectClusters,
  projectRegression,
  tellingCovariate,
  type Line,
  type Projection,
} from '../plots/projection';
import type { PlotContent, RowPlot } from '../plots/row-plot';
import { button, checkbox, dropdown } from '../toolkit';

const CURVE_STEPS = 48;

interface Axes {
  x?: string;
  y?: string;
  adjusted: boolean;
}

/** Always open. While a suspect is chosen in a table of many columns, it shows the plot in which that one stands out. */
export class FitPlot {
  readonly element: HTMLElement;
  private readonly controls = element('div', { class: 'controls' });
  private readonly legend = element('div');
  private readonly axes: Axes = { adjusted: true };
  private scene: Scene | undefined;
  private suspect: CellReference | undefined;

  constructor(private readonly plot: RowPlot) {
    this.element = element(
      'section',
      { id: 'lines', 'aria-label': 'Groups and their lines', hidden: true },
      plot.element,
      this.legend,
      this.controls,
    );
  }

  update(scene: Scene | undefined): void {
    if (scene?.labelled.table !== this.scene?.labelled.table) this.suspect = undefined;
    this.scene = scene;
    this.element.hidden = !scene;
    if (!scene) return;
    const { subject, table } = scene.labelled;
    const row = rowOfLine(table, this.suspect?.origin ?? 0);
    const column = subject.columns.findIndex(({ name }) => name === this.suspect?.column);
    if (row >= 0 && column >= 0 && subject.columns.length + termsOf(subject).length > 2)
      this.drawSuspect(scene, row, column);
    else this.drawLines(scene, row < 0 ? undefined : row);
  }

  show(suspect: CellReference | undefined): void {
    if (isSameCell(suspect, this.suspect)) return;
    this.suspect = suspect;
    this.update(this.scene);
  }

  private drawSuspect(scene: Scene, row: number, column: number): void {
    const { labelled, slots } = scene;
    const { x, y } = projectExpectation(labelled, row, column);
    this.plot.show({
      labelled,
      x,
      y,
      slots,
      mustShow: row,
      description: `Scatter plot of ${y.title} against what the other cells of each row suggest.`,
      beneath: (pen, theme) =>
        pen.line(
          [pen.view.x.min, pen.view.x.max].map((end) => [end, end]),
          theme.text,
          1,
          [4, 4],
        ),
    });
    render(
      this.legend,
      legendOf(scene),
      hint('On the dashed line, a value is just what its row suggests. The ring marks the suspect.'),
      withheldHint(scene),
    );
    render(
      this.controls,
      button('Show the fitted lines', () => this.show(undefined)),
    );
  }

  private drawLines(scene: Scene, mustShow?: number): void {
    const { axes, controls, legend, plot } = this;
    const { labelled } = scene;
    const { covariates, responses } = labelled.subject;
    const hasResponse = responses.length > 0;
    const vertical = hasResponse ? responses : covariates;
    const x = covariates.includes(axes.x ?? '') ? covariates.indexOf(axes.x ?? '') : tellingCovariate(labelled);
    const y = vertical.includes(axes.y ?? '') ? vertical.indexOf(axes.y ?? '') : hasResponse ? 0 : vertical.length - 1;
    const choose = (change: Partial<Axes>): void => {
      Object.assign(axes, change);
      this.drawLines(scene, mustShow);
    };
    const options = (names: readonly string[]): { value: string; text: string }[] =>
      names.map((name) => ({ value: name, text: name }));
    const hasOthers = hasResponse && covariates.length > 0 && otherTerms(labelled, x).length > 0;
    render(
      controls,
      vertical.length > 1 && dropdown('Vertical axis', options(vertical), vertical[y], (name) => choose({ y: name })),
      covariates.length > 1 &&
        dropdown('Horizontal axis', options(covariates), covariates[x], (name) => choose({ x: name })),
      hasOthers &&
        checkbox('Adjust for the other covariates', axes.adjusted, (adjusted) => choose({ adjusted }), 'adjusted'),
    );
    const isTrueToRows = (!hasOthers || axes.adjusted) && !scene.withheld?.length;
    const projection = hasResponse ? projectRegression(labelled, x, y, axes.adjusted) : projectClusters(labelled, x, y);
    plot.show({ ...contentOf(scene, projection, isTrueToRows), mustShow });
    render(legend, legendOf(scene), hint(explanation(hasResponse, hasOthers, axes.adjusted)), withheldHint(scene));
  }
}

function contentOf({ labelled, slots }: Scene, { x, y, shapes }: Projection, isTrueToRows: boolean): PlotContent {
  return {
    labelled,
    x,
    y,
    description: `Scatter plot of ${describeSubject(labelled.subject, labelled.model)}, by group. The equations and the atypical rows are listed below.`,
    slots,
    beneath: (pen, theme) =>
      shapes.forEach((shape, group) => {
        if (!shape || !isTrueToRows) return;
        const outline =
          shape.kind === 'ellipse' ? shape.outline : [...pathOf(shape, pen, 1), ...pathOf(shape, pen, -1).reverse()];
        pen.shade(outline, theme.group(slots[group]));
      }),
    above: (pen, theme) =>
      shapes.forEach((shape, group) => {
        if (!shape) return;
        const path = shape.kind === 'ellipse' ? [...shape.outline, shape.outline[0]] : pathOf(shape, pen, 0);
        // Good leverage rows lie along the line's continuation.
        if (shape.kind === 'line')
          pen.line(pathOf({ ...shape, over: shape.reach }, pen, 0), theme.group(slots[group]), 1, [2, 4]);
        pen.line(path, theme.background, 3.5);
        pen.line(path, theme.group(slots[group]), 2, isTrueToRows ? [] : [6, 6]);
      }),
  };
}

/** Points along the line (0) or of an edge of its band (1 or -1), within the view. */
function pathOf({ over, at, halfWidth }: Line, { view }: Pen, edge: number): Point[] {
  const [from, to] = [Math.max(over.min, view.x.min), Math.min(over.max, view.x.max)];
  return from > to
    ? []
    : tabulate(CURVE_STEPS + 1, (step) => from + ((to - from) * step) / CURVE_STEPS).map((x) => [
        x,
        at(x) + edge * halfWidth,
      ]);
}

function legendOf({ labelled: { model }, slots }: Scene): HTMLElement {
  const groups = model.groups.map((_, group) =>
    groupMark([groupName(model, group), model.groups[group].description].filter(Boolean).join(': '), slots[group]),
  );
  const labels = LABELS.slice(1)
    .filter((label) => model.labelCounts?.[label])
    .map((label) => labelMark(label));
  return element('div', { class: 'legend' }, ...groups, ...labels);
}

function withheldHint({ withheld = [] }: Scene): Child {
  return (
    withheld.length > 0 &&
    hint(
      `This page has no values of ${listed(withheld)}, so the plot does not allow for ${withheld.length > 1 ? 'them' : 'it'}, and shows more scatter than the fit has.`,
    )
  );
}

function explanation(hasResponse: boolean, hasOthers: boolean, adjusted: boolean): string {
  const click = HAS_EDITOR ? 'Click a point to go to its line in the file.' : '';
  if (!hasResponse) return `An ellipse holds 95% of its group's typical rows. ${click}`;
  if (hasOthers && !adjusted)
    return `These are the raw values. The lines hold the other covariates at each group's mean, so the points need not follow them. ${click}`;
  const partial = hasOthers
    ? "Each point is shown as if its other covariates were at its group's mean (a partial residual). "
    : '';
  return `${partial}A band holds 95% of its group's typical rows. ${click}`;
}
