// Whether a finding's value was called correct.
import type { Labelled } from '../../analysis/report/labelled';
import { keyOf, type Finding } from '../../checking/findings';
import { maxBy } from '../../common/arrays';
import { rowOfLine } from '../../table/columns/rows';

export function isConfirmed(
  finding: Finding,
  { table }: Pick<Labelled, 'table'>,
  confirmed: ReadonlySet<string>,
): boolean {
  const [cell, row] = [finding.cells.at(0), rowOfLine(table, finding.line)];
  if (confirmed.has(finding.key)) return true;
  if (!cell || finding.value === undefined || finding.name !== undefined || row < 0) return false;
  // Version 0.2 checked only the columns that were picked, and knew a row with no name by the first other of those.
  const others = table.columns.filter(
    ({ position, values }) => position !== cell.position && !Number.isNaN(values[row]),
  );
  return confirmed.has(keyOf(cell.column, finding.value, maxBy(others, ({ position = 0 }) => -position)?.values[row]));
}
