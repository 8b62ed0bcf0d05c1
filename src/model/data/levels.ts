// Subjects with levels of their own. Each column is centred on its subject's mean, as in a regression with fixed effects.
// The same rows make up every mean, so a line through the columns is the same line through what is left of them.
import { indices, maxBy, selectQuantile, sum, valuesWhere } from '../../common/arrays';
import type { Rows } from '../maths/matrices';
import { combined, minus, type Column } from '../maths/weighted';
import { columnsOf, isComplete, rowsOfSubjects, withColumns, type Dataset } from './dataset';

/** Per subject, its rows. */
type Subjects = readonly (readonly number[])[];

export interface Levelled {
  readonly data: Dataset;
  /** Per column, what was taken off each row. */
  readonly levels: readonly Column[];
}

/** A row with a cell this many standard deviations from its subject's median has no say in the level. */
const FURTHEST = 4;
const DEVIATIONS_PER_MEDIAN = 1.5;

/** Before any line is known, a row is judged by its cells. */
export function levelled(data: Dataset): Levelled {
  return centred(data, (columns) => columns.filter((_, column) => !data.terms.includes(column)));
}

/** A regression of a dataset's last columns on its first. */
export interface Line {
  readonly coefficients: Rows;
  readonly root: Rows;
}

/** A row is judged by its covariates, and by its distance from the line that suits its subject best. */
export function levelledAlong(data: Dataset, lines: readonly Line[]): Levelled {
  const design = lines[0].coefficients.length - 1;
  return centred(data, (columns, subjects) => {
    const [covariates, responses] = [columns.slice(0, design), columns.slice(design)];
    const residuals = lines.map(({ coefficients }) =>
      responses.map((values, target) => {
        const line = coefficients.map((row) => row[target]);
        return minus(values, combined(covariates, line, data.rows));
      }),
    );
    const [own] = residuals;
    for (const rows of lines.length > 1 ? subjects : []) {
      const misfitOf = (line: number): number =>
        sum(residuals[line].map((values, target) => misfit(values, rows, Math.hypot(...lines[line].root[target]))));
      const best = residuals[maxBy(indices(lines.length), (line) => -misfitOf(line)) ?? 0];
      own.forEach((values, target) => rows.forEach((row) => (values[row] = best[target][row])));
    }
    return [...covariates.filter((_, column) => !data.terms.includes(column)), ...own];
  });
}

/** The negative log-likelihood of residuals about their median, in which no row counts as further out than `FURTHEST`. */
function misfit(residuals: Column, rows: readonly number[], scatter: number): number {
  const [median, logScatter] = [medianAt(residuals, rows), Math.log(scatter)];
  let total = 0;
  for (const row of rows)
    if (Number.isFinite(residuals[row]))
      total += logScatter + Math.min(FURTHEST, Math.abs(residuals[row] - median) / scatter) ** 2 / 2;
  return total;
}

function centred(whole: Dataset, judged: (columns: readonly Column[], subjects: Subjects) => Column[]): Levelled {
  const subjects = rowsOfSubjects(whole);
  const columns = columnsOf(whole);
  const isOrdinary = ordinaryRows(judged(columns, subjects), subjects);
  const counted = rowsThatCount(subjects, [(row) => isComplete(whole, row), isOrdinary]);
  const levels = columns.map((values) => levelsOf(values, subjects, counted));
  const within = columns.map((values, column) => minus(values, levels[column]));
  return { data: withColumns(whole, within), levels };
}

/** Per subject, its rows that pass the tests. A test that would leave it none is passed over. */
export function rowsThatCount(subjects: Subjects, tests: readonly ((row: number) => boolean)[]): Subjects {
  const passing = (rows: readonly number[], test: (row: number) => boolean): readonly number[] =>
    rows.every(test) || !rows.some(test) ? rows : rows.filter(test);
  return subjects.map((all) => tests.reduce(passing, all));
}

/** Per row, the mean of the `counted` rows of its subject, or NaN where they have no value. */
export function levelsOf(values: Column, subjects: Subjects, counted: Subjects): Column {
  const levels = new Float64Array(values.length).fill(NaN);
  subjects.forEach((rows, subject) => {
    let [total, count] = [0, 0];
    for (const row of counted[subject]) {
      if (!Number.isFinite(values[row])) continue;
      total += values[row];
      count++;
    }
    for (const row of rows) levels[row] = total / count;
  });
  return levels;
}

export function ordinaryRows(columns: readonly Column[], subjects: Subjects): (row: number) => boolean {
  const isFar = new Uint8Array(columns[0].length);
  for (const values of columns) {
    const deviations = new Float64Array(values.length).fill(NaN);
    for (const rows of subjects) {
      const median = medianAt(values, rows);
      for (const row of rows) deviations[row] = Math.abs(values[row] - median);
    }
    const positive = valuesWhere(deviations, (deviation) => deviation > 0);
    const reach = FURTHEST * DEVIATIONS_PER_MEDIAN * selectQuantile(positive, 0.5);
    for (let row = 0; row < isFar.length; row++) if (deviations[row] > reach) isFar[row] = 1;
  }
  return (row) => isFar[row] === 0;
}

/** Of the finite values in these rows. They are few, and a plain array costs less to make than a typed one. */
function medianAt(values: Column, rows: readonly number[]): number {
  const own: number[] = [];
  for (const row of rows) if (Number.isFinite(values[row])) own.push(values[row]);
  return selectQuantile(own, 0.5);
}
