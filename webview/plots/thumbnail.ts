// A model as a small picture: its rows by group, and their lines.
import type { Labelled } from '../../src/analysis/report/labelled';
import { element } from '../dom';
import { slotsOf } from '../logic/scene';
import { currentTheme } from '../theme';
import type { Point } from './pen';
import { outlineOf } from './projection';
import type { Stage } from './stage';
import type { Range } from './view';

/** In the canvas's own pixels, which are about half of the page's. */
const SIZE = { width: 176, height: 104, dot: 3, line: 2.5 };
const MOST_DOTS = 500;

export function thumbnail(stage: Stage, labelled: Labelled): HTMLCanvasElement {
  const { x, y, shapes } = stage.projectionOf(labelled);
  const { groups } = labelled.rows;
  const canvas = element('canvas', { width: String(SIZE.width), height: String(SIZE.height), 'aria-hidden': 'true' });
  const [context, theme] = [canvas.getContext('2d'), currentTheme()];
  if (!context) return canvas;
  const colours = slotsOf(labelled.model).map(theme.group);
  const shareOf = ({ min, max }: Range, value: number): number => (value - min) / (max - min);
  const pixel = ([across, up]: Point): Point => [
    SIZE.width * shareOf(stage.view.x, across),
    SIZE.height * (1 - shareOf(stage.view.y, up)),
  ];
  context.globalAlpha = 0.6;
  for (let row = 0; row < groups.length; row += Math.ceil(groups.length / MOST_DOTS)) {
    const [left, top] = pixel([x.values[row], y.values[row]]);
    context.fillStyle = colours[groups[row]];
    context.fillRect(left - SIZE.dot / 2, top - SIZE.dot / 2, SIZE.dot, SIZE.dot);
  }
  Object.assign(context, { globalAlpha: 1, lineWidth: SIZE.line });
  shapes.forEach((shape, group) => {
    context.beginPath();
    for (const point of shape ? outlineOf(shape, stage.view.x) : []) context.lineTo(...pixel(point));
    context.strokeStyle = colours[group];
    context.stroke();
  });
  return canvas;
}
