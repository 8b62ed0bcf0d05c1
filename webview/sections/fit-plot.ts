// The rows in the file's own numbers, with each group's line.
import type { PlotChoice } from '../../src/analysis/export/page-data';
import type { Labelled } from '../../src/analysis/report/labelled';
import { isSameCell, type CellReference } from '../../src/analysis/text/cell-list';
import { indices } from '../../src/common/arrays';
import { listed } from '../../src/common/words';
import { termsOf } from '../../src/fitting/frame/frame';
import { LABELS } from '../../src/model/labels/labels';
import { rowOfLine } from '../../src/table/columns/rows';
import { element, folded, hint, render, type Child } from '../dom';
import { HAS_EDITOR, recall, remember, send } from '../host';
import { labelledAs, slotsOf, type Scene } from '../logic/scene';
import { labelMark } from '../marks';
import { projectExpectation } from '../plots/expectation';
import { otherTerms, outlineOf, pathOf, type Projection } from '../plots/projection';
import { RowPlot, type PlotContent } from '../plots/row-plot';
import { firstView, Stage } from '../plots/stage';
import { subjectPaths } from '../plots/subject-paths';
import { bareDropdown, button, checkbox, choicesOf, dropdown } from '../toolkit';
import { legendOf } from './legend';

/** More would only hide one another. */
const MOST_BANDS = 4;

/** While a suspect is chosen in a table of many columns, it shows the plot in which that one stands out. */
export class FitPlot {
  readonly element: HTMLElement;
  private readonly plot = new RowPlot('lines', (line) => (this.clicked = line));
  private readonly control = element('div');
  private readonly key = element('div', { class: 'key' });
  private readonly legend = element('div');
  private readonly options = element('div', { class: 'controls' });
  /** By file. */
  private plots = recall().plots ?? {};
  private file = '';
  private stage: Stage | undefined;
  /** The stage whose controls are on show. They outlast a change of k. */
  private controlled: Stage | undefined;
  private scene: Scene | undefined;
  private suspect: CellReference | undefined;
  /** The line of the last point that was clicked. Its cell is about to be selected, and that must not change the plot. */
  private clicked: number | undefined;

  constructor(private readonly onStage: (stage: Stage) => void) {
    const more = folded('Plot options', false, this.options, this.plot.tools);
    const attributes = { id: 'lines', 'aria-label': 'Groups and their lines', hidden: true };
    const controls = element('div', { class: 'axis-controls' }, this.control, this.key);
    this.element = element('section', attributes, this.plot.element, controls, this.legend, more);
  }

  /** The axes that were chosen go with their file. */
  setFile(uri: string, choice?: PlotChoice): void {
    if (choice) this.plots = { ...this.plots, [uri]: choice };
    else if (uri === this.file) return;
    [this.file, this.stage] = [uri, undefined];
  }

  update(scene: Scene | undefined): void {
    if (scene?.labelled.table !== this.scene?.labelled.table) this.stage = undefined;
    if (scene?.labelled.model !== this.scene?.labelled.model) this.suspect = undefined;
    this.scene = scene;
    this.element.hidden = !scene;
    if (!scene) return;
    const stage = (this.stage ??= this.stageFor(scene));
    const { subject, table, model } = scene.labelled;
    const row = rowOfLine(table, this.suspect?.origin ?? 0);
    const column = subject.columns.findIndex(({ name }) => name === this.suspect?.column);
    const hasManyColumns = subject.columns.length + termsOf(subject).length > 2;
    const canExpect = !subject.subjectColumn && !model.distribution;
    if (row >= 0 && column >= 0 && hasManyColumns && canExpect) this.drawSuspect(scene, row, column);
    else this.drawLines(scene, stage, row < 0 ? undefined : row);
    const found = LABELS.slice(1).filter((label) => model.labelCounts?.[label]);
    render(this.key, ...found.map(labelMark));
    this.onStage(stage);
  }

  show(suspect: CellReference | undefined): void {
    const isClicked = suspect !== undefined && suspect.origin === this.clicked;
    this.clicked = undefined;
    if (isClicked || isSameCell(suspect, this.suspect)) return;
    this.suspect = suspect;
    this.update(this.scene);
  }

  highlight(row: number | undefined): void {
    this.plot.highlight(row);
  }

  /** It suits the best model, whichever is on show. */
  private stageFor(scene: Scene): Stage {
    const best = scene.fit ? labelledAs(scene.labelled, scene.fit, scene.fit.analysis.report.shown) : scene.labelled;
    const { plotted, withoutSlope = [] } = best.model;
    const telling = plotted ?? {
      x: indices(best.subject.covariates.length).find((column) => !withoutSlope.includes(column)) ?? 0,
      y: best.subject.responses.length > 0 ? 0 : best.subject.covariates.length - 1,
    };
    const [across, up] = axisNames(best);
    const indexIn = (names: readonly string[], name: string = ''): number | undefined =>
      names.includes(name) ? names.indexOf(name) : undefined;
    const chosen = this.plots[this.file] as PlotChoice | undefined;
    const x = indexIn(across, chosen?.x) ?? telling.x;
    const y = indexIn(up, chosen?.y) ?? telling.y;
    const adjusted = chosen?.adjusted && hasOtherTerms(best, x);
    send({ kind: 'plot', choice: { x: across.at(x), y: up.at(y), adjusted } });
    return new Stage({ x, y, adjusted }, best);
  }

