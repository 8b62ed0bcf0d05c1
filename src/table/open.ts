// The sources from which a table can be had. A new form of file is a sheet, and a case here.
import { openCsv } from './csv-sheet';
import type { ReadingOptions, Source } from './csv/dialect';
import { openText } from './csv/encoding';
import { openColumns, type NamedCells } from './memory-sheet';
import type { Sheet } from './sheet';

/** CSV text or bytes, or columns that a program holds. */
export type TableInput = Source | readonly NamedCells[];

export function openSheet(input: TableInput, options: ReadingOptions): Sheet {
  return typeof input === 'string' || input instanceof Uint8Array
    ? openCsv(input, options)
    : openColumns(input, options);
}

/** No longer file is only a header, or only blank lines. */
const LONGEST_EMPTY = 2 ** 16;

/** A file with no rows. What is no table at all is refused. */
export function isEmptyTable(bytes: Uint8Array, options: ReadingOptions): boolean {
  if (bytes.length > LONGEST_EMPTY) return false;
  const isBlank = [...openText(bytes, options.encoding).pieces()].every((piece) => piece.trim() === '');
  return isBlank || !openCsv(bytes, options).hasRows;
}
