// A first look at a file, from which a user chooses columns.
import type { Source } from '../../table/dialect';
import { readLayout } from '../../table/layout';
import { previewColumns, suggestColumns, type ColumnChoice, type ColumnPreview } from '../../table/preview';
import { parseOptions, type OptionTexts } from './options';

export interface Overview {
  readonly columns: readonly ColumnPreview[];
  readonly suggestion: ColumnChoice;
}

export function overview(source: Source, options: OptionTexts): Overview {
  const columns = previewColumns(readLayout(source, parseOptions(options)));
  return { columns, suggestion: suggestColumns(columns) };
}
