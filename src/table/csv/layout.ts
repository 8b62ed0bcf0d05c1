// Works out how a file is laid out, from its opening lines.
import { tabulate } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { checkColumnCount } from '../../common/limits';
import { counted, listed, quote } from '../../common/words';
import { headingAt } from '../columns/references';
import type { ColumnHeading } from '../columns/table';
import { chooseDelimiter, declaredDelimiter, openingRecords } from './delimiter';
import { DELIMITERS, SPACES, type Dialect, type ReadingOptions, type Source } from './dialect';
import { openText, type Text } from './encoding';
import { findHeading, type Heading } from './header';
import { openingLines } from './lines';
import { chooseQuoting } from './quoting';
import type { TableRecord } from './records';
import { filledWidth, isBlank, isComment, shapeOf, suffixRemover, type Shape } from './shape';
import { startsAsInR, startsWithRowNames } from './short-header';

export interface Layout extends Heading, Dialect {
  readonly text: Text;
  readonly options: ReadingOptions;
  readonly withoutSuffixes: (record: TableRecord) => TableRecord;
  readonly shape: Shape;
  readonly columns: readonly ColumnHeading[];
  /** The rows begin with a name that the header does not mention, as R writes them. */
  readonly hasRowNames: boolean;
  /** How many names the header has, when the rows have more columns and nothing shows for certain which is lacking. */
  readonly namedColumns?: number;
  /** The rows among the opening lines. */
  readonly openingRows: readonly TableRecord[];
  readonly notes: readonly string[];
}

export const OPENING_LINES = 2000;
const OPENING_CHARACTERS = 2 ** 20;

export function readLayout(source: Source, options: ReadingOptions = {}): Layout {
  const text = openText(source, options.encoding);
  const chosenLine = options.headerLine ?? 0;
  const lines = openingLines(text, OPENING_LINES + chosenLine, chosenLine ? Infinity : OPENING_CHARACTERS);
  if (lines.every((line) => line.trim() === ''))
    throw new InputError('The file is empty. Choose a file that holds a table of numbers.');

  const quoting = chooseQuoting(lines);
  const delimiter = options.delimiter
    ? DELIMITERS[options.delimiter]
    : (declaredDelimiter(lines) ?? chooseDelimiter(lines, quoting));
  const written = openingRecords(lines, delimiter, quoting);
  checkColumnCount(written.reduce((widest, record) => Math.max(widest, filledWidth(record)), 0));
  const withoutSuffixes = suffixRemover(written);
  const records = written.map(withoutSuffixes);
  const shape = shapeOf(records.filter((record) => record.line > chosenLine));
  const heading = findHeading(records, shape, options.headerLine);
  const { header, bodyLine } = heading;
  const openingRows = records.filter((row) => row.line >= bodyLine && !isBlank(row) && !isComment(row, shape));
  const hasRowNames = header !== undefined && startsWithRowNames(header, openingRows, shape);
  const names = [...(hasRowNames ? [''] : []), ...(header?.cells ?? [])];
  const width = Math.max(
    names.findLastIndex((name) => name.trim() !== '') + 1,
    header ? 0 : shape.width,
    ...shape.numericColumns.map((column) => column + 1),
  );
  const columns = tabulate(width, (position) => headingAt(position, names.at(position)));
  const isHeaderShort = header && header.cells.length < width && !(hasRowNames && openingRows.every(startsAsInR));
  const namedColumns = isHeaderShort ? header.cells.length : undefined;

  const layout = {
    ...heading,
    text,
    options,
    delimiter,
    quoting,
    withoutSuffixes,
    shape,
    columns,
    hasRowNames,
    namedColumns,
    openingRows,
  };
  return { ...layout, notes: describe(layout, records) };
}

function describe(layout: Omit<Layout, 'notes'>, records: readonly TableRecord[]): string[] {
  const { text, options, delimiter, header, annotations, bodyLine } = layout;
  const passedOver = records.filter((record) => record.line < (header?.line ?? bodyLine) && !isBlank(record)).length;
  const delimiterName = Object.entries(DELIMITERS).find(([, mark]) => mark === delimiter)?.[0];
  const separators = delimiter === SPACES ? 'spaces' : delimiterName ? `${delimiterName}s` : quote(delimiter);
  return [
    text.note,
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
    annotations.length > 0 &&
      `${annotations.length > 1 ? 'Lines' : 'Line'} ${listed(annotations.map(({ line }) => String(line)))} under the header ${annotations.length > 1 ? 'were' : 'was'} taken for units or descriptions. If the names are there, set the header line.`,
    layout.quoting === 'whole lines' && 'Whole lines are in quotes, and were split inside them.',
    layout.quoting === 'backslash' && 'A quote after a backslash was taken as part of its cell.',
    header &&
      !layout.hasRowNames &&
      header.cells.length === layout.columns.length - 1 &&
      `The header is one name short, so the last column is called "column ${layout.columns.length}". If the first is the one without a name, add one for it.`,
    layout.hasRowNames &&
      'The header is one name short, so the first column was taken as row names. If it is the last that has no name, add one for it.',
  ].filter((note) => typeof note === 'string');
}
