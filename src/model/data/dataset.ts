// The standardised table, laid out for the kernel: tiles of TILE_ROWS rows, each holding its columns
// end to end (covariates, the predictors' terms, responses, then any subjects, offsets, known groups and known labels). A gap is NaN.
import { doublesOf, positionsOfEach, positionsWhere, sum, tabulate } from '../../common/arrays';
import { floorOf } from './rounding';
import { standardise, type ColumnProfile, type Scaling } from './scaling';
import { isTransformed, transformed, transformedValues } from './transforms';

/** Must equal the kernel's own constant, which is checked when the kernel loads. */
export const TILE_ROWS = 128;
/** In place of a group: the row's group is not known. */
export const NO_GROUP = -1;
export const NO_LABEL = -1;

/** Few rows of a wide table are complete, so its rows count for at least this much of its emptiest column's share. */
const LEAST_COVERAGE = 1 / 3;

export interface Dataset {
  readonly rows: number;
  readonly columns: number;
  /** How many subjects the rows belong to, or 0. All of a subject's rows are in one group. */
  readonly subjects: number;
  /** A column holds the log of each row's exposure, which is added to its line. */
  readonly hasOffsets: boolean;
  /** How many groups have rows that are known to belong to them. They are the first groups. */
  readonly knownGroups: number;
  readonly hasKnownLabels: boolean;
  readonly hasGaps: boolean;
  /** What a row counts for towards determining a group: the share of the rows that are complete. */
  readonly coverage: number;
  /** Backed by shared memory, so that workers read it without a copy. */
  readonly tiles: Float64Array;
  /** Per column, the least variance that its rounding allows. */
  readonly floors: readonly number[];
  /** Per column, what one standardised unit is in the file's. */
  readonly scales: readonly number[];
  /** The columns that hold predictors' terms, whose effects are out of the other columns already. */
  readonly terms: readonly number[];
  /** How many further terms were taken out. Each has used up a row's worth of scatter. */
  readonly sharedTerms: number;
  /** Rows with a cell that lies beyond its column's gross limit. */
  readonly grossRows: readonly number[];
}

/** A column of the table that is not fitted, as a level for each of a dataset's rows, or -1. */
export interface Category {
  readonly levels: number;
  readonly ofRow: Int8Array;
}

export interface KnownGroups {
  readonly count: number;
  /** Per row, its group or NO_GROUP. */
  readonly ofRow: Int8Array;
}

/** What a dataset holds of its rows beside their cells. */
export interface Given {
  readonly known?: KnownGroups;
  /** Per row, a number for its subject. They run from 0. */
  readonly subjects?: Int32Array;
  readonly exposures?: Float64Array;
}

type Shape = Pick<Dataset, 'columns' | 'subjects' | 'hasOffsets' | 'knownGroups' | 'hasKnownLabels'>;

/** A table to score: it needs none of the things that only fitting does. */
export function createDataset(
  values: readonly Float64Array[],
  scalings: readonly Scaling[],
  { known, subjects, exposures }: Given = {},
): Dataset {
  const data = emptyDataset(values[0].length, {
    columns: scalings.filter(({ isShared }) => !isShared).length,
    subjects: subjects?.reduce((count, subject) => Math.max(count, subject + 1), 0) ?? 0,
    hasOffsets: exposures !== undefined,
    knownGroups: known?.count ?? 0,
    hasKnownLabels: false,
  });
  scalings.slice(0, data.columns).forEach((scaling, column) => {
    let cells = isTransformed(scaling) ? transformedValues(values[column], scaling) : values[column];
    if (scaling.effects) cells = cells.slice();
    for (const { column: cause, size } of scaling.effects ?? [])
      takeOut(cells, size, values[cause], scalings[cause].centre);
    // Scalings come in many shapes, and the loop is compiled for one.
    storeStandardised(data, column, cells, { centre: scaling.centre, scale: scaling.scale });
  });
  if (subjects) storeColumn(data, data.columns, subjects);
  if (exposures) storeColumn(data, knownAt(data) - 1, exposures.map(Math.log));
  if (known?.count) storeColumn(data, knownAt(data), known.ofRow);
  return withGapsCounted(data);
}

export function storeColumn(data: Dataset, column: number, cells: Int8Array | Int32Array | Float64Array): void {
  for (let first = 0; first < data.rows; first += TILE_ROWS)
    data.tiles.set(cells.subarray(first, first + TILE_ROWS), cellIndex(data, first, column));
}

