// Reads the chosen columns of every row, straight into typed arrays.
import { checkRowCount, LIMITS } from '../../common/limits';
import { categoryCollector } from '../cells/category-collector';
import type { NamedColumn } from '../cells/conventions';
import { NumberCollector } from '../cells/number-collector';
import { displayName } from '../columns/references';
import type { CategoryColumn, ColumnHeading, MalformedRow, SkippedRow } from '../columns/table';
import type { Layout } from './layout';
import { countLines, lineBatches } from './lines';
import { recordBatches, type TableRecord } from './records';
import { rowClassifier, totalLabeller } from './row-kinds';
import { cellAt, isBlank, looksLikeData } from './shape';

export interface Body {
  readonly rows: number;
  readonly lines: Int32Array;
  readonly lastLines: Int32Array;
  readonly numbers: readonly NamedColumn[];
  readonly categories: readonly CategoryColumn[];
  readonly skipped: SkippedRow[];
  readonly malformed: MalformedRow[];
  /** The last rows, among which a summary may hide. */
  readonly tail: readonly TableRecord[];
  /** The rows whose label may be that of a total, and whether it is that word alone. */
  readonly namedTotals: ReadonlyMap<number, boolean>;
  readonly notes: string[];
}

type Remarks = Pick<Body, 'skipped' | 'malformed' | 'notes'>;

const TAIL_ROWS = 12;
/** Blank lines and comments may take a file's lines past its rows, but not by more than this factor. */
const LINES_PER_ROW = 2.1;

export function readBody(
  layout: Layout,
  numberColumns: readonly ColumnHeading[],
  categoryColumns: readonly ColumnHeading[],
): Body {
  const lineCount = countLines(layout.text);
  const { openingRows } = layout;
  const spacing =
    openingRows.length > 1
      ? (openingRows[openingRows.length - 1].lastLine - layout.bodyLine + 1) / openingRows.length
      : LINES_PER_ROW;
  checkRowCount(Math.floor((lineCount - layout.bodyLine) / spacing / 1.001));
  const capacity = Math.min(lineCount, LIMITS.rows);
  const named = (column: ColumnHeading): string => displayName(layout.columns, column);
  const numbers = numberColumns.map((column) => ({
    name: named(column),
    position: column.position,
    cells: new NumberCollector(capacity),
  }));
  const categories = categoryColumns.map((column) => categoryCollector(named(column), column.position, capacity));
  const [lines, lastLines] = [new Int32Array(capacity), new Int32Array(capacity)];
  const remarks: Remarks = { skipped: [], malformed: [], notes: [] };
  let tail: TableRecord[] = [];
  let rows = 0;
  const [namedTotals, totalLabelOf] = [new Map<number, boolean>(), totalLabeller(layout)];

  for (const batch of rowBatches(layout, remarks)) {
    checkRowCount(rows + batch.length);
    for (const record of batch) {
      for (let index = 0; index < numbers.length; index++)
        numbers[index].cells.add(rows, cellAt(record, numberColumns[index].position));
      for (let index = 0; index < categories.length; index++)
        categories[index].add(rows, cellAt(record, categoryColumns[index].position));
      const label = totalLabelOf(record);
      if (label) namedTotals.set(rows, label === 'total');
      lines[rows] = record.line;
      lastLines[rows++] = record.lastLine;
    }
    tail = [...tail, ...batch.slice(-TAIL_ROWS)].slice(-TAIL_ROWS);
  }
  return { rows, lines, lastLines, numbers, categories, tail, namedTotals, ...remarks };
}

/** The records that are rows of the table. A header of its own after a blank line starts another table, and ends this one. */
function* rowBatches(layout: Layout, { skipped, malformed, notes }: Remarks): Generator<TableRecord[]> {
  const classify = rowClassifier(layout);
  let [afterGap, otherHeader] = [false, 0];
  for (const records of recordBatches(lineBatches(layout.text), {
    delimiter: layout.delimiter,
    quoting: layout.quoting,
    fromLine: layout.bodyLine,
  })) {
    const rows: TableRecord[] = [];
    for (const record of records) {
      const bare = layout.withoutSuffixes(record);
      const found = classify(bare);
      if (otherHeader > 0 && found.kind === 'row' && looksLikeData(bare, layout.shape)) {
        notes.push(
          `Another table seems to start on line ${otherHeader}, so reading stopped there. To fit that one, set the header line to ${otherHeader}.`,
        );
        const reason = 'Another table seems to start here, and its rows were not checked.';
        malformed.push({ line: otherHeader, lastLine: otherHeader, reason });
        yield rows;
        return;
      }
      if (found.kind === 'not a row') skipped.push({ line: record.line, reason: found.reason });
      else if (found.kind !== 'nothing') rows.push(record);
      if (found.fault) malformed.push({ line: record.line, lastLine: record.lastLine, reason: found.fault });
      if (found.kind === 'other header' && afterGap) otherHeader = record.line;
      if (found.kind === 'row') afterGap = false;
      else afterGap ||= isBlank(record);
    }
    yield rows;
  }
}
