// Sizes past which input is refused before anything is allocated for it.
import { InputError } from './input-error';
import { wholeNumber } from './words';

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  bytes: 500 * MEGABYTE,
  rows: 5_000_000,
  columns: 50_000,
  chosenColumns: 50,
  groups: 20,
  degree: 5,
  /** A quoted field that runs over more lines is taken for an unclosed quote. */
  linesInField: 2000,
  charactersInLine: 4 * MEGABYTE,
} as const;

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.bytes) return;
  throw new InputError(
    `The file is ${wholeNumber(Math.ceil(bytes / MEGABYTE))} MB, and the limit is ${LIMITS.bytes / MEGABYTE} MB. Save a copy with fewer rows or only the columns that you need.`,
  );
}

export function checkRowCount(rows: number): void {
  if (rows <= LIMITS.rows) return;
  throw new InputError(
    `The file has more than ${wholeNumber(LIMITS.rows)} rows, which is the limit. Fit a sample of them, then apply that fit to each part of the file.`,
  );
}

export function checkColumnCount(columns: number): void {
  if (columns <= LIMITS.columns) return;
  throw new InputError(
    `The table has ${wholeNumber(columns)} columns, and the limit is ${wholeNumber(LIMITS.columns)}. Save a copy with only the columns that you need, or with a row for each case if they are the other way round.`,
  );
}
