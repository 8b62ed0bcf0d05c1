// A scatter plot of rows: it zooms and pans, thins itself, and is linked to the editor both ways.
import { Chart, type ChartDataset, type Plugin, type PointStyle } from 'chart.js';
import { color } from 'chart.js/helpers';
import type { Labelled } from '../../src/analysis/report/labelled';
import { groupBy, spread } from '../../src/common/arrays';
import { formatValue } from '../../src/common/format';
import { counted } from '../../src/common/words';
import { rowName } from '../../src/fitting/columns/row-names';
import { groupName } from '../../src/fitting/fitted/names';
import { untransformed } from '../../src/model/data/transforms';
import { LABELS, type Label } from '../../src/model/labels/labels';
import { element, hint, render } from '../dom';
import { HAS_EDITOR, send } from '../host';
import { slotsOf } from '../logic/scene';
import { currentTheme, type Theme } from '../theme';
import { button } from '../toolkit';
import { savePng, scaleOptions } from './charts';
import { Pen, type Point } from './pen';
import { atEdge, beyond, contains, thin, wholeRange, type Axis, type Range, type Thinned, type View } from './view';

export interface PlotContent {
  readonly labelled: Labelled;
  readonly x: Axis;
  readonly y: Axis;
  readonly description: string;
  /** The first view. Rows beyond it stand at its edge. */
  readonly view: View;
  readonly ringed?: number;
  readonly beneath?: (pen: Pen, theme: Theme) => void;
  readonly above?: (pen: Pen, theme: Theme) => void;
}

interface RowPoint {
  readonly x: number;
  readonly y: number;
  readonly row: number;
}

/** The same shapes as the inline labels' symbols. */
const MARKERS: Record<Label, { style: PointStyle; radius: number }> = {
  typical: { style: 'circle', radius: 2.5 },
  outlier: { style: 'triangle', radius: 6 },
  'good leverage': { style: 'rectRot', radius: 6 },
  'bad leverage': { style: 'crossRot', radius: 7 },
};
const TYPICAL_OPACITY = 0.55;
const CROWDED_POINTS = 1000;
const MOST_AT_EDGE = 100;
const MOST_CAPTIONS = 6;
const ZOOM_STEP = 1.3;
const PAN_PIXELS = 40;
const PAN_KEYS: Partial<Record<string, { x?: number; y?: number }>> = {
  ArrowLeft: { x: PAN_PIXELS },
  ArrowRight: { x: -PAN_PIXELS },
  ArrowUp: { y: PAN_PIXELS },
  ArrowDown: { y: -PAN_PIXELS },
};

export class RowPlot {
  readonly element: HTMLElement;
  readonly tools: HTMLElement;
  private readonly canvas = element('canvas', { role: 'img', tabindex: '0' });
  private readonly caption = hint();
  private chart: Chart<'scatter', RowPoint[]> | undefined;
  private content: PlotContent | undefined;
  /** Set once the user has moved the view, which then outlasts a change of model. */
  private chosenView: View | undefined;
  private cursor: number | undefined;
  private atEdge: readonly number[] = [];
  private holdsPaint = false;

  /** `onChoose` gets the line of a point that was clicked. */
  constructor(
    name: string,
    private readonly onChoose?: (line: number) => void,
  ) {
    const tool = (text: string, label: string, action: () => void): HTMLElement =>
      button(text, action, { appearance: 'icon', label });
    this.tools = element(
      'div',
      { class: 'tools' },
      tool('+', 'Zoom in (or Ctrl+scroll; drag to pan)', () => this.zoom(ZOOM_STEP)),
      tool('−', 'Zoom out', () => this.zoom(1 / ZOOM_STEP)),
      tool('Show all', 'Show all', () =>
        this.look(this.content && { x: wholeRange(this.content.x), y: wholeRange(this.content.y) }),
      ),
      HAS_EDITOR && tool('PNG', 'Save as PNG', () => this.chart && savePng(this.chart, name)),
    );
    this.element = element('div', {}, element('div', { class: `plot ${name}` }, this.canvas), this.caption);
    this.canvas.addEventListener('keydown', (event) => this.onKey(event));
  }

