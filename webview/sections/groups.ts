// Each group's equation, with the uncertainty of its coefficients.
import { coefficientHeadings, coefficientRows } from '../../src/analysis/text/coefficients';
import {
  AS_GIVEN,
  describeAgreement,
  describeCentre,
  describeTails,
  describeWeight,
  equations,
} from '../../src/analysis/text/wording';
import { capitalised, wholeNumber } from '../../src/common/words';
import type { Comparison } from '../../src/fitting/fitted/fit-report';
import { groupName } from '../../src/fitting/fitted/names';
import { element, hint, render, table, type Child } from '../dom';
import type { Scene } from '../logic/scene';
import { groupMark } from '../marks';
import { checkbox } from '../toolkit';
import { Section } from './section';

export function groupsSection(): Section<Scene> {
  const body = element('div');
  let withErrors = true;
  const draw = (scene: Scene): void => {
    const { groups } = scene.labelled.model;
    const comparison = scene.fit?.analysis.report.models[scene.fit.shown].comparison;
    const toggle = (checked: boolean): void => {
      withErrors = checked;
      draw(scene);
    };
    render(
      body,
      groups.some(({ responses }) => responses.standardErrors) &&
        checkbox('Show standard errors, intervals and p-values', withErrors, toggle, 'errors'),
      ...groups.map((_, group) => groupCard(scene, group, withErrors)),
      groups.length > 1 && scene.labelled.subject.responses.length > 0 && hint(AS_GIVEN),
      ...(comparison ? agreement(scene, comparison) : []),
    );
  };
  return new Section('equations', 'Equations', draw, body);
}

function groupCard({ labelled: { model, subject } }: Scene, index: number, withErrors: boolean): HTMLElement {
  const group = model.groups[index];
  const name = capitalised(groupName(model, index));
  const lines = equations(group, subject).flatMap((equation, target) => {
    const rows = withErrors ? coefficientRows(group, target, subject, model) : [];
    return [
      element('p', { class: 'equation' }, equation),
      rows.length > 0 && table(`${name}: ${subject.responses[target]}`, coefficientHeadings(group), rows),
    ];
  });
  return element(
    'div',
    { class: 'card' },
    element('h3', {}, groupMark(model, index, name), element('small', {}, describeWeight(group))),
    group.description !== undefined && element('p', {}, group.description),
    describeTails(group) && hint(describeTails(group)),
    ...(lines.length > 0 ? lines : [element('p', { class: 'equation' }, describeCentre(group, subject))]),
  );
}

function agreement({ labelled: { model } }: Scene, comparison: Comparison): Child[] {
  const headings = [comparison.column, ...model.groups.map((_, group) => groupName(model, group))];
  const rows = comparison.counts.map((counts, index) => [comparison.categories[index], ...counts.map(wholeNumber)]);
  return [element('p', {}, describeAgreement(comparison)), table('Cross-table', headings, rows)];
}
