// The column that names the rows in lists and hovers.
import { maxBy } from '../../common/arrays';
import { shorten, wordsOf } from '../../common/words';
import type { CategoryColumn, ColumnPreview } from '../../table/columns/table';

/** All the names in one text, which crosses threads far faster than an array of them. */
export interface RowNames {
  readonly column: string;
  readonly text: string;
  readonly ends: Int32Array;
}

const NAME_WORDS = /^(?:name|names|title|label)$/;
/** A name column is filled in at least this share of the rows, and has as large a share of different cells. */
const MOSTLY = 0.8;
const LONGEST_NAME = 80;

/** By the opening rows: a column that is called a name, else other text, else an identifier or a date. */
export function nameColumnOf(previews: readonly ColumnPreview[]): ColumnPreview | undefined {
  const rows = previews.reduce((most, { filled }) => Math.max(most, filled), 0);
  const unique = previews.filter(
    ({ filled, distinct, samples }) =>
      filled >= MOSTLY * rows &&
      distinct >= MOSTLY * filled &&
      distinct > 1 &&
      samples.every(({ length }) => length <= LONGEST_NAME),
  );
  const text = unique.filter(({ kind }) => kind === 'text');
  return (
    text.find(({ name }) => wordsOf(name).some((word) => NAME_WORDS.test(word))) ??
    maxBy(text, ({ distinct }) => distinct) ??
    // A count from 0 or 1 says no more than the line does.
    unique.find(({ kind, samples }) => kind === 'date' || (kind === 'counter' && Number(samples[0]) > 1))
  );
}

/** A bare number is named with its column, as in "order 1002". */
export function nameIn(column: string, cell: string): string {
  return shorten(/^\d+$/.test(cell) ? `${column} ${cell}` : cell);
}

export function rowNamesOf({ name, names, ofRow }: CategoryColumn): RowNames {
  const shown = names.map((each) => nameIn(name, each));
  const parts = Array.from(ofRow, (index) => shown[index] ?? '');
  return joined(name, parts);
}

export function namesOfRows(
  names: RowNames,
  rows: readonly number[],
  isNamed: (row: number) => boolean = () => true,
): RowNames {
  const parts = rows.map((row) => (isNamed(row) ? (rowName(names, row) ?? '') : ''));
  return joined(names.column, parts);
}

export function rowName(names: RowNames | undefined, row: number): string | undefined {
  return names?.text.slice(row > 0 ? names.ends[row - 1] : 0, names.ends[row]) || undefined;
}

function joined(column: string, parts: readonly string[]): RowNames {
  const ends = new Int32Array(parts.length);
  parts.forEach(({ length }, row) => (ends[row] = length + (row > 0 ? ends[row - 1] : 0)));
  return { column, text: parts.join(''), ends };
}