  show(content: PlotContent): void {
    const before = this.content;
    const sameAxes =
      before?.labelled.table === content.labelled.table &&
      before.y.isAdjusted === content.y.isAdjusted &&
      before.x.title === content.x.title &&
      before.y.title === content.y.title;
    this.content = content;
    this.canvas.setAttribute('aria-label', `${content.description} Arrow keys pan, and plus and minus zoom.`);
    this.look(sameAxes ? this.chosenView : undefined);
  }

  highlight(row: number | undefined): void {
    if (row === this.cursor) return;
    this.cursor = row;
    this.chart?.draw();
  }

  private look(chosenView: View | undefined): void {
    const { content } = this;
    if (!content) return;
    this.chosenView = chosenView;
    const view = chosenView ?? content.view;
    const thinned = thin(content.x.values, content.y.values, content.labelled, view);
    const theme = currentTheme();
    const chart = (this.chart ??= this.createChart());
    this.atEdge = chosenView ? [] : spread(thinned.outOfView, MOST_AT_EDGE);
    const drawn = [...thinned.rows, ...this.atEdge];
    chart.data.datasets = datasetsOf(content.labelled, drawn, (row) => this.placeOf(content, row), theme);
    chart.options.scales = {
      x: { ...scaleOptions(content.x, theme), ...view.x },
      y: { ...scaleOptions(content.y, theme), ...view.y },
    };
    // Laying out a crowded plot takes a frame, and painting it another. A page may be printed at any moment.
    this.holdsPaint = HAS_EDITOR && thinned.rows.length >= CROWDED_POINTS;
    chart.update('none');
    if (this.holdsPaint) requestAnimationFrame(() => chart.render());
    this.holdsPaint = false;
    const reset = chosenView && button('Reset the view', () => this.look(undefined), { appearance: 'icon' });
    render(this.caption, captionOf(thinned, this.atEdge.length), reset);
  }

  private placeOf({ x, y, view }: PlotContent, row: number): Point {
    return this.chosenView
      ? [x.values[row], y.values[row]]
      : [atEdge(view.x, x.values[row]), atEdge(view.y, y.values[row])];
  }

  private createChart(): Chart<'scatter', RowPoint[]> {
    const rowOf = ({ datasetIndex, index }: { datasetIndex: number; index: number }): number =>
      this.chart?.data.datasets[datasetIndex].data[index].row ?? 0;
    const settle = (): void => this.settle();
    const overlays: Plugin<'scatter'> = {
      id: 'overlays',
      beforeRender: () => !this.holdsPaint,
      beforeDatasetsDraw: (chart) => this.content?.beneath?.(new Pen(chart), currentTheme()),
      afterDatasetsDraw: (chart) => this.drawAbove(new Pen(chart)),
    };
    return new Chart<'scatter', RowPoint[]>(this.canvas, {
      type: 'scatter',
      data: { datasets: [] },
      plugins: [overlays],
      options: {
        onClick: (_event, [hit]) => {
          if (!hit || !this.content) return;
          const line = this.content.labelled.table.lines[rowOf(hit)];
          this.onChoose?.(line);
          send({ kind: 'reveal', line });
        },
        onHover: (_event, hits) => this.canvas.classList.toggle('pointing', HAS_EDITOR && hits.length > 0),
        scales: { x: {}, y: {} },
        interaction: { mode: 'nearest', intersect: true },
        plugins: {
          tooltip: { displayColors: false, callbacks: { label: ({ raw }) => this.describe((raw as RowPoint).row) } },
          zoom: {
            pan: { enabled: true, onPanComplete: settle },
            zoom: { wheel: { enabled: true, modifierKey: 'ctrl' }, onZoomComplete: settle },
          },
        },
      },
    });
  }

