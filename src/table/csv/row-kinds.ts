// Tells the rows of a table from the other things that people leave in it.
import { positionsWhere } from '../../common/arrays';
import { counted } from '../../common/words';
import { DIGIT, isNumeric, isText } from '../cells/numbers';
import { SPACES } from './dialect';
import type { Layout } from './layout';
import type { TableRecord } from './records';
import { cellAt, filledWidth, isBlank, isComment, looksLikeData, looksLikeHeader } from './shape';

/** `reason` says why a record is left out, and `fault` what is malformed in it, whether or not it can be used. */
type RowKind =
  | { readonly kind: 'row' | 'nothing' | 'other header'; readonly fault?: string }
  | { readonly kind: 'not a row'; readonly reason: string; readonly fault?: string };

const ROW: RowKind = { kind: 'row' };
const NOTHING: RowKind = { kind: 'nothing' };

const MERGE_MARK = /^<{7} /;
const MERGE_CONFLICT = 'The line starts a merge conflict.';

const TOTAL_WORD = /total|totaal|gesamt|s[uo]m/i;
const TOTAL = '(?:totals?|totale|totaal|gesamt|summe|sum|somme|suma)';
/** Nothing else is called these. The others are also the names of products and firms, so their numbers decide. */
const CERTAIN_TOTAL = new RegExp(
  String.raw`^(?:grand |sub-? ?)totals?\b|^${TOTAL}(?::| (?:of|for|all|général|general)\b)`,
  'i',
);
const LONE_TOTAL = new RegExp(`^${TOTAL}$`, 'i');
const PARTLY_TOTAL = new RegExp(`^${TOTAL} | (?:sub-?)?${TOTAL}:?$`, 'i');

export function rowClassifier(layout: Layout): (record: TableRecord) => RowKind {
  const { shape, header, annotations } = layout;
  const bare = (record: TableRecord): string =>
    record.cells
      .map((cell) => cell.trim())
      .join('\n')
      .trim();
  const repeats = new Set([header, ...annotations].flatMap((record) => (record ? [bare(record)] : [])));
  const probe = shape.numericColumns.at(-1) ?? 0;
  const totalLabelOf = totalLabeller(layout);

  return (record) => {
    if (isComment(record, shape))
      return looksLikeData(record, shape) ? { kind: 'not a row', reason: 'The row is commented out.' } : NOTHING;
    if (!DIGIT.test(cellAt(record, probe)) || record.text === header?.text) {
      if (isBlank(record) || repeats.has(bare(record))) return NOTHING;
      if (MERGE_MARK.test(record.text)) return { kind: 'not a row', reason: MERGE_CONFLICT, fault: MERGE_CONFLICT };
      if (filledWidth(record) === 1 && layout.columns.length > 1 && isText(record.cells[0]))
        return { kind: 'not a row', reason: 'The line has text but no values.' };
    }
    if (totalLabelOf(record) === 'certain') return { kind: 'not a row', reason: 'The row holds totals.' };
    if (!isNumericQuickly(cellAt(record, probe)) && looksLikeHeader(record, shape))
      return repeats.has(bare(record)) ? NOTHING : { kind: 'other header' };
    return checkAlignment(record, layout);
  };
}

type TotalLabel = 'certain' | 'total' | 'partly';

/** How far a record's label is that of a total. Where many rows have one, it is a category like any other. */
export function totalLabeller({ columns, shape }: Layout): (record: TableRecord) => TotalLabel | undefined {
  const numeric = new Set(shape.numericColumns);
  const positions = positionsWhere(columns.length, (position) => position === 0 || !numeric.has(position)).slice(0, 2);
  const labelOf = (record: TableRecord): TotalLabel | undefined => {
    for (const position of positions) {
      if (!TOTAL_WORD.test(cellAt(record, position))) continue;
      const label = cellAt(record, position).trim();
      if (CERTAIN_TOTAL.test(label)) return 'certain';
      if (LONE_TOTAL.test(label)) return 'total';
      if (PARTLY_TOTAL.test(label)) return 'partly';
    }
    return undefined;
  };
  const labelled = shape.rows.filter((row) => (labelOf(row) ?? 'partly') !== 'partly');
  return labelled.length > Math.max(2, shape.rows.length / 4) ? (): undefined => undefined : labelOf;
}

function isNumericQuickly(cell: string): boolean {
  return /^[-\d.,]+$/.test(cell);
}

/** A row of another width is used only when its cells cannot have slid into the wrong columns. */
function checkAlignment(record: TableRecord, { columns, delimiter, shape }: Layout): RowKind {
  if (record.cells.length === columns.length) return ROW;
  const [width, expected] = [filledWidth(record), columns.length];
  const endsInNumber = shape.numericColumns.includes(expected - 1);
  const slidRight =
    width > expected && (isNumeric(record.cells[expected]) || (!endsInNumber && isNumeric(record.cells[expected - 1])));
  const slidLeft =
    width < expected &&
    delimiter === SPACES &&
    shape.numericColumns.some((column) => !isNumeric(cellAt(record, column)));
  if (slidRight || slidLeft) {
    const reason = widthReason(width, expected);
    return { kind: 'not a row', reason, fault: reason };
  }
  const isUsual = record.cells.length === shape.width || shape.isRagged || delimiter === SPACES;
  return isUsual ? ROW : { kind: 'row', fault: widthReason(record.cells.length, expected) };
}

function widthReason(cells: number, columns: number): string {
  return `The row has ${counted(cells, 'cell')} and the table has ${counted(columns, 'column')}, so its values may be in the wrong columns.`;
}
