// What all the charts have in common.
import {
  Chart,
  LinearScale,
  LineElement,
  PointElement,
  ScatterController,
  Tooltip,
  type Plugin,
  type ScaleOptions,
} from 'chart.js';
import zoomPlugin from 'chartjs-plugin-zoom';
import { formatNumber, formatValue } from '../../src/common/format';
import { shorten } from '../../src/common/words';
import { send } from '../host';
import { currentTheme, type Theme } from '../theme';
import type { Axis } from './view';

/** A saved PNG needs an opaque background. */
const backdrop: Plugin = {
  id: 'backdrop',
  beforeDraw: ({ ctx, width, height }) => {
    ctx.save();
    ctx.fillStyle = currentTheme().background;
    ctx.fillRect(0, 0, width, height);
    ctx.restore();
  },
};

Chart.register(ScatterController, LinearScale, LineElement, PointElement, Tooltip, zoomPlugin, backdrop);
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

const LONGEST_TITLE = 60;

export function scaleOptions(axis: Pick<Axis, 'title' | 'isDate'>, theme: Theme): ScaleOptions<'linear'> {
  const font = { family: theme.font };
  return {
    title: { display: true, text: shorten(axis.title, LONGEST_TITLE), color: theme.text, font },
    grid: { color: theme.grid },
    border: { color: theme.grid },
    ticks: {
      color: theme.text,
      font,
      includeBounds: false,
      maxTicksLimit: 8,
      maxRotation: 0,
      callback: (value) => (axis.isDate ? formatValue(Number(value), axis) : formatNumber(Number(value), 12)),
    },
  };
}

export function savePng(chart: Pick<Chart, 'toBase64Image'>, name: string): void {
  send({ kind: 'save plot', name, base64: chart.toBase64Image('image/png').split(',')[1] });
}
