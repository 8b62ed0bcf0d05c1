// Where a result's rows are in the document as it now stands. Lines here are the editor's, 0-based.
import type { Labelled } from '../../analysis/report/labelled';
import { suspectsOf, withoutAccepted } from '../../analysis/report/suspects';
import type { Suspect } from '../../checking/witnesses/cell-score';
import { firstAtLeast, positionsWhere } from '../../common/arrays';
import type { SkippedRow } from '../../table/columns/table';
import type { Dialect } from '../../table/csv/dialect';
import type { SheetForm } from '../../table/sheet';
import { confirmationKey } from './confirmation';
import type { Snapshot } from './snapshot';

/** A row of the result, or of the small one in which an edited row was judged again. */
export interface PlacedRow {
  readonly labelled: Labelled;
  readonly row: number;
  /** The line on which it starts. */
  readonly line: number;
  /** The row of the result that it is, or that it was before it was edited. */
  readonly origin: number;
}

export interface PlacedCell extends PlacedRow {
  readonly suspect: Suspect;
  /** The line of the cell itself. */
  readonly cellLine: number;
  /** What its row now reads in the document, and how that is parted into cells. */
  readonly record: string;
  readonly dialect: Dialect;
}

/** An edited row, as it was judged again. */
export interface Rejudged extends Pick<PlacedRow, 'labelled' | 'row'> {
  readonly text: string;
}

/** What has happened to the rows since the fit. */
export interface Review {
  readonly rejudged: Map<number, Rejudged>;
  readonly confirmed: ReadonlySet<string>;
}

export class Placement {
  private atypical: number[] | undefined;
  private skippedByLine: Map<number, SkippedRow> | undefined;
  private suspectRows: number[] | undefined;

  constructor(
    readonly labelled: Labelled,
    readonly form: SheetForm,
    private readonly snapshot: Snapshot,
    private readonly review: Review,
  ) {}

  /** The atypical rows that are in place, in the file's order. Each is placed only once it is asked for. */
  *atypicalRows(): Generator<PlacedRow> {
    const { labels } = this.labelled.rows;
    this.atypical ??= positionsWhere(labels.length, (row) => labels[row] !== 0);
    for (const origin of this.withRejudged(this.atypical).sort((left, right) => left - right)) {
      const placed = this.place(origin);
      if (placed && placed.labelled.rows.labels[placed.row] !== 0) yield placed;
    }
  }

  /** The cells that are still worth checking, the worst first. */
  cells(): PlacedCell[] {
    this.suspectRows ??= [...new Set(this.labelled.findings.suspects.map(({ row }) => row))];
    const scoreOf = ({ labelled, row }: PlacedCell): number => labelled.findings.scores[row];
    return this.withRejudged(this.suspectRows)
      .flatMap((origin) => this.cellsOf(this.place(origin)))
      .sort((left, right) => scoreOf(right) - scoreOf(left));
  }

  cellsOf(placed: PlacedRow | undefined): PlacedCell[] {
    if (!placed) return [];
    const { labelled, row, line } = placed;
    const { confirmed } = this.review;
    const isCorrect = (suspect: Suspect): boolean =>
      confirmed.size > 0 && confirmed.has(confirmationKey(labelled, suspect));
    return withoutAccepted(suspectsOf(labelled.findings, row), isCorrect).map((suspect) => ({
      ...placed,
      suspect,
      cellLine: line + suspect.place.line - suspect.cell.line,
      record: this.textOf(placed.origin) ?? '',
      dialect: this.form,
    }));
  }

  /** The line on which a row of the result starts, unless it has been edited. */
  lineOf(row: number): number | undefined {
    const { lines, lastLines } = this.labelled.table;
    return this.snapshot.locate(lines[row], lastLines[row]);
  }

  /** The row that covers a line, if what is known of it still holds. */
  rowAt(line: number): PlacedRow | undefined {
    const origin = this.originOf(this.snapshot.originalLine(line));
    return origin === undefined ? undefined : this.place(origin);
  }

  /** The row of the result that covered a 1-based line at the time of the fit. */
  originOf(original: number | undefined): number | undefined {
    if (original === undefined) return undefined;
    const { lines, lastLines } = this.labelled.table;
    const row = firstAtLeast(lastLines, original);
    return lines[row] <= original ? row : undefined;
  }

  /** What a row of the result now reads, if all its lines are still there. */
  textOf(origin: number): string | undefined {
    const { lines, lastLines } = this.labelled.table;
    return this.snapshot.presentText(lines[origin], lastLines[origin]);
  }

  skippedAt(line: number): SkippedRow | undefined {
    const original = this.snapshot.originalLine(line);
    if (original === undefined || this.snapshot.locate(original) === undefined) return undefined;
    this.skippedByLine ??= new Map(this.labelled.table.skipped.map((row) => [row.line, row]));
    return this.skippedByLine.get(original);
  }

  private withRejudged(rows: readonly number[]): number[] {
    return this.review.rejudged.size === 0 ? [...rows] : [...new Set([...rows, ...this.review.rejudged.keys()])];
  }

  private place(origin: number): PlacedRow | undefined {
    const { labelled, snapshot } = this;
    // With no document nothing can be edited, and rows stay where the file has them.
    const line = snapshot.hasDocument ? this.lineOf(origin) : labelled.table.lines[origin] - 1;
    if (line !== undefined) return { labelled, row: origin, line, origin };
    const [again, now] = [this.review.rejudged.get(origin), snapshot.currentLine(labelled.table.lines[origin])];
    return again && now !== undefined && again.text === this.textOf(origin)
      ? { labelled: again.labelled, row: again.row, line: now, origin }
      : undefined;
  }
}
