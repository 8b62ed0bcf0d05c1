// How a cell that was called correct is known again, wherever its row has moved.
import type { Labelled } from '../../analysis/report/labelled';
import type { Suspect } from '../../checking/witnesses/cell-score';
import { fingerprintOf } from '../../common/fingerprint';
import { rowName } from '../../fitting/columns/row-names';

/**
 * The key is a fingerprint of the column, the value, and the row's name or else its first other value.
 * So it survives a new fit and most edits to the row, and stores none of the data.
 */
export function confirmationKey(
  { table }: Pick<Labelled, 'table'>,
  { row, column, value }: Pick<Suspect, 'row' | 'column' | 'value'>,
): string {
  const others = table.columns
    .filter((_, index) => index !== column)
    .sort((left, right) => (left.position ?? 0) - (right.position ?? 0));
  const witness =
    rowName(table.names, row) ?? others.map(({ values }) => values[row]).find((other) => !Number.isNaN(other));
  return fingerprintOf(JSON.stringify([table.columns[column].name, value, witness]));
}
