// A table in memory, which is what the analysis takes. Reading a CSV file is one way to get one.

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** How 01/02/2024 is read. A date that starts with its year is the same under both. */
export const DATE_ORDERS = ['day first', 'month first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export type Convention = DecimalMark | DateOrder;

export function isDateOrder(convention: Convention): convention is DateOrder {
  return convention === 'day first' || convention === 'month first';
}

export interface NumberStyle {
  /** The decimals up to which zeros are written. */
  readonly paddedTo: number;
  /** What stands between the thousands. */
  readonly separator?: string;
}

/** How a column's cells are written. It is settled once, from all of them, and is plain data so that it crosses threads. */
export interface Notation extends NumberStyle {
  readonly convention: Convention;
  /** The units or status letters that may follow a number. */
  readonly suffixes: readonly string[];
  /** The unit may stand for thousands or millions, so a number without it is in another. */
  readonly refusesBare?: boolean;
  /** Its cells are spans of time; or their suffixes stand for thousands and millions. */
  readonly scale?: 'duration' | 'multiple';
  /** Some cells give only a limit, as <0.5 does. */
  readonly hasBounds?: boolean;
}

export interface ColumnHeading {
  /** The header's text, or "column 3" when there is none. It need not be unique. */
  readonly name: string;
  /** 0-based, among a row's cells. */
  readonly position: number;
}

export interface NumericColumn {
  /** With the position as well, when the name is shared. */
  readonly name: string;
  /** NaN where a row has no number. */
  readonly values: Float64Array;
  /** The values are days since 1970-01-01. */
  readonly isDate: boolean;
}

/** A numeric column, with what was found while its cells were read. */
export interface ReadColumn extends NumericColumn {
  readonly position: number;
  readonly notation: Notation;
  /** Its cells are these two words, which stand for 0 and 1. */
  readonly answers?: readonly [no: string, yes: string];
  /** The unit that its cells have after their numbers. */
  readonly unit?: string;
  /** Per row whose cell is neither a number nor a gap, a sentence that says so. */
  readonly oddCells: ReadonlyMap<number, string>;
  /** The lines on which it has a spreadsheet's error, such as #REF!. Those cells are gaps. */
  readonly errorLines: readonly number[];
  /** Why the column as a whole cannot serve as numbers. */
  readonly defect?: Defect;
}

/** What stands in the way of using a column: as a refusal, and as a note for when the column is left out. */
export interface Defect {
  readonly refusal: string;
  readonly note: string;
}

export interface SkippedRow {
  readonly line: number;
  readonly reason: string;
}

/** A record that is not shaped like the table's rows, so that its cells, or those below it, were not surely read. */
export interface MalformedRow extends SkippedRow {
  readonly lastLine: number;
}

/** A column of names. Each row has an index into `names`, or -1 where its cell is empty. */
export interface CategoryColumn {
  readonly position: number;
  readonly name: string;
  readonly names: string[];
  readonly ofRow: Int32Array;
}

export interface Table {
  /** Every column of the source. Only those that were asked for have their cells here. */
  readonly headings: readonly ColumnHeading[];
  readonly columns: readonly ReadColumn[];
  readonly categories: readonly CategoryColumn[];
  /** Per row, the 1-based lines on which its record starts and ends. */
  readonly lines: Int32Array;
  readonly lastLines: Int32Array;
  /** What the source holds beside its rows, such as totals. */
  readonly skipped: readonly SkippedRow[];
  readonly malformed: readonly MalformedRow[];
  readonly decimal: DecimalMark;
  /** What had to be assumed. */
  readonly notes: readonly string[];
}

export interface ColumnPreview {
  readonly name: string;
  /** How to ask for this column. */
  readonly reference: string;
  readonly kind: 'number' | 'date' | 'time' | 'counter' | 'constant' | 'text';
  readonly samples: readonly string[];
  /** How many of the opening rows have a cell here, and how many different ones those are. */
  readonly filled: number;
  readonly distinct: number;
}

export interface WantedColumns {
  readonly numbers: readonly ColumnHeading[];
  readonly categories: readonly ColumnHeading[];
}