  private drawSuspect(scene: Scene, row: number, column: number): void {
    const { labelled } = scene;
    const axes = projectExpectation(labelled, row, column);
    this.plot.show({
      ...axes,
      labelled,
      view: firstView(axes, labelled),
      ringed: row,
      description: `Scatter plot of ${axes.y.title} against what the other cells of each row suggest.`,
      beneath(pen, theme) {
        const { min, max } = pen.view.x;
        pen.guide([min, min], [max, max], theme.text);
      },
    });
    this.controlled = undefined;
    const back = button('Show the fitted lines', () => this.show(undefined));
    render(this.control, back);
    render(
      this.legend,
      hint('On the dashed line, a value is just what its row suggests. The ring marks the suspect.'),
      withheldHint(scene),
    );
    render(this.options);
  }

  private drawLines(scene: Scene, stage: Stage, ringed?: number): void {
    this.plot.show({ ...contentOf(scene, stage.projectionOf(scene.labelled)), view: stage.view, ringed });
    render(this.legend, legendOf(scene.labelled), withheldHint(scene));
    if (stage !== this.controlled) this.drawControls(stage);
    this.controlled = stage;
  }

  private drawControls({ columns, best: labelled }: Stage): void {
    const [across, up] = axisNames(labelled);
    const choose = (change: PlotChoice): void => {
      [this.plots, this.stage] = [{ ...this.plots, [this.file]: { ...this.plots[this.file], ...change } }, undefined];
      remember({ plots: this.plots });
      this.update(this.scene);
    };
    render(
      this.control,
      across.length > 1 && bareDropdown('Horizontal axis', choicesOf(across), across[columns.x], (x) => choose({ x })),
    );
    const adjustment = labelled.subject.subjectColumn?.hasLevels
      ? "Take out the subjects' levels and any other covariates"
      : 'Adjust for the other covariates (partial residuals)';
    render(
      this.options,
      up.length > 1 && dropdown('Vertical axis', choicesOf(up), up[columns.y], (y) => choose({ y })),
      hasOtherTerms(labelled, columns.x) &&
        checkbox(adjustment, columns.adjusted ?? false, (adjusted) => choose({ adjusted }), 'adjusted'),
      hint(`${howToRead(labelled)}${HAS_EDITOR ? ' Click a point to go to its line in the file.' : ''}`),
    );
  }
}

function howToRead({ subject, model }: Labelled): string {
  if (model.distribution) return 'A curve is a mean, and the points are jittered.';
  if (subject.subjectColumn) return "A thin line joins a subject's rows, or their means where it has many.";
  return `${subject.responses.length > 0 ? 'A band' : 'An ellipse'} holds 95% of its group's typical rows.`;
}

/** The columns that can go across, and those that can go up. */
function axisNames({ subject: { covariates, responses } }: Labelled): (readonly string[])[] {
  return [covariates, responses.length > 0 ? responses : covariates];
}

function hasOtherTerms(labelled: Labelled, covariate: number): boolean {
  const { covariates, responses, subjectColumn } = labelled.subject;
  return (
    responses.length > 0 &&
    !labelled.model.distribution &&
    covariates.length > 0 &&
    (!!subjectColumn?.hasLevels || otherTerms(labelled, covariate).length > 0)
  );
}

function contentOf({ labelled, withheld = [] }: Scene, { x, y, shapes }: Projection): Omit<PlotContent, 'view'> {
  const paths = subjectPaths(labelled, x, y);
  const slots = slotsOf(labelled.model);
  return {
    labelled,
    x,
    y,
    description: `Scatter plot of ${y.title} against ${x.title}, by group. The equations and the atypical rows are listed below.`,
    beneath(pen, theme) {
      paths.forEach((own, group) => pen.threads(own, theme.group(slots[group])));
      shapes.forEach((shape, group) => {
        if (!shape || withheld.length > 0 || paths.length > 0 || shapes.length > MOST_BANDS) return;
        const outline =
          shape.kind === 'ellipse'
            ? shape.outline
            : [...pathOf(shape, pen.view.x, 1), ...pathOf(shape, pen.view.x, -1).reverse()];
        pen.shade(outline, theme.group(slots[group]));
      });
    },
    above: (pen, theme) =>
      shapes.forEach((shape, group) => {
        if (!shape) return;
        // Good leverage rows lie along the line's continuation.
        if (shape.kind === 'line')
          pen.line(pathOf({ ...shape, over: shape.reach }, pen.view.x), theme.group(slots[group]), 1, [2, 4]);
        pen.line(outlineOf(shape, pen.view.x), theme.background, 3.5);
        pen.line(outlineOf(shape, pen.view.x), theme.group(slots[group]), 2);
      }),
  };
}

function withheldHint({ withheld = [] }: Scene): Child {
  return (
    withheld.length > 0 &&
    hint(`This page has no values of ${listed(withheld)}, so the plot shows more scatter than the fit has.`)
  );
}
