// Reads every column that could be of use, and makes the one record of what each is. The planner and every witness go by it.
import { countWhere, maxBy, valuesWhere } from '../../common/arrays';
import { findSums, FEW_NEIGHBOURS, type Relation } from '../../model/choice/sums';
import { isNumeric } from '../../table/cells/numbers';
import { atPosition } from '../../table/columns/references';
import type { ColumnHeading, ColumnPreview, Table, WantedColumns } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { hintsOf } from '../columns/name-hints';
import { codesOf, withoutCodes } from '../columns/usable-rows';
import type { FitOptions } from '../request/options';
import { isExported, numericRole, textRole, type ColumnRole, type NumericRole } from './roles';

export interface ColumnRecord extends ColumnPreview, NumericRole {
  readonly position: number;
  /** How many rows have a number here. */
  readonly numbers: number;
  /** The values that stand for "missing" in it. */
  readonly codes: readonly number[];
  /** Why it is modelled only for want of others. */
  readonly reasonToOmit?: string;
  /** Its name is that of a survey's weights. It is a measurement only if the others explain it. */
  readonly mayBeWeights?: boolean;
}

export interface Survey {
  readonly table: Table;
  /** In the file's order. The columns of a very wide file that were not read are not among them. */
  readonly columns: readonly ColumnRecord[];
  /** The columns that add up. A term's column is its position in the file. */
  readonly sums: readonly Relation[];
}

/** A wider file is read only as far as it takes to fill the limit on chosen columns several times over. */
const MOST_SURVEYED = 200;
/** Numbers are also kept as text when the opening rows have no more different ones than this. */
const MOST_NUMERIC_LEVELS = 20;
/** Text is kept unless its opening cells are longer than this, and mostly different. */
const LONGEST_NAME = 60;

/** A running total has this many steps one way for each the other way. Groups would only cut it into stretches of time. */
const RISES_PER_FALL = 30;

/** Below this share of the fullest measurement's rows, a column slows every run and tells it little. */
const SELDOM = 0.25;

const SUMMED_ROLES: readonly ColumnRole[] = ['measurement', 'spiked', 'code', 'date'];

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
  return { table, columns: withReasonsToOmit(table, columns), sums: sumsAmong(table, columns) };
}

/** For measurements that a mixture can make nothing of. The witnesses that need no model check them. */
function withReasonsToOmit(table: Table, columns: readonly ColumnRecord[]): ColumnRecord[] {
  const runs = ({ position }: ColumnRecord): boolean => goesOneWay(atPosition(table.columns, position)?.values);
  const isInOrderOfTime = columns.some((column) => column.role === 'date' && runs(column));
  const isMeasured = ({ role }: ColumnRecord): boolean => role === 'measurement' || role === 'spiked';
  const fullest = Math.max(...columns.filter(isMeasured).map(({ numbers }) => numbers));
  return columns.map((column) => {
    if (!isMeasured(column)) return column;
    if (column.numbers < SELDOM * fullest) return { ...column, reasonToOmit: 'seldom filled' };
    return isInOrderOfTime && runs(column) ? { ...column, reasonToOmit: 'runs one way with time' } : column;
  });
}

function goesOneWay(cells: Float64Array = new Float64Array()): boolean {
  const values = valuesWhere(cells, (value) => !Number.isNaN(value));
  const [rises, falls] = [1, -1].map((sign) =>
    countWhere(values.length, (row) => sign * (values[row] - values[row - 1]) > 0),
  );
  return Math.max(rises, falls) >= RISES_PER_FALL * Math.max(1, Math.min(rises, falls));
}

function sumsAmong(table: Table, columns: readonly ColumnRecord[]): Relation[] {
  // In a wide table the terms of a sum are sought among neighbours, from whichever end.
  const ends =
    columns.length > 0 && columns[0].name > columns[columns.length - 1].name ? columns.toReversed() : columns;
  const terms = (columns.length > FEW_NEIGHBOURS ? ends : inOrderOfName(columns)).flatMap(
    ({ name, position, role, codes }) => {
      const column = atPosition(table.columns, position);
      const isExact = column && !column.notation.hasBounds && column.notation.scale !== 'multiple';
      // A 0 adds up, whatever it stands for.
      const gaps = { values: codes.filter((code) => code !== 0), isGuess: false };
      return isExact && SUMMED_ROLES.includes(role) && !isExported(name) ? withoutCodes(column, gaps) : [];
    },
  );
  return findSums(terms.map(({ values }) => values)).map((sum) => {
    const placed = sum.terms.map(({ column, sign }) => ({ column: terms[column].position, sign }));
    const total = placed.splice(0, placed[0].sign < 0 ? 1 : 0);
    return { ...sum, terms: [...total, ...placed.sort((one, other) => one.column - other.column)] };
  });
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
  { name, kind, samples }: ColumnPreview,
  options: FitOptions,
): Omit<ColumnRecord, keyof ColumnPreview | 'position'> {
  const [column, text] = [atPosition(table.columns, position), atPosition(table.categories, position)];
  if (!column || column.defect) return { role: text ? textRole(text) : 'text', numbers: 0, codes: [] };
  const codes = codesOf(table, column, options).values;
  const usable = valuesWhere(column.values, (value) => !Number.isNaN(value) && !codes.includes(value));
  const values = usable.length === column.values.length ? column.values : usable;
  const hints = hintsOf(name);
  const found = numericRole(column, values, kind, hints);
  const isPadded = found.role === 'measurement' && samples.some((sample) => /^0\d{3,}$/.test(sample));
  const role = isPadded ? 'identifier' : found.role;
  return { ...found, role, numbers: values.length, codes, mayBeWeights: hints.has('sampling weight') };
}

/** The column by which rows are put in order: dates before years, and those before a count. Of such, the finest. */
export function timeColumnAmong(columns: readonly ColumnRecord[]): ColumnRecord | undefined {
  const times = inOrderOfName(columns.filter(({ isTime, numbers }) => isTime && numbers > 0));
  const kinds = [times.filter(({ kind }) => kind === 'date'), times.filter(({ role }) => role === 'date'), times];
  return maxBy(kinds.find(({ length }) => length > 0) ?? [], ({ numbers, distinct }) => numbers * distinct);
}

/** An order that does not depend on the file's. */
export function inOrderOfName<Column extends { readonly name: string }>(columns: readonly Column[]): Column[] {
  return columns.toSorted((one, other) => Number(one.name > other.name) - Number(one.name < other.name));
}
