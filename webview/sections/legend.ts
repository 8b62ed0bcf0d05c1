// Each group's name and size, and its line in words.
import type { Labelled } from '../../src/analysis/report/labelled';
import { isAmongOthers } from '../../src/analysis/text/verdict';
import { equations } from '../../src/analysis/text/wording';
import { printable, wholeNumber } from '../../src/common/words';
import { element, fill, table } from '../dom';
import { groupMark } from '../marks';

export function legendOf({ model, subject }: Labelled): HTMLElement {
  const response = subject.responses.at(0);
  const body = model.groups.map((group, index) => {
    const { description, trend, rows = 0, subjects = rows } = group;
    const mark = model.k > 1 ? groupMark(model, index) : groupMark(model, index, 'all');
    // An older report has no trend.
    const line = response === undefined ? description : (trend ?? equations(group, subject)[0]);
    return [fill(mark, { title: description }, []), wholeNumber(subjects), line];
  });
  const heading =
    response === undefined
      ? element('span', { class: 'unseen' }, 'Description')
      : element(
          'span',
          {},
          printable(response),
          isAmongOthers(subject, model) && ', all else equal',
          model.groups.some(({ trend }) => trend?.endsWith(')')) && ' (95% interval)',
        );
  const headings = [
    element('span', { class: 'unseen' }, 'Group'),
    subject.subjectColumn ? 'subjects' : 'rows',
    heading,
  ];
  return element('div', { id: 'legend' }, table('Groups', headings, body));
}
