// Draws on a chart, in the chart's own coordinates.
import type { Chart } from 'chart.js';
import type { View } from './view';

export type Point = readonly [x: number, y: number];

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
