// A first look at a file, from which a user chooses columns.
import type { ColumnPreview } from '../../table/columns/table';
import { openTable, type TableInput } from '../../table/open';
import { suggestColumns } from './load';
import { parseOptions, type OptionTexts } from './options';
import type { ColumnChoice } from './request';

export interface Overview {
  readonly columns: readonly ColumnPreview[];
  readonly suggestion: ColumnChoice;
}

export function overview(input: TableInput, options: OptionTexts): Overview {
  const columns = openTable(input, parseOptions(options)).previews();
  return { columns, suggestion: suggestColumns(columns) };
}
