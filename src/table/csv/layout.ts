// Works out how a file is laid out, from its opening lines.
import { indices } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { checkColumnCount } from '../../common/limits';
import { counted, quote } from '../../common/words';
import { isNumeric } from '../cells/numbers';
import type { ColumnHeading } from '../columns/table';
import { chooseDelimiter, declaredDelimiter, openingRecords } from './delimiter';
import { DELIMITERS, SPACES, type ReadingOptions, type Source } from './dialect';
import { openText, type Text } from './encoding';
import { findHeading, type Heading } from './header';
import { openingLines } from './lines';
import type { TableRecord } from './records';
import { cellAt, filledWidth, isBlank, isComment, shapeOf, type Shape } from './shape';

export interface Layout extends Heading {
  readonly text: Text;
  readonly options: ReadingOptions;
  readonly delimiter: string;
  readonly shape: Shape;
  readonly columns: readonly ColumnHeading[];
  /** The rows begin with a name that the header does not mention, as R writes them. */
  readonly hasRowNames: boolean;
  /** The rows among the opening lines. */
  readonly openingRows: readonly TableRecord[];
  readonly notes: readonly string[];
}

const OPENING_LINES = 2000;
const OPENING_CHARACTERS = 2 ** 20;

export function readLayout(source: Source, options: ReadingOptions = {}): Layout {
  const text = openText(source, options.encoding);
  const lines = openingLines(
    text,
    OPENING_LINES + (options.headerLine ?? 0),
    options.headerLine ? Infinity : OPENING_CHARACTERS,
  );
  if (lines.every((line) => line.trim() === ''))
    throw new InputError('The file is empty. Choose a file that holds a table of numbers.');

  const delimiter = options.delimiter
    ? DELIMITERS[options.delimiter]
    : (declaredDelimiter(lines) ?? chooseDelimiter(lines));
  const records = openingRecords(lines, delimiter);
  checkColumnCount(records.reduce((widest, record) => Math.max(widest, filledWidth(record)), 0));
  const shape = shapeOf(records.filter((record) => record.line > (options.headerLine ?? 0)));
  const heading = findHeading(records, shape, options.headerLine);
  const openingRows = records.filter(
    (record) => record.line >= heading.bodyLine && !isBlank(record) && !isComment(record, shape),
  );
  const hasRowNames = heading.header !== undefined && startsWithRowNames(heading.header, openingRows, shape);
  const names = [...(hasRowNames ? [''] : []), ...(heading.header?.cells ?? [])];
  const width = Math.max(
    names.findLastIndex((name) => name.trim() !== '') + 1,
    heading.header ? 0 : shape.width,
    ...shape.numericColumns.map((column) => column + 1),
  );
  const columns = indices(width).map((position) => ({ name: nameOf(names.at(position) ?? '', position), position }));

  const layout = { ...heading, text, options, delimiter, shape, columns, hasRowNames, openingRows };
  return { ...layout, notes: describe(layout, records) };
}

function nameOf(cell: string, position: number): string {
  return cell.trim() || `column ${position + 1}`;
}

function startsWithRowNames(header: TableRecord, rows: readonly TableRecord[], shape: Shape): boolean {
  if (header.cells.length !== shape.width - 1) return false;
  const full = rows.filter((row) => filledWidth(row) === shape.width);
  const distinct = new Set(full.map((row) => row.cells[0])).size === full.length;
  // Otherwise the extra cell may as well be a remark at the end of each row.
  const endsInData =
    full.some((row) => isNumeric(cellAt(row, shape.width - 1))) || full.every((row) => row.text.startsWith('"'));
  return full.length > rows.length / 2 && distinct && endsInData;
}

function describe(layout: Omit<Layout, 'notes'>, records: readonly TableRecord[]): string[] {
  const { text, options, delimiter, header, units, bodyLine } = layout;
  const passedOver = records.filter((record) => record.line < (header?.line ?? bodyLine) && !isBlank(record)).length;
  const delimiterName = Object.entries(DELIMITERS).find(([, mark]) => mark === delimiter)?.[0];
  const separators = delimiter === SPACES ? 'spaces' : delimiterName ? `${delimiterName}s` : quote(delimiter);
  return [
    !options.encoding &&
      text.encoding === 'windows-1252' &&
      'The file is not UTF-8, so it was read as Windows-1252. If names look wrong, set the encoding.',
    !options.encoding &&
      text.encoding.startsWith('utf-') &&
      text.encoding !== 'utf-8' &&
      `The file was read as ${text.encoding.toUpperCase()}.`,
    !options.delimiter &&
      delimiter !== DELIMITERS.comma &&
      layout.columns.length > 1 &&
      `Columns were taken to be separated by ${separators}.`,
    !header &&
      options.headerLine === undefined &&
      `No header was found, so columns are named by position and the rows start on line ${bodyLine}.`,
    header &&
      !options.headerLine &&
      passedOver > 0 &&
      `Line ${header.line} was taken as the header, passing over ${counted(passedOver, 'line')} above it.`,
    units && `Line ${units.line} was taken as a row of units.`,
    layout.hasRowNames && 'The header is one name short, so the first column was taken as row names.',
  ].filter((note) => typeof note === 'string');
}
