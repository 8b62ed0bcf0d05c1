// Every column that is checked, read once for all the witnesses.
import * as v from 'valibot';
import { countWhere, doublesOf, positionsWhere } from '../common/arrays';
import { checked } from '../common/saved';
import type { Scope } from '../fitting/choosing/plans';
import { isExported, type ColumnRole } from '../fitting/choosing/roles';
import { timeColumnAmong } from '../fitting/choosing/survey';
import { withoutCodes } from '../fitting/columns/usable-rows';
import { isCustomaryCode } from '../table/cells/missing-codes';
import { atPosition, columnAt, matchingColumns } from '../table/columns/references';
import type { CategoryColumn, ReadColumn, Table } from '../table/columns/table';
import type { RecordLines } from '../table/csv/places';
import type { Sheet } from '../table/sheet';

/** How a column is read. It is plain data, so that another file is read alike. */
const ENTRY = v.object({
  reference: v.string(),
  role: v.string(),
  isNumber: v.boolean(),
  /** The values that are gaps. A 0 is never among them, because it is worth a finding. */
  codes: v.optional(v.array(v.number())),
  /** A name is written once, above blanks. */
  isDitto: v.optional(v.boolean()),
});
const CONTENTS = v.object({ isWhole: v.boolean(), guessesCodes: v.boolean(), columns: v.array(ENTRY) });

export type Contents = v.InferOutput<typeof CONTENTS>;

export const NO_CONTENTS: Contents = { isWhole: false, guessesCodes: false, columns: [] };

interface Entered {
  readonly reference: string;
  readonly role: ColumnRole;
}

export interface Numbers extends ReadColumn, Entered {
  /** The rows of each value that was only guessed to be a code, and is no customary one. They are gaps among the values. */
  readonly oddCodes: ReadonlyMap<number, readonly number[]>;
}

export type Names = CategoryColumn & Entered;

export interface ColumnSet extends Pick<Table, 'lines' | 'lastLines' | 'malformed'>, Omit<Contents, 'columns'> {
  readonly numbers: readonly Numbers[];
  readonly texts: readonly Names[];
  /** These two come from the survey of the table that is learnt from. */
  readonly sums: Scope['sums'];
  readonly time?: Numbers;
}

export function contentsOf({ table, columns, isWhole, guessesCodes }: Scope): Contents {
  const entries = columns.flatMap(({ reference, name, position, role, numbers, codes }): Contents['columns'] => {
    const [text, gaps] = [atPosition(table.categories, position), codes.filter((code) => code !== 0 || !guessesCodes)];
    if (isExported(name) || role === 'empty') return [];
    if (numbers > 0) return [{ reference, role, isNumber: true, codes: gaps.length > 0 ? gaps : undefined }];
    return text ? [{ reference, role, isNumber: false, isDitto: isDitto(text) || undefined }] : [];
  });
  return { isWhole, guessesCodes, columns: entries };
}

export function recallContents(saved: unknown): Contents {
  return checked(CONTENTS, saved, 'learnt.columns.');
}

/** It has those of the columns that the sheet has. `known` holds them already, and what the survey found of them. */
export function columnSetOf(
  sheet: Sheet,
  { columns, ...rest }: Contents,
  known?: Pick<Scope, 'table'> & Partial<Scope>,
): ColumnSet {
  const present = columns.flatMap((entry) => {
    const matches = matchingColumns(sheet.headings, entry.reference);
    return matches.length === 1 ? { ...entry, role: entry.role as ColumnRole, heading: matches[0] } : [];
  });
  const [numeric, textual] = [true, false].map((isNumber) => present.filter((entry) => entry.isNumber === isNumber));
  const table =
    known?.table ??
    sheet.read({ numbers: numeric.map(({ heading }) => heading), categories: textual.map(({ heading }) => heading) });
  const nameOf = namerOf(sheet);
  const numbers = numeric.flatMap(({ reference, role, codes = [] }) => {
    const column = columnAt(table, table.columns, reference);
    const odd = rest.guessesCodes ? codes.filter((code) => !isCustomaryCode(code)) : [];
    const oddCodes = new Map(
      odd.map((code) => [code, positionsWhere(table.lines.length, (row) => column.values[row] === code)]),
    );
    return column.defect
      ? []
      : { ...withoutCodes(column, { values: codes, isGuess: false }), name: nameOf(column), reference, role, oddCodes };
  });
  const texts = textual.map(({ reference, role, isDitto }) => {
    const column = columnAt(table, table.categories, reference);
    const ofRow = isDitto ? filledDown(column.ofRow) : column.ofRow;
    return { ...column, name: nameOf(column), ofRow, reference, role };
  });
  return {
    ...rest,
    isWhole: rest.isWhole && present.length === columns.length,
    lines: table.lines,
    lastLines: table.lastLines,
    malformed: table.malformed,
    numbers,
    texts,
    sums: known?.sums ?? [],
    time: byReference(numbers, timeColumnAmong(known?.columns ?? [])?.reference),
  };
}

