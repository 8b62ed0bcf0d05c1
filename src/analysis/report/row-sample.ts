// A long table, cut down to as many rows as its plots can show.
import { entriesAt, groupBy, positionsWhere, spread, sum } from '../../common/arrays';
import { namesOfRows } from '../../fitting/columns/row-names';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import { countLabels, type Labelling } from '../../model/labels/labels';
import type { Labelled } from './labelled';

const MOST = { rows: 3000, cells: 100_000 };
/** Atypical rows get up to this share of the places, because they are listed. A plot draws only their true share. */
const ATYPICAL_SHARE = 0.4;

/** However small its share, a group keeps this many of its rows. */
const LEAST_OF_GROUP = 20;

/** In order, and with all that are `listed`. */
export function sampledRows(
  { table, rows }: Pick<Labelled, 'table' | 'rows'>,
  listed: readonly number[] = [],
): number[] {
  const places = Math.min(MOST.rows, Math.floor(MOST.cells / (table.columns.length + table.predictors.length)));
  const [typical, atypical] = [true, false].map((isTypical) =>
    positionsWhere(rows.labels.length, (row) => (rows.labels[row] === 0) === isTypical),
  );
  const odd = spread(atypical, Math.max(Math.floor(ATYPICAL_SHARE * places), places - typical.length));
  const usual = ofEachGroup(typical, rows, (places - odd.length) / typical.length);
  return [...new Set([...listed, ...odd, ...usual])].sort((left, right) => left - right);
}

/** About this share of each group's rows among them. */
export function ofEachGroup(rows: readonly number[], { groups }: Labelling, share: number): number[] {
  return [...groupBy(rows, (row) => groups[row]).values()].flatMap((own) =>
    spread(own, Math.max(LEAST_OF_GROUP, share * own.length)),
  );
}

/** How many of the table's rows a typical row that is at hand stands for, and an atypical one. */
export function weightsOf({
  model: { labelCounts },
  rows: { labels },
}: Pick<Labelled, 'model' | 'rows'>): [number, number] {
  const held = countLabels(labels).typical;
  const [typical, all] = labelCounts ? [labelCounts.typical, sum(Object.values(labelCounts))] : [held, labels.length];
  return [held > 0 ? typical / held : 1, labels.length > held ? (all - typical) / (labels.length - held) : 1];
}

export function isSampled({ model: { labelCounts }, rows }: Pick<Labelled, 'model' | 'rows'>): boolean {
  return sum(Object.values(labelCounts ?? {})) > rows.labels.length;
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
    subjects: table.subjects && { ofRow: entriesAt(table.subjects.ofRow, rows) },
    exposures: table.exposures && entriesAt(table.exposures, rows),
    names: table.names && namesOfRows(table.names, rows),
  };
}

export function resultsAt<Results extends Labelling>(results: Results, rows: readonly number[]): Results {
  const arrays = Object.entries(results).filter((entry): entry is [string, Float32Array] =>
    ArrayBuffer.isView(entry[1]),
  );
  return Object.fromEntries(arrays.map(([key, values]) => [key, entriesAt(values, rows)])) as unknown as Results;
}
