// Where a result's rows and findings are in the document as it now stands.
// Until the text is judged again, a row that was edited has no marks.
// A `line` is the editor's, from 0. An `origin` is the line, from 1, on which a row started when it was judged.
import type { Labelled } from '../../analysis/report/labelled';
import { acceptedAmong, type CalledCorrect } from '../../checking/called-correct';
import { findingsOn, type Finding } from '../../checking/findings';
import { withoutAccepted } from '../../checking/fixes';
import { firstAtLeast, positionsWhere } from '../../common/arrays';
import { rowOfLine } from '../../table/columns/rows';
import type { SkippedRow } from '../../table/columns/table';
import type { Dialect } from '../../table/csv/dialect';
import type { RecordLines } from '../../table/csv/places';
import type { SheetForm } from '../../table/sheet';
import type { Snapshot } from './snapshot';

export interface PlacedRow {
  readonly labelled: Labelled;
  readonly row: number;
  readonly line: number;
  readonly origin: number;
}

export interface PlacedFinding {
  readonly finding: Finding;
  readonly line: number;
  /** What its row now reads in the document, and how that is parted into cells. */
  readonly record: string;
  readonly dialect: Dialect;
}

export class Placement {
  private atypical: number[] | undefined;
  private accepted: ReadonlySet<Finding> | undefined;
  private standing: readonly PlacedFinding[] | undefined;
  private skippedByLine: Map<number, SkippedRow> | undefined;

  constructor(
    readonly labelled: Labelled,
    readonly form: SheetForm,
    readonly snapshot: Snapshot,
    private readonly calledCorrect: () => CalledCorrect,
  ) {}

  /** The atypical rows that are in place, in the file's order. Each is placed only once it is asked for. */
  *atypicalRows(): Generator<PlacedRow> {
    const { rows, table } = this.labelled;
    this.atypical ??= positionsWhere(rows.labels.length, (row) => rows.labels[row] !== 0).map(
      (row) => table.lines[row],
    );
    for (const origin of this.atypical) {
      const placed = this.rowOf(this.recordAt(origin));
      if (placed) yield placed;
    }
  }

  /** Those that are still worth checking, the worst first. */
  findings(): readonly PlacedFinding[] {
    return (this.standing ??= this.doubtedRecords()
      .flatMap((record) => this.findingsOf(record))
      .sort((left, right) => right.finding.score - left.finding.score));
  }

  /** The same, without their places. */
  openFindings(): Finding[] {
    return this.findings().map(({ finding }) => finding);
  }

  /** Those of the text as it stands, whether or not they were called correct. */
  allFindings(): Finding[] {
    const inPlace = this.doubtedRecords().filter((record) => this.lineOf(record) !== undefined);
    return inPlace.flatMap(({ line }) => findingsOn(this.labelled.check, line));
  }

  /** The text has changed, or what is known of it. */
  invalidate(): void {
    [this.accepted, this.standing] = [undefined, undefined];
  }

  /** These two are of the row that covers a line, if what is known of it still holds. */
  findingsAt(line: number): PlacedFinding[] {
    return this.findingsOf(this.recordAt(this.snapshot.originalLine(line)));
  }

  rowAt(line: number): PlacedRow | undefined {
    return this.rowOf(this.recordAt(this.snapshot.originalLine(line)));
  }

  /** The record that covered a line, from 1, when the text was judged. It may have been checked but not fitted. */
  private recordAt(original: number | undefined): RecordLines | undefined {
    if (original === undefined) return undefined;
    const { check, table } = this.labelled;
    const { lines, lastLines } = check.lines.length > 0 ? check : table;
    const row = firstAtLeast(lastLines, original);
    if (lines[row] <= original) return { line: lines[row], lastLine: lastLines[row] };
    // A malformed row may be no row of the table.
    const malformed = findingsOn(check, original).at(0);
    return malformed && { line: malformed.line, lastLine: malformed.lastLine };
  }

  skippedAt(line: number): SkippedRow | undefined {
    const original = this.snapshot.originalLine(line);
    if (original === undefined || this.snapshot.locate(original) === undefined) return undefined;
    this.skippedByLine ??= new Map(this.labelled.table.skipped.map((row) => [row.line, row]));
    return this.skippedByLine.get(original);
  }

  private doubtedRecords(): RecordLines[] {
    const origins = new Set(this.labelled.check.findings.map(({ line }) => line));
    return [...origins].flatMap((origin) => this.recordAt(origin) ?? []);
  }

  private rowOf(record: RecordLines | undefined): PlacedRow | undefined {
    const line = record && this.lineOf(record);
    if (!record || line === undefined) return undefined;
    const row = rowOfLine(this.labelled.table, record.line);
    return row >= 0 ? { labelled: this.labelled, line, row, origin: record.line } : undefined;
  }

  private findingsOf(record: RecordLines | undefined): PlacedFinding[] {
    const line = record && this.lineOf(record);
    if (!record || line === undefined) return [];
    const isAccepted = (finding: Finding): boolean =>
      (this.accepted ??= acceptedAmong(this.allFindings(), this.calledCorrect(), this.labelled.table)).has(finding);
    const standing = withoutAccepted(findingsOn(this.labelled.check, record.line), isAccepted);
    return standing.map((finding) => ({
      finding,
      line,
      record: this.snapshot.presentText(record) ?? '',
      dialect: this.form,
    }));
  }

  private lineOf({ line, lastLine }: RecordLines): number | undefined {
    const { form, snapshot } = this;
    // With no document nothing can be edited, and rows stay where the file has them.
    if (!snapshot.hasDocument) return line - 1;
    // The columns may have moved with an edited header, so nothing that was known of the rows holds.
    if (form.header && snapshot.locate(form.header.line, form.header.lastLine) === undefined) return undefined;
    return snapshot.locate(line, lastLine);
  }
}