export function byReference<Column extends Entered>(
  columns: readonly Column[],
  wanted: string | undefined,
): Column | undefined {
  return columns.find(({ reference }) => reference === wanted);
}

/** A fit of named columns is checked by its model alone, and then the columnSet has none. */
export function columnsAt(
  positions: readonly number[],
  { lines, numbers }: ColumnSet,
  sheet: Sheet,
): Pick<Table, 'lines' | 'columns'> {
  const columns = positions.flatMap((position) => atPosition(numbers, position) ?? []);
  if (columns.length === positions.length) return { lines, columns };
  return sheet.read({ numbers: positions.map((position) => sheet.headings[position]), categories: [] });
}

/** Per row, a number for its cell, which is the same for the same cell, or -1 for a gap. */
export function levelsOfRows(column: Numbers | Names): Int32Array {
  return 'ofRow' in column ? column.ofRow : numbered(column.values);
}

export function numbered(cells: ArrayLike<number>): Int32Array {
  const seen = new Map<number, number>();
  const numberOf = (cell: number): number => seen.get(cell) ?? seen.set(cell, seen.size).size - 1;
  return new Int32Array(doublesOf(cells, (cell) => (Number.isNaN(cell) ? -1 : numberOf(cell))));
}

/** How many of the steps from one row to the next go up, and how many down. */
export function risesAndFalls(values: Float64Array): [rises: number, falls: number] {
  return [
    countWhere(values.length, (row) => values[row] > values[row - 1]),
    countWhere(values.length, (row) => values[row] < values[row - 1]),
  ];
}

export function linesOf({ lines, lastLines }: ColumnSet, row: number): RecordLines {
  return { line: lines[row], lastLine: lastLines[row] };
}

/** A row whose cell, or whose cells, an earlier row has too. */
export interface Repeat {
  readonly row: number;
  readonly first: number;
}

/** Per repeat, whether its two rows are written alike in every cell. */
export function writtenAlike(repeats: readonly Repeat[], columnSet: ColumnSet, sheet: Sheet): boolean[] {
  const places = repeats.flatMap(({ row, first }) => [linesOf(columnSet, row), linesOf(columnSet, first)]);
  const texts = sheet.written(places).map(({ cells }) => JSON.stringify(cells));
  return repeats.map((_, at) => texts[2 * at] === texts[2 * at + 1]);
}

/** A merged cell is saved so. Unlike a remark, it starts on the first row, and either comes at even intervals or has no name twice. */
function isDitto({ ofRow, names }: CategoryColumn): boolean {
  const filled = positionsWhere(ofRow.length, (row) => ofRow[row] >= 0);
  const runs = new Set(filled.slice(1).map((row, index) => row - filled[index]));
  return (
    filled[0] === 0 &&
    names.length > 1 &&
    2 * filled.length <= ofRow.length &&
    (names.length === filled.length || runs.size === 1)
  );
}

function filledDown(ofRow: Int32Array): Int32Array {
  let last = -1;
  return ofRow.map((name) => (last = name < 0 ? last : name));
}

/** What a finding calls a column that the header gives this name. */
export function namerOf(sheet: Sheet): (column: { readonly name: string; readonly position?: number }) => string {
  const isInDoubt = sheet.form().namedColumns !== undefined;
  return ({ name, position = 0 }) => (isInDoubt ? `column ${position + 1}` : name);
}
