// How two models differ in what they say about the rows.
import { sum } from '../../src/common/arrays';
import { counted, wholeNumber } from '../../src/common/words';
import { LABELS, type Labelling } from '../../src/model/labels/labels';
import { crossTable, misclassified } from '../../src/model/maths/agreement';

/** Groups are first paired off between the two models so that as few rows as possible change. */
export function describeChanges(one: Labelling, groups: number, other: Labelling, otherGroups: number): string {
  const regrouped = misclassified(crossTable(one.groups, groups, other.groups, otherGroups));
  const labelCounts = crossTable(one.labels, LABELS.length, other.labels, LABELS.length);
  const relabelled = one.labels.length - sum(labelCounts.map((row, label) => row[label]));
  return `Between these two, ${counted(regrouped, 'row')} ${regrouped === 1 ? 'changes' : 'change'} group and ${wholeNumber(relabelled)} ${relabelled === 1 ? 'changes' : 'change'} label.`;
}
