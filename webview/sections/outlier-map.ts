// Residual distance against covariate distance, which sorts the four kinds of row into four corners.
import { hasLeverage } from '../../src/analysis/report/labelled';
import { meaningOf } from '../../src/analysis/text/wording';
import { wholeNumber } from '../../src/common/words';
import { LABELS, lacksDistances, LEVERAGE, OUTLYING } from '../../src/model/labels/labels';
import { element, hint, render } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { labelMark } from '../marks';
import type { PlotContent, RowPlot } from '../plots/row-plot';
import { firstRange } from '../plots/view';
import { Section } from './section';

/** The first view includes every row within this many standard deviations. */
const LEAST_REACH = 40;

export function outlierMapSection(plot: RowPlot): Section<Scene> {
  const key = element('div');
  const draw = (scene: Scene): void => {
    if (lacksDistances(scene.labelled.rows)) {
      send({ kind: 'send distances' });
      return;
    }
    const { model, subject } = scene.labelled;
    plot.show(contentOf(scene));
    const meanings = LABELS.slice(0, hasLeverage(scene.labelled) ? 4 : 2).flatMap((label) => [
      element('dt', {}, labelMark(label), ` (${wholeNumber(model.labelCounts?.[label] ?? 0)})`),
      element('dd', {}, meaningOf(label, subject)),
    ]);
    const advice =
      'Distances are in standard deviations. A dashed line marks the nearest flagged row; each group has its own limit.';
    render(key, element('dl', {}, ...meanings), hint(advice));
  };
  return new Section('map', 'Outlier map', draw, plot.element, plot.tools, key);
}

function contentOf({ labelled }: Scene): PlotContent {
  const { rows, table, subject } = labelled;
  const outlying = nearestFlagged(rows.residualDistance, rows.labels, OUTLYING);
  const leverage = nearestFlagged(rows.covariateDistance, rows.labels, LEVERAGE);
  const x = hasLeverage(labelled)
    ? { title: 'How unusual the covariates are', values: rows.covariateDistance, leastReach: LEAST_REACH }
    : { title: 'Line', values: table.lines };
  const title = `Distance from the ${subject.responses.length > 0 ? 'line' : 'centre'}`;
  const y = { title, values: rows.residualDistance, leastReach: LEAST_REACH };
  return {
    labelled,
    x,
    y,
    view: { x: firstRange(x), y: firstRange(y) },
    description:
      'Outlier map. Outliers are at the top left, good leverage rows at the bottom right, and bad leverage rows at the top right.',
    beneath: (pen, theme) => {
      const { x, y } = pen.view;
      if (outlying < y.max) pen.guide([x.min, outlying], [x.max, outlying], theme.text);
      if (leverage < x.max) pen.guide([leverage, y.min], [leverage, y.max], theme.text);
    },
  };
}

function nearestFlagged(distances: Float32Array, labels: Uint8Array, bit: number): number {
  let nearest = Infinity;
  for (let row = 0; row < labels.length; row++)
    if (labels[row] & bit && distances[row] < nearest) nearest = distances[row];
  return nearest;
}
