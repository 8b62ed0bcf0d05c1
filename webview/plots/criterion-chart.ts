// The criterion against k, a line per family.
import { Chart, type ChartDataset, type PointStyle } from 'chart.js';
import { formatFixed } from '../../src/common/format';
import { capitalised } from '../../src/common/words';
import { isSound } from '../../src/fitting/fitted/fit-report';
import { familyName, modelName } from '../../src/fitting/fitted/names';
import { familyOf, type FamilyName } from '../../src/model/families/list';
import { element, hint } from '../dom';
import { send } from '../host';
import type { FitScene } from '../logic/scene';
import { currentTheme } from '../theme';
import { button } from '../toolkit';
import { savePng, scaleOptions } from './charts';

interface ModelPoint {
  readonly x: number;
  readonly y: number;
  readonly index: number;
  readonly name: string;
}

export class CriterionChart {
  readonly element: HTMLElement;
  private readonly canvas = element('canvas', { role: 'img' });
  private readonly legend = hint();
  private chart: Chart<'scatter', ModelPoint[]> | undefined;

  constructor() {
    const save = button('PNG', () => this.chart && savePng(this.chart, 'criterion'), {
      appearance: 'icon',
      label: 'Save as PNG',
    });
    const tools = element('div', { class: 'tools' }, this.legend, save);
    this.element = element('div', {}, element('div', { class: 'plot criterion' }, this.canvas), tools);
  }

  show(fit: FitScene): void {
    const { criterion, families } = fit.analysis.report.options;
    const name = criterion.toUpperCase();
    const theme = currentTheme();
    const chart = (this.chart ??= this.createChart());
    const x = scaleOptions({ title: 'Number of groups, k' }, theme);
    chart.data.datasets = families.map((family) => lineOf(fit, family));
    const keys = families.map((family) => `${markerOf(family).symbol} ${familyName({ family })}`);
    this.legend.textContent = `${keys.join(', ')}. The large point is on show.`;
    chart.options.scales = {
      x: { ...x, offset: true, ticks: { ...x.ticks, includeBounds: true, precision: 0 } },
      y: { ...scaleOptions({ title: `${name} (higher is better)` }, theme), grace: '8%' },
    };
    chart.update('none');
    const description = `${name} against the number of groups. The table of models has the same figures.`;
    this.canvas.setAttribute('aria-label', description);
  }

  private createChart(): Chart<'scatter', ModelPoint[]> {
    const chart: Chart<'scatter', ModelPoint[]> = new Chart<'scatter', ModelPoint[]>(this.canvas, {
      type: 'scatter',
      data: { datasets: [] },
      options: {
        onClick: (_event, [hit]) => {
          if (hit) send({ kind: 'show model', index: chart.data.datasets[hit.datasetIndex].data[hit.index].index });
        },
        plugins: {
          tooltip: {
            displayColors: false,
            callbacks: { label: ({ raw }) => `${(raw as ModelPoint).name}: ${formatFixed((raw as ModelPoint).y, 1)}` },
          },
        },
      },
    });
    return chart;
  }
}

function markerOf(family: FamilyName): { symbol: string; style: PointStyle } {
  const { labelsRows, hasCore } = familyOf({ family });
  if (!labelsRows) return { symbol: '□', style: 'rect' };
  return hasCore ? { symbol: '●', style: 'circle' } : { symbol: '▲', style: 'triangle' };
}

function lineOf({ analysis: { report }, shown }: FitScene, family: FamilyName): ChartDataset<'scatter', ModelPoint[]> {
  const theme = currentTheme();
  const isPlain = !familyOf({ family }).labelsRows;
  const data = report.models.flatMap((model, index) =>
    model.family === family && isSound(model)
      ? [{ x: model.k, y: model[report.options.criterion] ?? NaN, index, name: capitalised(modelName(model)) }]
      : [],
  );
  return {
    data,
    showLine: true,
    borderColor: theme.text,
    borderWidth: 1.5,
    borderDash: isPlain ? [5, 4] : [],
    backgroundColor: isPlain ? theme.background : theme.text,
    pointStyle: markerOf(family).style,
    pointRadius: data.map(({ index }) => (index === shown ? 7 : 4)),
    pointHoverRadius: 7,
    pointHitRadius: 6,
  };
}
