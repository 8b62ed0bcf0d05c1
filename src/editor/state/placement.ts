// Where a result's rows are in the document as it now stands. Lines here are the editor's, 0-based.
import type { Labelled } from '../../analysis/report/labelled';
import { firstAtLeast, positionsWhere } from '../../common/arrays';
import type { SkippedRow } from '../../table/columns/table';
import type { Snapshot } from './snapshot';

export class Placement {
  private atypical: number[] | undefined;
  private skippedByLine: Map<number, SkippedRow> | undefined;

  constructor(
    readonly labelled: Labelled,
    private readonly snapshot: Snapshot,
  ) {}

  /** Every atypical row, whether or not it is still in place. */
  get atypicalRows(): readonly number[] {
    const { labels } = this.labelled.rows;
    return (this.atypical ??= positionsWhere(labels.length, (row) => labels[row] !== 0));
  }

  /** The line on which a row starts, unless it has been edited. */
  lineOf(row: number): number | undefined {
    const { lines, lastLines } = this.labelled.table;
    return this.snapshot.locate(lines[row], lastLines[row]);
  }

  /** The unedited row that covers a line. */
  rowAt(line: number): number | undefined {
    const original = this.snapshot.originalLine(line);
    if (original === undefined) return undefined;
    const { lines, lastLines } = this.labelled.table;
    const row = firstAtLeast(lastLines, original);
    return lines[row] <= original && this.lineOf(row) !== undefined ? row : undefined;
  }

  skippedAt(line: number): SkippedRow | undefined {
    const original = this.snapshot.originalLine(line);
    if (original === undefined || this.snapshot.locate(original) === undefined) return undefined;
    this.skippedByLine ??= new Map(this.labelled.table.skipped.map((row) => [row.line, row]));
    return this.skippedByLine.get(original);
  }
}
