// The sources from which a table can be had. A new form of file is a reader, and a case here.
import type { TableReader } from './columns/table';
import type { ReadingOptions, Source } from './csv/dialect';
import { openCsv } from './csv/reader';
import { openColumns, type NamedCells } from './memory';

/** CSV text or bytes, or columns that a program holds. */
export type TableInput = Source | readonly NamedCells[];

export function openTable(input: TableInput, options: ReadingOptions): TableReader {
  return typeof input === 'string' || input instanceof Uint8Array
    ? openCsv(input, options)
    : openColumns(input, options);
}
