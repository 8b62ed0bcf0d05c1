// A header that is one name short lacks either the first name, as R writes it, or the last.
import { isDate } from '../cells/dates';
import { isNumeric } from '../cells/numbers';
import type { TableRecord } from './records';
import { cellAt, filledWidth, type Shape } from './shape';

/** What the first column of a table is called when it does have a name. */
const LABEL_NAME =
  /(?:^|[\W_])(?:id|name|no|nr|index|key|code|label|date|time(?:stamp)?|year|day|sample|subject|patient|participant|case|item|product|plot|site|station|country|region|state|city|gene)$/i;

/** Row numbers outlast a filter, but whole numbers above this many times the count of rows are measurements or codes. */
const SPARSEST_ROW_NUMBERS = 20;

export function startsWithRowNames(header: TableRecord, rows: readonly TableRecord[], shape: Shape): boolean {
  if (header.cells.length !== shape.width - 1) return false;
  const full = rows.filter((row) => filledWidth(row) === shape.width);
  const firsts = full.map((row) => row.cells[0].trim());
  if (full.length <= rows.length / 2 || new Set(firsts).size < full.length) return false;
  const isQuoted = full.every((row) => row.text.startsWith('"'));
  // R's own row names are text or whole numbers, and it quotes them either way.
  if (firsts.every(isNumeric)) {
    if (isQuoted && full.some((row) => !row.text.endsWith('"'))) return true;
    if (firsts.some((cell) => isDate(cell) || !/^[1-9]\d*$/.test(cell))) return false;
    if (firsts.some((cell) => Number(cell) > SPARSEST_ROW_NUMBERS * full.length) && !isQuoted) return false;
  }
  const name = header.cells[0].trim();
  const suitsSecond = !shape.numericColumns.includes(1) || /(?:date|time|year|day)$/i.test(name);
  if (LABEL_NAME.test(name) && !suitsSecond) return false;
  // Otherwise the extra cell may as well be a remark at the end of each row.
  return isQuoted || full.some((row) => isNumeric(cellAt(row, shape.width - 1)));
}

/** With a row number, or a name in quotes. */
export function startsAsInR({ text, cells }: TableRecord): boolean {
  return text.startsWith('"') || /^[1-9]\d*$/.test(cells[0].trim());
}
