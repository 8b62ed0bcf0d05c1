// The criterion for each k and family. Choosing a cell puts that model on show.
import { piecesIn } from '../../src/analysis/text/verdict';
import { atypicalCount } from '../../src/analysis/text/wording';
import { formatFixed } from '../../src/common/format';
import { capitalised, counted, wholeNumber } from '../../src/common/words';
import { isSound, type FitReport } from '../../src/fitting/fitted/fit-report';
import { familyName } from '../../src/fitting/fitted/names';
import { familyOf, type FamilyName } from '../../src/model/families/list';
import { element, hint, nativeButton, onClick, table, type Child } from '../dom';
import { send } from '../host';
import type { FitScene } from '../logic/scene';

export function modelTable({ analysis: { report }, shown }: FitScene): Child[] {
  const { criterion, families } = report.options;
  const cell = (family: FamilyName, k: number): Child => {
    const index = report.models.findIndex((model) => model.family === family && model.k === k);
    return index >= 0 && modelCell(report, index, shown);
  };
  const name = criterion.toUpperCase();
  const headings = ['k', ...families.map((family) => capitalised(familyName({ family })))];
  const rows = [...new Set(report.models.map(({ k }) => k))].map((k) => [
    String(k),
    ...families.map((family) => cell(family, k)),
  ]);
  const pieces = piecesIn(report);
  return [
    hint(`${name} for k groups: higher is better${pieces ? `, but ${pieces.words}` : ''}.`),
    table(`${name} table`, headings, rows),
  ];
}

function modelCell({ models, best, options: { criterion } }: FitReport, index: number, shown: number): HTMLElement {
  const model = models[index];
  const score = model[criterion];
  if (!isSound(model) || score === null)
    return element(
      'div',
      { class: 'cell waiting', title: model.reason },
      model.status,
      element('span', { class: 'unseen' }, `. ${model.reason ?? ''}`),
    );
  const facts = [
    index !== best && `Δ ${formatFixed(score - (models[best][criterion] ?? 0), 1)}`,
    familyOf(model).labelsRows && `${wholeNumber(atypicalCount(model))} atypical`,
    (model.distinctGroups ?? model.k) < model.k && `${counted(model.distinctGroups ?? 0, 'group')} in pieces`,
    model.sharedCovariates && 'shared covariates',
    `log-lik. ${formatFixed(model.logLikelihood ?? NaN, 1)}`,
    `${model.parameterCount} params`,
    Object.values(model.structure).some((structure) => structure !== 'VVV') && Object.values(model.structure).join('/'),
    model.status === 'stopped' && 'stopped',
  ].filter(Boolean);
  const attributes = {
    class: 'cell',
    title: [facts.join(', '), model.reason].filter(Boolean).join('. '),
    'aria-pressed': String(index === shown),
    'data-key': `${model.family}-${model.k}`,
  };
  const cell = nativeButton(
    attributes,
    element('span', { class: 'unseen' }, `${familyName(model)}, k = ${model.k}: `),
    `${formatFixed(score, 1)} `,
    index === best && element('span', { class: 'badge' }, 'best'),
    element('span', { class: 'unseen' }, ` ${facts.join(' ')}`),
  );
  return onClick(cell, () => send({ kind: 'show model', index }));
}
