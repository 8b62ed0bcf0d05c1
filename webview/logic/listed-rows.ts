// Which rows the list of atypical rows holds, and in what order.
import { positionsWhere } from '../../src/common/arrays';
import { LABELS, type Labelling } from '../../src/model/labels/labels';

/** In place of a label or a group: all of them. */
export const ANY = '';

/** In place of a label: the rows whose label changed with the choice of k. */
export const CHANGED = 'changed';

export interface RowFilter {
  label: string;
  group: string;
  descending: boolean;
}

/** Sorted by `values`, in which NaN counts as 0. */
export function listedRows(
  { labels, groups }: Labelling,
  { label, group, descending }: RowFilter,
  values: ArrayLike<number>,
  before: Uint8Array = labels,
): number[] {
  const matches = (row: number): boolean =>
    (label === CHANGED
      ? labels[row] !== before[row]
      : labels[row] !== 0 && (label === ANY || LABELS[labels[row]] === label)) &&
    (group === ANY || groups[row] === Number(group));
  return positionsWhere(labels.length, matches).sort(
    (one, other) => (descending ? -1 : 1) * ((values[one] || 0) - (values[other] || 0)),
  );
}
