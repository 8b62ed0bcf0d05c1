// Each subject's group, the least sure first.
import { positionsOfEach } from '../../src/common/arrays';
import { formatProbability } from '../../src/common/format';
import { wholeNumber } from '../../src/common/words';
import { rowName } from '../../src/fitting/columns/row-names';
import { lacksDistances } from '../../src/model/labels/labels';
import { element, hint, render, table, type Child } from '../dom';
import { send } from '../host';
import type { Scene } from '../logic/scene';
import { groupMark } from '../marks';
import { lineLink, pageOf, pager } from './paging';
import { Section } from './section';

export function subjectListSection(): Section<Scene> {
  const body = element('div');
  const draw = (scene: Scene, page: number = 0): void => {
    const { subject, model, rows } = scene.labelled;
    const { subjects, lines } = scene.labelled.table;
    if (lacksDistances(rows)) send({ kind: 'send distances' });
    const all = [...positionsOfEach(subjects?.ofRow ?? []).entries()]
      .filter(([, own]) => own.length > 0)
      .sort(([, [one]], [, [other]]) => rows.groupProbability[one] - rows.groupProbability[other] || 0);
    const cells = ([number, own]: (typeof all)[number]): Child[] => [
      rowName(subjects?.names, number) ?? '(blank)',
      groupMark(model, rows.groups[own[0]]),
      lacksDistances(rows) ? '' : formatProbability(rows.groupProbability[own[0]]),
      wholeNumber(own.length),
      wholeNumber(own.filter((row) => rows.labels[row] !== 0).length),
      lineLink(lines[own[0]]),
    ];
    const headings = [subject.subjectColumn?.name ?? '', 'Group', 'Sure', 'Rows', 'Atypical', 'From line'];
    render(
      body,
      table('Subjects', headings, pageOf(all, page).map(cells)),
      pager(all.length, page, (next) => draw(scene, next)),
      hint('"Sure" is the probability of the group, given all the rows of the subject. The least sure come first.'),
    );
  };
  return new Section('subjects', 'Subjects', draw, body);
}
