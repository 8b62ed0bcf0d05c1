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
import { TRANSFORM_NAMES } from '../../src/analysis/text/roles';
import { indices } from '../../src/common/arrays';
import { formatNumber, formatValue } from '../../src/common/format';
import { shorten } from '../../src/common/words';
import { isTransformed, untransformed } from '../../src/model/data/transforms';
import { send } from '../host';
import { currentTheme, type Theme } from '../theme';
import { transformedTicks } from './ticks';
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

const LONGEST_TITLE = 34;

export function scaleOptions(axis: Omit<Axis, 'values'>, theme: Theme): ScaleOptions<'linear'> {
  const font = { family: theme.font };
  const { levels } = axis;
  const label = (tick: number): string =>
    axis.isDate ? formatValue(tick, axis) : formatNumber(untransformed(tick, axis), 12);
  return {
    afterBuildTicks: (scale) => {
      const ticks = levels ? indices(levels.length) : isTransformed(axis) && transformedTicks(scale, axis);
      if (ticks) scale.ticks = ticks.map((value) => ({ value }));
    },
    title: { display: true, text: titleLines(axis), color: theme.text, font },
    grid: { color: theme.grid },
    border: { color: theme.grid },
    ticks: {
      color: theme.text,
      font,
      includeBounds: false,
      maxTicksLimit: 8,
      maxRotation: 0,
      callback: (value) => levels?.[Number(value)] ?? label(Number(value)),
    },
  };
}

function titleLines({ title: whole, isAdjusted, transform = 'none' }: Omit<Axis, 'values'>): string[] {
  const title = shorten(whole, LONGEST_TITLE);
  const scale = transform !== 'none' && `${TRANSFORM_NAMES[transform]} scale`;
  const remarks = [isAdjusted && 'adjusted', scale].filter(Boolean).join(', ');
  if (remarks === '') return [title];
  return title.length + remarks.length < LONGEST_TITLE ? [`${title} (${remarks})`] : [title, `(${remarks})`];
}

export function savePng(chart: Pick<Chart, 'toBase64Image'>, name: string): void {
  send({ kind: 'save plot', name, base64: chart.toBase64Image('image/png').split(',')[1] });
}

/** Printing does not wait for a chart to notice its new size. With none, each fills its place again. */
export function resizeCharts(size?: { readonly width: number; readonly height: number }): void {
  for (const chart of Object.values(Chart.instances)) chart.resize(size?.width, size?.height);
}
