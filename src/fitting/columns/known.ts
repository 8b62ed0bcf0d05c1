// What the user knows of the rows already: their groups, their labels, or groups to compare with.
import { positionsOfEach } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import { NO_GROUP, NO_LABEL, type KnownGroups } from '../../model/data/dataset';
import { LABELS, LEVERAGE } from '../../model/labels/labels';
import type { CategoryColumn } from '../../table/columns/table';
import { rowName } from './row-names';
import type { Subjects } from './subjects';

/** The column with only the names that its rows use, in alphabetical order. */
export function tidyCategories(column: CategoryColumn | undefined, limit: number): CategoryColumn | undefined {
  if (!column) return undefined;
  const { name, names, ofRow } = column;
  const used = [...new Set(ofRow)]
    .filter((index) => index >= 0)
    .map((index) => names[index])
    .sort();
  if (used.length === 0)
    throw new InputError(`Column ${quote(name)} is empty in every row, so it names no groups. Choose another column.`);
  if (used.length > limit) {
    throw new InputError(
      `Column ${quote(name)} has ${counted(used.length, 'different value')}, and the limit for groups is ${limit}. Choose a column of group names.`,
    );
  }
  const renumbered = names.map((each) => used.indexOf(each));
  return { ...column, names: used, ofRow: ofRow.map((index) => (index < 0 ? index : renumbered[index])) };
}

/** Each row's index in `groupNames`. A name that is not among them fixes nothing. One row fixes its whole subject. */
export function knownGroupsOf(
  { name, names, ofRow }: CategoryColumn,
  groupNames: readonly string[],
  subjects?: Subjects,
): KnownGroups {
  const groups = names.map((each) => groupNames.indexOf(each));
  const known = Int8Array.from(ofRow, (index) => (index < 0 ? NO_GROUP : groups[index]));
  positionsOfEach(subjects?.ofRow ?? []).forEach((rows, subject) => {
    const [group = NO_GROUP, ...others] = new Set(rows.map((row) => known[row]).filter((own) => own !== NO_GROUP));
    if (others.length > 0)
      throw new InputError(
        `The rows of ${rowName(subjects?.names, subject) ?? ''} have two different groups in ${quote(name)}, and a subject is in one. Correct them, or leave out --subject.`,
      );
    for (const row of rows) known[row] = group;
  });
  return { count: groupNames.length, ofRow: known };
}

/** What an export writes for a row that it did not label. */
const SKIPPED = 'skipped';

/** Per row, its index in LABELS or NO_LABEL. `lines` has each row's line. */
export function knownLabelsOf(
  { name, names, ofRow }: CategoryColumn,
  lines: Int32Array,
  hasLeverage: boolean,
): Int8Array {
  const texts = names.map((each) =>
    each
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, ' '),
  );
  const labels = texts.map((text) => LABELS.findIndex((label) => label === text));
  return Int8Array.from(ofRow, (index, row) => {
    if (index < 0 || texts[index] === SKIPPED) return NO_LABEL;
    if (labels[index] >= 0 && (hasLeverage || !(labels[index] & LEVERAGE))) return labels[index];
    const found = `On line ${lines[row]}, ${quote(name)} is ${quote(names[index])}`;
    throw new InputError(
      labels[index] < 0
        ? `${found}, which is no label. The labels are ${listed([...LABELS])}. Write one of them, or empty the cell.`
        : `${found}, but a model with fixed covariates or no response has no leverage. Write typical or outlier, or empty the cell.`,
    );
  });
}
