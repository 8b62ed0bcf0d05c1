// The sources from which a table can be had. A new form of file is a sheet, and a case here.
import { openCsv } from './csv-sheet';
import type { ReadingOptions, Source } from './csv/dialect';
import { openEdited, type EditedRows } from './edited-sheet';
import { openColumns, type NamedCells } from './memory-sheet';
import type { Sheet } from './sheet';

/** CSV text or bytes, or columns that a program holds. */
export type TableInput = Source | readonly NamedCells[];

export function openSheet(input: TableInput | EditedRows, options: ReadingOptions): Sheet {
  if (typeof input === 'string' || input instanceof Uint8Array) return openCsv(input, options);
  return 'form' in input ? openEdited(input) : openColumns(input, options);
}
