// Every model's criterion, and the model on show beside another.
import { describeStanding } from '../../src/analysis/text/wording';
import { indices, maxBy } from '../../src/common/arrays';
import { formatFixed } from '../../src/common/format';
import { capitalised, counted, wholeNumber } from '../../src/common/words';
import { isSound, type Model } from '../../src/fitting/fitted/fit-report';
import { familyName } from '../../src/fitting/fitted/names';
import { LABELS } from '../../src/model/labels/labels';
import { element, render, table, type Child } from '../dom';
import { changesBetween } from '../logic/changes';
import type { FitScene } from '../logic/scene';
import { labelMark } from '../marks';
import { CriterionChart } from '../plots/criterion-chart';
import { choicesOf, dropdown } from '../toolkit';
import { modelTable } from './model-table';
import { Section } from './section';

const fixed = (value: number | null): string => formatFixed(value ?? NaN, 1);
const nameOf = (model: Model): string => `${capitalised(familyName(model))}, k = ${model.k}`;

const FIGURES: readonly (readonly [() => Child, (model: Model) => string])[] = [
  [() => 'BIC', (model) => fixed(model.bic)],
  [() => 'ICL', (model) => fixed(model.icl)],
  [() => 'AIC', (model) => fixed(model.aic)],
  [() => 'Log-likelihood', (model) => fixed(model.logLikelihood)],
  [() => 'Parameters', (model) => String(model.parameterCount)],
  [() => 'Distinct groups', (model) => String(model.distinctGroups ?? model.k)],
  [
    () => 'Covariances',
    (model) => Object.values(model.structure).join(', ') + (model.sharedCovariates ? '; shared covariates' : ''),
  ],
  [() => 'Group shares', (model) => model.groups.map(({ weight }) => `${Math.round(100 * weight)}%`).join(', ')],
  ...LABELS.slice(1).map(
    (label) =>
      [(): Child => labelMark(label), (model: Model): string => wholeNumber(model.labelCounts?.[label] ?? 0)] as const,
  ),
  [() => 'Starts that reached it', ({ starts }) => `${starts.reachedBest} of ${starts.tried}`],
];

export function comparisonSection(): Section<FitScene> {
  const chart = new CriterionChart();
  const [all, support, pair] = [element('div', { id: 'table' }), element('p'), element('div')];
  let chosen: string | undefined;

  const drawPair = (fit: FitScene): void => {
    const { models, options } = fit.analysis.report;
    const others = indices(models.length).filter((index) => index !== fit.shown && isSound(models[index]));
    const likeShown = others.filter((index) => models[index].family === models[fit.shown].family);
    const runnerUp = maxBy(likeShown, (index) => models[index][options.criterion] ?? -Infinity) ?? others.at(0);
    const other = others.find((index) => nameOf(models[index]) === chosen) ?? runnerUp;
    if (other === undefined) {
      render(pair);
      return;
    }
    const choices = choicesOf(others.map((index) => nameOf(models[index])));
    const chooser = dropdown('Compare with', choices, nameOf(models[other]), (name) => {
      chosen = name;
      drawPair(fit);
    });
    render(pair, element('div', { class: 'controls' }, chooser), ...sideBySide(fit, other));
  };
  const draw = (fit: FitScene): void => {
    render(all, ...modelTable(fit));
    support.textContent = describeStanding(fit.analysis.report, fit.shown);
    chart.show(fit);
    drawPair(fit);
  };
  return new Section('comparison', 'Compare models', draw, all, support, chart.element, pair);
}

function sideBySide({ analysis, shown }: FitScene, other: number): Child[] {
  const models = [shown, other].map((index) => analysis.report.models[index]);
  const [one, another] = [shown, other].map((index) => analysis.labellings[index]);
  const changes =
    one && another && changesBetween({ rows: one, model: models[0] }, { rows: another, model: models[1] });
  return [
    changes &&
      element(
        'p',
        {},
        `Between these two, ${counted(changes.regrouped, 'row')} changed group and ${wholeNumber(changes.relabelled)} changed label.`,
      ),
    table(
      'Two models side by side',
      ['Figure', ...models.map((model) => nameOf(model).replace(' = ', '\u00a0=\u00a0'))],
      FIGURES.map(([title, figure]) => [title(), ...models.map(figure)]),
    ),
  ];
}
