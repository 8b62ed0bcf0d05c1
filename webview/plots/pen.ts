// Draws on a chart, in the chart's own coordinates.
import type { Chart } from 'chart.js';
import type { Theme } from '../theme';
import type { View } from './view';

export type Point = readonly [x: number, y: number];

/** In pixels. */
const CAPTION = { size: 11, gap: 12 };

export class Pen {
  constructor(private readonly chart: Pick<Chart, 'ctx' | 'scales' | 'chartArea'>) {}

  get view(): View {
    const { x, y } = this.chart.scales;
    return { x: { min: x.min, max: x.max }, y: { min: y.min, max: y.max } };
  }

  line(points: readonly Point[], colour: string, width: number, dashes: number[] = []): void {
    this.draw((context) => {
      this.trace(points);
      Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: 'round' });
      context.setLineDash(dashes);
      context.stroke();
    });
  }

  /** A thin dashed line to read the points against. */
  guide(from: Point, to: Point, colour: string): void {
    this.line([from, to], colour, 1, [4, 4]);
  }

  /** Many faint lines. */
  threads(paths: readonly (readonly Point[])[], colour: string): void {
    this.draw((context) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: 1, globalAlpha: 0.35 });
      for (const points of paths) {
        this.trace(points);
        context.stroke();
      }
    });
  }

  shade(points: readonly Point[], colour: string): void {
    this.draw((context) => {
      this.trace(points);
      Object.assign(context, { fillStyle: colour, globalAlpha: 0.14 });
      context.fill();
    });
  }

  ring(point: Point, colour: string): void {
    this.draw((context) => {
      context.beginPath();
      context.arc(...this.pixel(point), 10, 0, 2 * Math.PI);
      Object.assign(context, { strokeStyle: colour, lineWidth: 2.5 });
      context.stroke();
    });
  }

  /** Each beside its point, on the side that has more room. One that would cover an earlier one, or one of the `marks`, is left out. */
  captions(
    captions: readonly { point: Point; text: string }[],
    marks: readonly Point[],
    { text: colour, background, font }: Theme,
  ): void {
    this.draw((context) => {
      Object.assign(context, { font: `${CAPTION.size}px ${font}`, textAlign: 'left', textBaseline: 'middle' });
      Object.assign(context, { fillStyle: colour, strokeStyle: background, lineWidth: 3 });
      const { left, width } = this.chart.chartArea;
      const written: { from: number; to: number; y: number }[] = [];
      const pixels = marks.map((mark) => this.pixel(mark));
      for (const { point, text } of captions) {
        const [[x, y], length] = [this.pixel(point), context.measureText(text).width];
        const from = x < left + width / 2 ? x + CAPTION.gap : x - CAPTION.gap - length;
        const [start, end] = [from - CAPTION.gap, from + length + CAPTION.gap];
        if (written.some((other) => start < other.to && end > other.from && Math.abs(y - other.y) < CAPTION.size + 2))
          continue;
        if (pixels.some(([u, v]) => u > from && u < from + length && Math.abs(v - y) < CAPTION.size)) continue;
        for (const paint of ['strokeText', 'fillText'] as const) context[paint](text, from, y);
        written.push({ from, to: from + length, y });
      }
    });
  }

  private draw(paint: (context: CanvasRenderingContext2D) => void): void {
    const { ctx: context, chartArea } = this.chart;
    context.save();
    context.beginPath();
    context.rect(chartArea.left, chartArea.top, chartArea.width, chartArea.height);
    context.clip();
    paint(context);
    context.restore();
  }

  private trace(points: readonly Point[]): void {
    this.chart.ctx.beginPath();
    for (const point of points) this.chart.ctx.lineTo(...this.pixel(point));
  }

  /** A scale's own conversion clamps to 16 bits, which would bend a line that leaves the plot. */
  private pixel([x, y]: Point): [number, number] {
    const { left, bottom, width, height } = this.chart.chartArea;
    const { view } = this;
    return [
      left + (width * (x - view.x.min)) / (view.x.max - view.x.min),
      bottom - (height * (y - view.y.min)) / (view.y.max - view.y.min),
    ];
  }
}
