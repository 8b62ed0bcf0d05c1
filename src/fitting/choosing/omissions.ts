// Measurements that a mixture can make nothing of. The witnesses that need no model check them.
import { countWhere, valuesWhere } from '../../common/arrays';
import { atPosition } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import type { ColumnRole } from './roles';

interface Judged {
  readonly position: number;
  readonly role: ColumnRole;
  readonly numbers: number;
}

/** A running total has this many steps one way for each the other way. Groups would only cut it into stretches of time. */
const RISES_PER_FALL = 30;

/** Below this share of the fullest measurement's rows, a column slows every run and tells it little. */
const SELDOM = 0.25;

export function withReasonsToOmit<Column extends Judged>(
  table: Table,
  columns: readonly Column[],
): (Column & { reasonToOmit?: string })[] {
  const runs = ({ position }: Judged): boolean => goesOneWay(atPosition(table.columns, position)?.values);
  const isInOrderOfTime = columns.some((column) => column.role === 'date' && runs(column));
  const isMeasured = ({ role }: Judged): boolean => role === 'measurement' || role === 'spiked';
  const fullest = Math.max(...columns.filter(isMeasured).map(({ numbers }) => numbers));
  return columns.map((column) => {
    if (!isMeasured(column)) return column;
    if (column.numbers < SELDOM * fullest) return { ...column, reasonToOmit: 'seldom filled' };
    return isInOrderOfTime && runs(column) ? { ...column, reasonToOmit: 'runs one way with time' } : column;
  });
}

function goesOneWay(cells: Float64Array = new Float64Array()): boolean {
  const values = valuesWhere(cells, (value) => !Number.isNaN(value));
  const [rises, falls] = [1, -1].map((sign) =>
    countWhere(values.length, (row) => sign * (values[row] - values[row - 1]) > 0),
  );
  return Math.max(rises, falls) >= RISES_PER_FALL * Math.max(1, Math.min(rises, falls));
}
