// The rows, with each group's line.
import { groupName } from '../../src/analysis/report/names';
import { termsOf } from '../../src/analysis/setup/frame';
import { describeSubject } from '../../src/analysis/text/wording';
import { LABELS } from '../../src/model/labels/labels';
import { element, hint, render } from '../dom';
import type { Scene } from '../logic/scene';
import { groupMark, labelMark } from '../marks';
import type { Pen, Point } from '../plots/pen';
import { projectClusters, projectRegression, type Line, type Projection } from '../plots/projection';
import type { PlotContent, RowPlot } from '../plots/row-plot';
import { checkbox, dropdown } from '../toolkit';
import { Section } from './section';

interface Choices {
  x?: string;
  y?: string;
  adjusted: boolean;
}

export function fitPlotSection(plot: RowPlot): Section<Scene> {
  const [controls, legend] = [element('div', { class: 'controls' }), element('div')];
  const choices: Choices = { adjusted: true };

  const draw = (scene: Scene): void => {
    const { labelled } = scene;
    const { covariates, responses } = labelled.subject;
    const hasResponse = responses.length > 0;
    const vertical = hasResponse ? responses : covariates;
    const x = Math.max(0, covariates.indexOf(choices.x ?? ''));
    const y = vertical.includes(choices.y ?? '')
      ? vertical.indexOf(choices.y ?? '')
      : hasResponse
        ? 0
        : vertical.length - 1;
    const choose = (change: Partial<Choices>): void => {
      Object.assign(choices, change);
      draw(scene);
    };
    const options = (names: readonly string[]): { value: string; text: string }[] =>
      names.map((name) => ({ value: name, text: name }));
    const hasOthers = hasResponse && covariates.length > 0 && covariates.length + termsOf(labelled.subject).length > 1;
    render(
      controls,
      vertical.length > 1 && dropdown('Vertical axis', options(vertical), vertical[y], (name) => choose({ y: name })),
      covariates.length > 1 &&
        dropdown('Horizontal axis', options(covariates), covariates[x], (name) => choose({ x: name })),
      hasOthers &&
        checkbox('Adjust for the other covariates', choices.adjusted, (adjusted) => choose({ adjusted }), 'adjusted'),
    );
    const isTrueToRows = !hasOthers || choices.adjusted;
    plot.show(
      contentOf(
        scene,
        hasResponse ? projectRegression(labelled, x, y, choices.adjusted) : projectClusters(labelled, x, y),
        isTrueToRows,
      ),
    );
    render(legend, legendOf(scene), hint(explanation(hasResponse, hasOthers, choices.adjusted)));
  };
  return new Section('lines', 'Groups and their lines', true, draw, controls, plot.element, legend);
}

function contentOf({ labelled, slots }: Scene, { x, y, shapes }: Projection, isTrueToRows: boolean): PlotContent {
  return {
    labelled,
    x,
    y,
    description: `Scatter plot of ${describeSubject(labelled.subject)}, by group. The equations and the atypical rows are listed below.`,
    slots,
    beneath: (pen, theme) =>
      shapes.forEach((shape, group) => {
        if (!shape || !isTrueToRows) return;
        const outline =
          shape.kind === 'ellipse' ? shape.outline : [...endsOf(shape, pen, 1), ...endsOf(shape, pen, -1).reverse()];
        pen.shade(outline, theme.group(slots[group]));
      }),
    above: (pen, theme) =>
      shapes.forEach((shape, group) => {
        if (!shape) return;
        const path = shape.kind === 'ellipse' ? [...shape.outline, shape.outline[0]] : endsOf(shape, pen, 0);
        // Good leverage rows lie along the line's continuation.
        if (shape.kind === 'line')
          pen.line(endsOf({ ...shape, over: shape.reach }, pen, 0), theme.group(slots[group]), 1, [2, 4]);
        pen.line(path, theme.background, 3.5);
        pen.line(path, theme.group(slots[group]), 2, isTrueToRows ? [] : [6, 6]);
      }),
  };
}

/** The ends of the line (0) or of an edge of its band (1 or -1), within the view. */
function endsOf({ over, at, halfWidth }: Line, { view }: Pen, edge: number): Point[] {
  const [from, to] = [Math.max(over.min, view.x.min), Math.min(over.max, view.x.max)];
  return from > to ? [] : [from, to].map((x) => [x, at(x) + edge * halfWidth]);
}

function legendOf({ labelled: { model }, slots }: Scene): HTMLElement {
  const groups = model.groups.map((_, group) => groupMark(groupName(model, group), slots[group]));
  const labels = LABELS.slice(1)
    .filter((label) => model.labelCounts?.[label])
    .map((label) => labelMark(label));
  return element('div', { class: 'legend' }, ...groups, ...labels);
}

function explanation(hasResponse: boolean, hasOthers: boolean, adjusted: boolean): string {
  const click = 'Click a point to go to its line in the file.';
  if (!hasResponse) return `An ellipse holds 95% of its group's typical rows. ${click}`;
  if (hasOthers && !adjusted)
    return `These are the raw values. The lines hold the other covariates at each group's mean, so the points need not follow them. ${click}`;
  const partial = hasOthers
    ? "Each point is shown as if its other covariates were at its group's mean (a partial residual). "
    : '';
  return `${partial}A band holds 95% of its group's typical rows. ${click}`;
}
