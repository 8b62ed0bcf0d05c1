// A long table, cut down to as many rows as its plots can show.
import { entriesAt, positionsWhere, spread } from '../../common/arrays';
import { namesOfRows } from '../../fitting/columns/row-names';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import type { Labelling } from '../../model/labels/labels';
import type { Labelled } from './labelled';

const MOST = { rows: 3000, cells: 100_000 };
/** Atypical rows get up to this share of the places. */
const ATYPICAL_SHARE = 0.4;

/** In order, and with all that are `listed`. */
export function sampledRows(
  { table, rows: { labels } }: Pick<Labelled, 'table' | 'rows'>,
  listed: readonly number[] = [],
): number[] {
  const places = Math.min(MOST.rows, Math.floor(MOST.cells / (table.columns.length + table.predictors.length)));
  const [typical, atypical] = [true, false].map((isTypical) =>
    positionsWhere(labels.length, (row) => (labels[row] === 0) === isTypical),
  );
  const odd = spread(atypical, Math.max(Math.floor(ATYPICAL_SHARE * places), places - typical.length));
  return [...new Set([...listed, ...odd, ...spread(typical, places - odd.length)])].sort((left, right) => left - right);
}

/** What it takes to plot these rows and to name them. */
export function tableAt(table: LabelledTable, rows: readonly number[]): LabelledTable {
  return {
    decimal: table.decimal,
    skipped: [],
    lines: entriesAt(table.lines, rows),
    lastLines: entriesAt(table.lastLines, rows),
    columns: table.columns.map(({ name, isDate, values }) => ({ name, isDate, values: entriesAt(values, rows) })),
    predictors: table.predictors.map((values) => entriesAt(values, rows)),
    names: table.names && namesOfRows(table.names, rows),
  };
}

export function resultsAt<Results extends Labelling>(results: Results, rows: readonly number[]): Results {
  const arrays = Object.entries(results) as [string, Float32Array][];
  return Object.fromEntries(arrays.map(([key, values]) => [key, entriesAt(values, rows)])) as unknown as Results;
}
