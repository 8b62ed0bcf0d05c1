// Columns of names: known groups, and those to compare with.
import { InputError } from '../../common/input-error';
import { counted, quote } from '../../common/words';
import { NO_GROUP, type KnownGroups } from '../../model/data/dataset';
import type { CategoryColumn } from '../../table/columns/table';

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

/** Each row's index in `groupNames`. A name that is not among them fixes nothing. */
export function knownGroupsOf({ names, ofRow }: CategoryColumn, groupNames: readonly string[]): KnownGroups {
  const groups = names.map((name) => groupNames.indexOf(name));
  return { count: groupNames.length, ofRow: Int8Array.from(ofRow, (index) => (index < 0 ? NO_GROUP : groups[index])) };
}
