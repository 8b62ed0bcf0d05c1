// Reads every column that could be of use, and gives each its role.
import { countWhere, valuesWhere } from '../../common/arrays';
import { isNumeric } from '../../table/cells/numbers';
import { atPosition } from '../../table/columns/references';
import type { ColumnHeading, ColumnPreview, Table, WantedColumns } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { codesOf } from '../columns/usable-rows';
import type { FitOptions } from '../request/options';
import { withReasonsToOmit } from './omissions';
import { numericRole, textRole, type ColumnRole } from './roles';

export interface ColumnRecord extends ColumnPreview {
  readonly position: number;
  readonly role: ColumnRole;
  /** How many rows have a number here. */
  readonly numbers: number;
  /** The values that stand for "missing" in it. */
  readonly codes: readonly number[];
  /** Why it is modelled only for want of others. */
  readonly reasonToOmit?: string;
}

export interface Survey {
  readonly table: Table;
  /** In the file's order. The columns of a very wide file that were not read are not among them. */
  readonly columns: readonly ColumnRecord[];
}

/** A wider file is read only as far as it takes to fill the limit on chosen columns several times over. */
const MOST_SURVEYED = 200;
/** Numbers are also kept as text when the opening rows have no more different ones than this. */
const MOST_NUMERIC_LEVELS = 20;
/** Text is kept unless its opening cells are longer than this, and mostly different. */
const LONGEST_NAME = 60;

/** `also` are columns that are wanted whatever they hold. */
export function survey(sheet: Sheet, also: WantedColumns, options: FitOptions): Survey {
  const previews = sheet.previews();
  const last = previews.findLastIndex(({ kind }) => kind === 'number');
  const headings = sheet.headings.filter(
    (heading) => heading.position < MOST_SURVEYED || heading.position === last || also.numbers.includes(heading),
  );
  const isText = ({ position }: ColumnHeading): boolean =>
    previews[position].kind === 'text' && previews[position].filled > 0;
  const hasLevels = (heading: ColumnHeading): boolean => {
    const { distinct, filled, samples } = previews[heading.position];
    return (
      distinct <= MOST_NUMERIC_LEVELS ||
      (isText(heading) && (2 * distinct <= filled || samples.every(({ length }) => length <= LONGEST_NAME)))
    );
  };
  const read = (misjudged: readonly ColumnHeading[]): Table =>
    sheet.read({
      numbers: [...new Set([...headings.filter((heading) => !isText(heading)), ...misjudged, ...also.numbers])],
      categories: [...new Set([...headings.filter(hasLevels), ...misjudged, ...also.categories])],
    });

  const first = read([]);
  const misjudged = headings.filter((heading) => isMisjudged(first, heading));
  const table = misjudged.length > 0 ? read(misjudged) : first;
  return surveyOf(sheet, table, headings, options);
}

/** Of these columns alone, which the table has read already. */
export function surveyOf(sheet: Sheet, table: Table, headings: readonly ColumnHeading[], options: FitOptions): Survey {
  const previews = sheet.previews();
  const columns = headings.map(({ position }) => ({
    ...previews[position],
    position,
    ...judge(table, position, previews[position], options),
  }));
  return { table, columns: withReasonsToOmit(table, columns) };
}

/** The rest of the column is not like its opening rows. */
function isMisjudged({ columns, categories }: Table, { position }: ColumnHeading): boolean {
  const [numbers, text] = [atPosition(columns, position), atPosition(categories, position)];
  if (numbers) return numbers.defect !== undefined && !text;
  if (!text) return false;
  const isNumber = text.names.map(isNumeric);
  return (
    2 * countWhere(text.ofRow.length, (row) => isNumber[text.ofRow[row]]) >
    countWhere(text.ofRow.length, (row) => text.ofRow[row] >= 0)
  );
}

function judge(
  table: Table,
  position: number,
  { kind, samples }: ColumnPreview,
  options: FitOptions,
): Pick<ColumnRecord, 'role' | 'numbers' | 'codes'> {
  const [column, text] = [atPosition(table.columns, position), atPosition(table.categories, position)];
  if (!column || column.defect) return { role: text ? textRole(text) : 'text', numbers: 0, codes: [] };
  const codes = codesOf(table, column, options).values;
  const usable = valuesWhere(column.values, (value) => !Number.isNaN(value) && !codes.includes(value));
  const values = usable.length === column.values.length ? column.values : usable;
  const role = numericRole(column, values, kind);
  const isPadded = samples.some((sample) => /^0\d{3,}$/.test(sample));
  return { role: role === 'measurement' && isPadded ? 'identifier' : role, numbers: values.length, codes };
}
