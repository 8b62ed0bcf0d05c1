// A block has one inflation, so an error of 1e37 leaves none for the ordinary outliers beside it, and
// one in a covariate can make a flat line the likeliest. A few such rows therefore stay out of the fit.
// Many may be a group, so the fit is repeated without them, and they stay out if they turn out to have changed it.
import { positionsWhere } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import type { Labelling, RowResults } from '../../model/labels/labels';

/** The mean change in the typical rows' distance from their line, in standard deviations, that counts as a move. */
const NOTICEABLE_MOVE = 0.03;

/** The rows beyond a wide gap, if they are too few to be a group and leave enough for one. */
export function loneErrors({ rows, grossRows }: Dataset, fewestInGroup: number): readonly number[] {
  return grossRows.length < fewestInGroup && rows - grossRows.length >= fewestInGroup ? grossRows : [];
}

/** The rows beyond a wide gap, except those that form a group of their own. */
export function grossErrors({ grossRows }: Dataset, fitted: Labelling | undefined): number[] {
  if (!fitted || grossRows.length === 0) return [...grossRows];
  const balance = new Map<number, number>();
  for (const group of fitted.groups) balance.set(group, (balance.get(group) ?? 0) - 1);
  for (const row of grossRows) balance.set(fitted.groups[row], (balance.get(fitted.groups[row]) ?? 0) + 2);
  return grossRows.filter((row) => fitted.labels[row] !== 0 || (balance.get(fitted.groups[row]) ?? 0) <= 0);
}

/** Whether the fit to every row differs from the fit without the gross ones, in its labels or its lines. */
export function isDisturbed(withErrors: RowResults, without: RowResults): boolean {
  const { labels, residualDistance } = without;
  if (labels.some((label, row) => withErrors.labels[row] !== label)) return true;
  const typical = positionsWhere(labels.length, (row) => labels[row] === 0);
  const moved = typical.reduce(
    (total, row) => total + Math.abs(withErrors.residualDistance[row] - residualDistance[row]),
    0,
  );
  return moved > NOTICEABLE_MOVE * typical.length;
}