/** The same rows with other cells. */
export function withColumns(data: Dataset, columns: readonly Float64Array[]): Dataset {
  const copy = emptyDataset(data.rows, data);
  copy.tiles.set(data.tiles);
  columns.forEach((cells, column) => storeColumn(copy, column, cells));
  return copy;
}

export function columnOf(data: Dataset, column: number): Float64Array {
  const cells = new Float64Array(data.rows);
  for (let first = 0; first < data.rows; first += TILE_ROWS) {
    const start = cellIndex(data, first, column);
    cells.set(data.tiles.subarray(start, start + Math.min(TILE_ROWS, data.rows - first)), first);
  }
  return cells;
}

export function columnsOf(data: Dataset): Float64Array[] {
  return tabulate(data.columns, (column) => columnOf(data, column));
}

export function offsetsOf(data: Dataset): Float64Array {
  return data.hasOffsets ? columnOf(data, knownAt(data) - 1) : new Float64Array(data.rows);
}

/** Per subject, its rows. */
export function rowsOfSubjects(data: Dataset): number[][] {
  return positionsOfEach(columnOf(data, data.columns), data.subjects);
}

function takeOut(cells: Float64Array, size: number, cause: Float64Array, centre: number): void {
  for (let row = 0; row < cells.length; row++) cells[row] -= size * (cause[row] - centre);
}

function storeStandardised(data: Dataset, column: number, cells: Float64Array, scaling: Scaling): void {
  for (let first = 0; first < data.rows; first += TILE_ROWS) {
    const start = cellIndex(data, first, column);
    const rows = Math.min(TILE_ROWS, data.rows - first);
    for (let row = 0; row < rows; row++) data.tiles[start + row] = standardise(cells[first + row], scaling);
  }
}

export function createDatasetToFit(
  values: readonly Float64Array[],
  profiles: readonly ColumnProfile[],
  given?: Given,
): Dataset {
  const data = createDataset(values, profiles, given);
  const stored = profiles.slice(0, data.columns);
  const limits = stored.flatMap(({ grossLimit }, column) => (grossLimit < Infinity ? [{ grossLimit, column }] : []));
  return changed(data, {
    sharedTerms: profiles.length - data.columns,
    scales: stored.map(({ scale }) => scale),
    floors: stored.map(({ step, scale }) => floorOf(step / scale)),
    grossRows: positionsWhere(limits.length > 0 ? data.rows : 0, (row) =>
      limits.some(
        ({ grossLimit, column }) =>
          Math.abs(standardise(transformed(values[column][row], profiles[column]), profiles[column])) > grossLimit,
      ),
    ),
  });
}

/** `labels` has each row's index in LABELS, or NO_LABEL. A row that is known to be typical is no gross error. */
export function withKnownLabels(data: Dataset, labels: Int8Array | undefined): Dataset {
  if (!labels) return data;
  const grossRows = data.grossRows.filter((row) => labels[row] !== 0);
  const labelled = emptyDataset(data.rows, { ...data, hasKnownLabels: true, grossRows });
  for (let column = 0; column < storedColumns(data); column++) storeColumn(labelled, column, columnOf(data, column));
  storeColumn(labelled, storedColumns(data), labels);
  return labelled;
}

/** The same cells, in rows that have nothing to do with one another. */
export function withoutSubjects(data: Dataset): Dataset {
  const apart = emptyDataset(data.rows, { ...data, subjects: 0, knownGroups: 0, hasKnownLabels: false });
  for (let column = 0; column < data.columns; column++) storeColumn(apart, column, columnOf(data, column));
  if (data.hasOffsets) storeColumn(apart, data.columns, offsetsOf(data));
  return apart;
}

export function selectRows(data: Dataset, rows: readonly number[], keepsKnown: boolean = true): Dataset {
  const numbers = new Map<number, number>();
  const numberOf = (subject: number): number => numbers.get(subject) ?? numbers.set(subject, numbers.size).size - 1;
  const subjects = data.subjects > 0 && doublesOf(rows, (row) => numberOf(cell(data, row, data.columns)));
  const gross = new Set(data.grossRows);
  const selection = emptyDataset(rows.length, {
    ...data,
    ...{ subjects: numbers.size, hasGaps: false, coverage: 1 },
    ...(!keepsKnown && { knownGroups: 0, hasKnownLabels: false }),
    grossRows: positionsWhere(gross.size > 0 ? rows.length : 0, (row) => gross.has(rows[row])),
  });
  copyRows(data, rows, selection);
  if (subjects) storeColumn(selection, data.columns, subjects);
  return data.hasGaps ? withGapsCounted(selection) : selection;
}

