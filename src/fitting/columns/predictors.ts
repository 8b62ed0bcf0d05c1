// Predictors are the covariates that are taken as they are: categories, and numbers that are not Gaussian.
// Each has one or more terms, which are rows of the coefficients.
import { countWhere, doublesOf, positionsWhere, sum } from '../../common/arrays';
import { counted, listed, quote } from '../../common/words';
import type { Columns } from '../../model/choice/effects';
import { profileColumn } from '../../model/data/scaling';
import type { CategoryColumn, NumericColumn } from '../../table/columns/table';

export const MOST_LEVELS = 50;

export interface Term {
  /** The term is 1 in the rows of this level, and otherwise 0. Without a level it is the column's number. */
  readonly level?: string;
  /** Its usual value, which is also that of a row whose level or number is not known. */
  readonly centre: number;
  readonly scale: number;
  /** What one unit of it adds to each of the report's columns, in every group alike. */
  readonly effects: readonly number[];
}

export interface Predictor {
  readonly name: string;
  readonly reference: string;
  /** The level that the others are compared with. A number has none. */
  readonly baseLevel?: string;
  /** It is only allowed for: no group has coefficients of its own for it. Such predictors come last. */
  readonly isShared: boolean;
  /** Its levels are subjects, and the user did not name it. It is taken out of a report before that is saved. */
  readonly isWithheld?: boolean;
  readonly isDate?: boolean;
  readonly missingCodes?: readonly number[];
  readonly terms: readonly Term[];
}

export interface ReadPredictor {
  readonly predictor: Predictor;
  /** Per row: a number, or for a category 0 at the base level and else 1 + its term. NaN where neither is known. */
  readonly cells: Float64Array;
}

/** The level of an empty cell. */
export const BLANK = '';

/** The effect of a level or a subject with fewer rows would only repeat them, and swallow their mistakes. */
export const FEWEST_LEVEL_ROWS = 3;

/** 1, 1.0 and 1,0 are one level. */
function levelOf(text: string): string {
  return /^-?\d{1,15}[.,]0{1,2}$/.test(text) ? text.replace(/[.,]0+$/, '') : text;
}

/** How many rows each level has, of those that occur. */
export function rowsOfLevels({ names, ofRow }: CategoryColumn): Map<string, number> {
  const [counts, levels] = [new Int32Array(names.length + 1), new Map<string, number>()];
  for (let row = 0; row < ofRow.length; row++) counts[ofRow[row] + 1]++;
  counts.forEach((rows, index) => {
    const level = levelOf(names[index - 1] ?? BLANK);
    if (rows > 0) levels.set(level, rows + (levels.get(level) ?? 0));
  });
  return levels;
}

/** The commonest first. */
export function levelsOf(column: CategoryColumn): { level: string; rows: number }[] {
  return Array.from(rowsOfLevels(column), ([level, rows]) => ({ level, rows })).sort(
    (left, right) => right.rows - left.rows || compareLevels(left.level, right.level),
  );
}

export function compareLevels(left: string, right: string): number {
  return Number(left) - Number(right) || Number(left > right) - Number(left < right);
}

export function commonLevelsOf(column: CategoryColumn): { level: string; rows: number }[] {
  return levelsOf(column).filter(({ rows }) => rows >= FEWEST_LEVEL_ROWS);
}

/** The column needs two common levels. */
export function categoryPredictor(column: CategoryColumn, reference: string, isShared: boolean): ReadPredictor {
  const common = commonLevelsOf(column);
  const [base] = common.filter(({ level }) => level !== BLANK);
  const known = sum(common.map(({ rows }) => rows));
  const terms = common
    .filter((level) => level !== base)
    .sort((left, right) => compareLevels(left.level, right.level))
    .map(({ level, rows }) => ({ level, centre: rows / known, scale: 1, effects: [] }));
  const predictor = { name: column.name, reference, baseLevel: base.level, isShared, terms };
  return { predictor, cells: levelCells(predictor, column) };
}

export function numberPredictor(
  { name, values, isDate }: NumericColumn,
  reference: string,
  codes: readonly number[],
): ReadPredictor {
  const { centre, scale } = profileColumn(values);
  const blanks = countWhere(values.length, (row) => Number.isNaN(values[row]));
  const blank =
    blanks >= FEWEST_LEVEL_ROWS ? [{ level: BLANK, centre: blanks / values.length, scale: 1, effects: [] }] : [];
  const missingCodes = codes.length > 0 ? codes : undefined;
  const terms = [{ centre, scale, effects: [] }, ...blank];
  return { predictor: { name, reference, isShared: true, isDate, missingCodes, terms }, cells: values };
}

export function levelCells({ baseLevel, terms }: Predictor, { names, ofRow }: CategoryColumn): ReadPredictor['cells'] {
  const levels = [baseLevel, ...terms.map(({ level }) => level)];
  const cells = [BLANK, ...names]
    .map((name) => levels.indexOf(levelOf(name)))
    .map((index) => (index < 0 ? NaN : index));
  return doublesOf(ofRow, (index) => cells[index + 1]);
}

export function termValue({ baseLevel, terms }: Predictor, term: number, cell: number): number {
  if (baseLevel === undefined && term > 0) return Number(Number.isNaN(cell));
  if (Number.isNaN(cell)) return terms[term].centre;
  return baseLevel === undefined ? cell : Number(cell === term + 1);
}

/** The terms as columns to fit. A level moves in steps of 1. */
export function termColumns(read: readonly ReadPredictor[]): Columns {
  const terms = read.flatMap(({ predictor, cells }) =>
    predictor.terms.map(({ level, centre, scale }, term) => {
      const values = doublesOf(cells, (cell) => termValue(predictor, term, cell));
      const rounding =
        level === undefined
          ? profileColumn(values)
          : { step: 1, finestStep: 1, distinctValues: 2, grossLimit: Infinity };
      return { values, profile: { ...rounding, centre, scale } };
    }),
  );
  return { values: terms.map(({ values }) => values), profiles: terms.map(({ profile }) => profile) };
}

/** What there is to say about the rows whose level has no coefficient of its own. */
export function unknownLevelNotes(
  { predictor, cells }: ReadPredictor,
  column: CategoryColumn,
  because: string,
): string[] {
  const rows = positionsWhere(cells.length, (row) => Number.isNaN(cells[row]));
  if (rows.length === 0) return [];
  const levels = [...new Set(rows.map((row) => column.ofRow[row]))].map((index) =>
    index < 0 ? 'blank' : quote(column.names[index]),
  );
  return [
    `${quote(predictor.name)} is ${listed(levels).replace(' and ', ' or ')} in ${counted(rows.length, 'row')}. ${because}, so the average of the levels stands in.`,
  ];
}