  private drawAbove(pen: Pen): void {
    const { content, cursor } = this;
    const theme = currentTheme();
    if (!content) return;
    content.above?.(pen, theme);
    for (const row of new Set([cursor, content.ringed]))
      if (row !== undefined) pen.ring(this.placeOf(content, row), theme.text);
    const remoteness = (row: number): number =>
      Math.max(...(['x', 'y'] as const).map((axis) => beyond(content.view[axis], content[axis].values[row])));
    const farthest = this.atEdge.toSorted((one, other) => remoteness(other) - remoteness(one)).slice(0, MOST_CAPTIONS);
    pen.captions(
      farthest.map((row) => ({ point: this.placeOf(content, row), text: remoteValues(content, row) })),
      this.atEdge.map((row) => this.placeOf(content, row)),
      theme,
    );
  }

  private describe(row: number): string {
    if (!this.content) return '';
    const { table, rows, model } = this.content.labelled;
    const name = rowName(table.names, row);
    return `Line ${table.lines[row]}${name ? ` (${name})` : ''}: ${LABELS[rows.labels[row]]}, ${groupName(model, rows.groups[row])}`;
  }

  private onKey(event: KeyboardEvent): void {
    const pan = PAN_KEYS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(pan || '+=-'.includes(event.key))) return;
    event.preventDefault();
    if (pan) this.chart?.pan(pan);
    else this.chart?.zoom(event.key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP);
    this.settle();
  }

  private zoom(factor: number): void {
    this.chart?.zoom(factor);
    this.settle();
  }

  /** Takes over the view that a zoom or a pan has left, and draws the rows that are now in it. */
  private settle(): void {
    if (this.chart) this.look(new Pen(this.chart).view);
  }
}

/** The values that put a row beyond the first view, each with an arrow to where it is. */
function remoteValues({ x, y, view }: PlotContent, row: number): string {
  const text = (axis: Axis, range: Range, arrows: string): string[] => {
    const value = axis.values[row];
    return contains(range, value)
      ? []
      : [`${arrows[Number(value > range.max)]} ${formatValue(untransformed(value, axis), axis, 3)}`];
  };
  return [...text(x, view.x, '←→'), ...text(y, view.y, '↓↑')].join(' ');
}

/** A dataset per label and group, which spares Chart.js from resolving options for each point. */
function datasetsOf(
  labelled: Labelled,
  rows: readonly number[],
  placeOf: (row: number) => Point,
  theme: Theme,
): ChartDataset<'scatter', RowPoint[]>[] {
  const { groups, labels } = labelled.rows;
  const scale = rows.length >= CROWDED_POINTS ? 0.6 : 1;
  const alike = groupBy(rows, (row) => groups[row] * LABELS.length + labels[row]);
  const pointOf = (row: number): RowPoint => {
    const [x, y] = placeOf(row);
    return { x, y, row };
  };
  // Chart.js draws the first dataset on top.
  return LABELS.toReversed().flatMap((label) =>
    slotsOf(labelled.model).map((slot, group) => {
      const colour = theme.group(slot);
      const isCross = label === 'bad leverage';
      return {
        data: alike.get(group * LABELS.length + LABELS.indexOf(label))?.map(pointOf) ?? [],
        pointStyle: MARKERS[label].style,
        pointRadius: scale * MARKERS[label].radius,
        pointHoverRadius: MARKERS[label].radius + 2,
        pointHitRadius: 3,
        backgroundColor: label === 'typical' ? color(colour).alpha(TYPICAL_OPACITY).rgbString() : colour,
        borderColor: isCross ? colour : theme.text,
        borderWidth: isCross ? 3 * scale : label === 'typical' || scale < 1 ? 0 : 1,
        hoverBorderWidth: isCross ? 3 : 1,
      };
    }),
  );
}

function captionOf({ rows, counts }: Thinned, atEdge: number): string {
  const outOfView = counts.outOfView - atEdge;
  const thinning = rows.length < counts.inView ? `Thinned to ${counted(rows.length, 'row')}. ` : '';
  return `${thinning}${outOfView > 0 ? `${counted(outOfView, 'row')} out of view. ` : ''}`;
}