function copyRows(data: Dataset, rows: readonly number[], selection: Dataset): void {
  const span = storedColumns(selection) * TILE_ROWS;
  for (let row = 0; row < rows.length; row++) {
    const from = cellIndex(data, rows[row], 0);
    const to = cellIndex(selection, row, 0);
    for (let at = 0; at < span; at += TILE_ROWS) selection.tiles[to + at] = data.tiles[from + at];
  }
}

function withGapsCounted(data: Dataset): Dataset {
  if (!data.tiles.includes(NaN)) return data;
  const isLacking = new Uint8Array(data.rows);
  const gaps = tabulate(data.columns, (column) => markGaps(data, column, isLacking));
  const complete = data.rows - sum(isLacking);
  const coverage = Math.max(complete, LEAST_COVERAGE * (data.rows - Math.max(...gaps))) / data.rows;
  return changed(data, { hasGaps: true, coverage });
}

/** It returns how many the column has. */
function markGaps(data: Dataset, column: number, isLacking: Uint8Array): number {
  let gaps = 0;
  for (let row = 0; row < data.rows; row++) if (Number.isNaN(cell(data, row, column))) gaps += isLacking[row] = 1;
  return gaps;
}

export function isComplete(data: Dataset, row: number): boolean {
  for (let column = 0; data.hasGaps && column < data.columns; column++)
    if (Number.isNaN(cell(data, row, column))) return false;
  return true;
}

export function cell(data: Dataset, row: number, column: number): number {
  return data.tiles[cellIndex(data, row, column)];
}

export function knownGroup(data: Dataset, row: number): number {
  return data.knownGroups > 0 ? cell(data, row, knownAt(data)) : NO_GROUP;
}

export function knownLabel(data: Dataset, row: number): number {
  return data.hasKnownLabels ? cell(data, row, storedColumns(data) - 1) : NO_LABEL;
}

/** The first of the columns that hold known groups and known labels. */
export function knownAt({ columns, subjects, hasOffsets }: Shape): number {
  return columns + (subjects > 0 ? 1 : 0) + (hasOffsets ? 1 : 0);
}

export function storedColumns(shape: Shape): number {
  return knownAt(shape) + (shape.knownGroups > 0 ? 1 : 0) + (shape.hasKnownLabels ? 1 : 0);
}

export function cellIndex(data: Dataset, row: number, column: number): number {
  const inTile = row % TILE_ROWS;
  return (row - inTile) * storedColumns(data) + column * TILE_ROWS + inTile;
}

/** Copies a row's cells into `cells`, and returns that. */
export function readRow(data: Dataset, row: number, cells: Float64Array): Float64Array {
  for (let column = 0, at = cellIndex(data, row, 0); column < data.columns; column++, at += TILE_ROWS)
    cells[column] = data.tiles[at];
  return cells;
}

/** It keeps all else that `shape` has. */
function emptyDataset(rows: number, shape: Shape & Partial<Dataset>): Dataset {
  const length = Math.ceil(rows / TILE_ROWS) * TILE_ROWS * storedColumns(shape);
  // A browser may have no shared memory, and then has no pool of threads either.
  const Memory = typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer;
  const tiles = new Float64Array(new Memory(length * Float64Array.BYTES_PER_ELEMENT));
  const { columns, subjects, hasOffsets, knownGroups, hasKnownLabels } = shape;
  const {
    floors = [],
    scales = [],
    terms = [],
    sharedTerms = 0,
    grossRows = [],
    hasGaps = false,
    coverage = 1,
  } = shape;
  const layout = { rows, columns, subjects, hasOffsets, knownGroups, hasKnownLabels, tiles };
  return Object.assign({}, layout, { hasGaps, coverage, floors, scales, terms, sharedTerms, grossRows });
}

/** Unlike a spread, this gives every dataset one hidden class, so V8 compiles their readers only once. */
export function changed(data: Dataset, changes: Partial<Dataset>): Dataset {
  return Object.assign({}, data, changes);
}
