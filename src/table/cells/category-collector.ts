// Collects a column of names.
import type { CategoryColumn, ColumnHeading } from '../columns/table';
import { isMissing } from './numbers';

/** "None" and "nil" are as likely to be a name as a gap. */
export function isName(text: string): boolean {
  return !isMissing(text) || /^(?:none|nil)$/i.test(text);
}

export interface CategoryCollector {
  readonly column: CategoryColumn;
  readonly add: (row: number, cell: string) => void;
}

export function categoryCollector({ name, position }: ColumnHeading, capacity: number): CategoryCollector {
  const names: string[] = [];
  const indexOfName = new Map<string, number>();
  const ofRow = new Int32Array(capacity).fill(-1);
  const add = (row: number, cell: string): void => {
    const text = cell.trim();
    const known = indexOfName.get(text);
    if (known !== undefined) ofRow[row] = known;
    else if (isName(text)) indexOfName.set(text, (ofRow[row] = names.push(detached(text)) - 1));
  };
  return { column: { name, position, names, ofRow }, add };
}

/** V8 keeps a cell as a view of the text that it was cut from, and so would keep the whole file. */
function detached(cell: string): string {
  return ` ${cell}`.slice(1);
}
