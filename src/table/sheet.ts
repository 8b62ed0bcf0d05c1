// A table's source, once it has been opened: its text, and how each of its columns is written.
import type { ColumnHeading, ColumnPreview, Notation, Table, WantedColumns } from './columns/table';
import type { Dialect } from './csv/dialect';
import type { RecordLines } from './csv/places';

/** A wide file is never read further than its wanted columns. */
export interface Sheet {
  readonly headings: readonly ColumnHeading[];
  readonly hasRows: boolean;
  /** Judged from the opening rows. */
  previews(): ColumnPreview[];
  read(wanted: WantedColumns): Table;
  written(rows: readonly RecordLines[]): WrittenRow[];
  /** All that has been settled about how it is written. */
  form(): SheetForm;
}

export interface WrittenRow {
  /** Without their quotes or padding. */
  readonly cells: readonly string[];
  /** The 0-based character at which its last line ends. */
  readonly end: number;
  place(position: number): WrittenCell;
}

/** A cell's content, and the 1-based line and 0-based character at which the source has it. */
export interface WrittenCell {
  readonly text: string;
  readonly line: number;
  readonly start: number;
}

/** Plain data, with which a row can be read, placed and edited just as its file was. */
export interface SheetForm extends Dialect {
  readonly columns: readonly ColumnHeading[];
  readonly header?: RecordLines;
  /** How many names the header has, when that is fewer than the columns. */
  readonly namedColumns?: number;
  /** By position, for the columns that were read as numbers. */
  readonly notations: Readonly<Partial<Record<number, Notation>>>;
}
