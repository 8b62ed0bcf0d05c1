// Subjects with levels of their own. Each column is centred on its subject's mean, as in a regression with fixed effects.
// The same rows make up every mean, so a line through the columns is the same line through what is left of them.
import { doublesOf, indices, maxBy, selectQuantile, sum, valuesWhere } from '../../common/arrays';
import type { Rows } from '../maths/matrices';
import { combined } from '../maths/weighted';
import { columnOf, isComplete, rowsOfSubjects, selectRows, storeColumn, type Dataset } from './dataset';

type Column = Float64Array;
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
      responses.map((values, target) =>
        combined(
          covariates,
          coefficients.map((row) => row[target]),
          data.rows,
        ).map((fitted, row) => values[row] - fitted),
      ),
    );
    const [own] = residuals;
    for (const rows of lines.length > 1 ? subjects : []) {
      const misfitOf = (line: number): number =>
        sum(
          residuals[line].map((values, target) =>
            misfit(
              doublesOf(rows, (row) => values[row]),
              Math.hypot(...lines[line].root[target]),
            ),
          ),
        );
      const best = residuals[maxBy(indices(lines.length), (line) => -misfitOf(line)) ?? 0];
      own.forEach((values, target) => rows.forEach((row) => (values[row] = best[target][row])));
    }
    return [...covariates.filter((_, column) => !data.terms.includes(column)), ...own];
  });
}

/** The negative log-likelihood of residuals about their median, in which no row counts as further out than `FURTHEST`. */
function misfit(residuals: Column, scatter: number): number {
  const present = valuesWhere(residuals, Number.isFinite);
  const median = selectQuantile(present, 0.5);
  return present.reduce(
    (total, value) => total + Math.min(FURTHEST, Math.abs(value - median) / scatter) ** 2 / 2,
    present.length * Math.log(scatter),
  );
}

function centred(whole: Dataset, judged: (columns: readonly Column[], subjects: Subjects) => Column[]): Levelled {
  const [data, subjects] = [selectRows(whole, indices(whole.rows)), rowsOfSubjects(whole)];
  const columns = indices(whole.columns).map((column) => columnOf(whole, column));
  const isOrdinary = ordinaryRows(judged(columns, subjects), subjects);
  const counted = rowsThatCount(subjects, [(row) => isComplete(whole, row), isOrdinary]);
  const levels = columns.map((values, column) => {
    const own = levelsOf(values, subjects, counted);
    storeColumn(
      data,
      column,
      values.map((value, row) => value - own[row]),
    );
    return own;
  });
  return { data, levels };
}

/** Per subject, its rows that pass the tests. A test that would leave it none is passed over. */
export function rowsThatCount(subjects: Subjects, tests: readonly ((row: number) => boolean)[]): Subjects {
  return subjects.map((all) => tests.reduce((rows, test) => (rows.some(test) ? rows.filter(test) : rows), all));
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
      const median = selectQuantile(
        valuesWhere(
          doublesOf(rows, (row) => values[row]),
          Number.isFinite,
        ),
        0.5,
      );
      for (const row of rows) deviations[row] = Math.abs(values[row] - median);
    }
    const reach =
      FURTHEST *
      DEVIATIONS_PER_MEDIAN *
      selectQuantile(
        valuesWhere(deviations, (deviation) => deviation > 0),
        0.5,
      );
    deviations.forEach((deviation, row) => (isFar[row] ||= Number(deviation > reach)));
  }
  return (row) => isFar[row] === 0;
}
