// Reads the chosen columns of every row, straight into typed arrays.
import { checkRowCount, LIMITS } from '../../common/limits';
import { collectorsFor, type Collectors } from '../cells/read-columns';
import type { MalformedRow, SkippedRow, WantedColumns } from '../columns/table';
import type { Layout } from './layout';
import { countLines, lineBatches } from './lines';
import { recordBatches, type TableRecord } from './records';
import { rowClassifier, totalLabeller } from './row-kinds';
import { cellAt, isBlank, looksLikeData } from './shape';

export interface Body extends Collectors {
  readonly lines: Int32Array;
  readonly lastLines: Int32Array;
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

export function readBody(layout: Layout, wanted: WantedColumns): Body {
  const lineCount = countLines(layout.text);
  const { openingRows } = layout;
  const spacing =
    openingRows.length > 1
      ? (openingRows[openingRows.length - 1].lastLine - layout.bodyLine + 1) / openingRows.length
      : LINES_PER_ROW;
  checkRowCount(Math.floor((lineCount - layout.bodyLine) / spacing / 1.001));
  const capacity = Math.min(lineCount, LIMITS.rows);
  const { numbers, categories } = collectorsFor(layout.columns, wanted, capacity);
  const [lines, lastLines] = [new Int32Array(capacity), new Int32Array(capacity)];
  const remarks: Remarks = { skipped: [], malformed: [], notes: [] };
  let tail: TableRecord[] = [];
  let rows = 0;
  const [namedTotals, totalLabelOf] = [new Map<number, boolean>(), totalLabeller(layout)];

  for (const batch of rowBatches(layout, remarks)) {
    checkRowCount(rows + batch.length);
    for (const record of batch) {
      for (let index = 0; index < numbers.length; index++)
        numbers[index].cells.add(rows, cellAt(record, numbers[index].position));
      for (let index = 0; index < categories.length; index++)
        categories[index].add(rows, cellAt(record, categories[index].column.position));
      const label = totalLabelOf(record);
      if (label) namedTotals.set(rows, label === 'total');
      lines[rows] = record.line;
      lastLines[rows++] = record.lastLine;
    }
    tail = [...tail, ...batch.slice(-TAIL_ROWS)].slice(-TAIL_ROWS);
  }
  const filled = { lines: lines.subarray(0, rows), lastLines: lastLines.subarray(0, rows) };
  return { ...filled, numbers, categories, tail, namedTotals, ...remarks };
}

/** The records that are rows of the table. A header of its own after a blank line starts another table, and ends this one. */
function* rowBatches(layout: Layout, { skipped, malformed, notes }: Remarks): Generator<TableRecord[]> {
  const classify = rowClassifier(layout);
  let [afterGap, otherHeader] = [false, 0];
  for (const records of recordBatches(lineBatches(layout.text), layout, { fromLine: layout.bodyLine })) {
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
