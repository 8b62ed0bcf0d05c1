// What can stand in the way of a fit, each with its remedy.
import { countWhere, positionsOfEach, sortedNumbers } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import { createDatasetToFit } from '../../model/data/dataset';
import { firstDependence } from '../../model/data/rank';
import type { ColumnProfile } from '../../model/data/scaling';
import { isDiagonal, type Side } from '../../model/mixture/specification';
import { atPosition, columnAt, findColumn } from '../../table/columns/references';
import type { CategoryColumn, ColumnHeading, ReadColumn, Table } from '../../table/columns/table';
import { commonLevelsOf, FEWEST_LEVEL_ROWS, MOST_LEVELS } from '../columns/predictors';
import { subjectsOf, variesWithin } from '../columns/subjects';
import type { FitOptions, GapRule } from '../request/options';
import { chosenColumns, namedSubject, type ColumnChoice, type Request } from '../request/request';
import type { Dimensions } from '../request/sides';

/** Beyond these, a variance in the file's units is no longer a double. */
const [SMALLEST_SCALE, LARGEST_SCALE] = [1e-100, 1e60];

export interface Refusal {
  readonly refusal: string;
  /** The column without which it would be gone, and what to say when that is left out. */
  readonly position?: number;
  readonly note?: string;
  /** Two columns are never filled together. They can be grouped side by side, but neither can explain the other. */
  readonly isPair?: boolean;
}

export function isRefusal(found: object): found is Refusal {
  return 'refusal' in found;
}

export function orRefuse<T extends object>(found: T | Refusal): T {
  if (isRefusal(found)) throw new InputError(found.refusal);
  return found;
}

export function dueTo({ name, position }: ColumnHeading, refusal: string, because: string): Refusal {
  return { position, refusal, note: `${quote(name)} was left out, because ${because}.` };
}

export type Pair = readonly [ReadColumn, ReadColumn];

export const NO_MEASUREMENTS: Refusal = {
  refusal:
    'No column holds measurements that vary, so there is nothing to fit. If one should, set the delimiter and the header line.',
};

export function nothingToModel(choice: ColumnChoice, options: FitOptions): Refusal | undefined {
  const responses = choice.responses.length;
  if (choice.covariates.length + responses === 0)
    return { refusal: 'Only categories are chosen, so there is nothing to model. Choose a numeric column too (--y).' };
  if (chosenColumns(choice).length === responses)
    return {
      refusal:
        'No covariate is chosen. Choose at least one (--x); to group rows with no regression, choose covariates alone.',
    };
  if (responses === 0 && options.covariates === 'fixed') {
    return {
      refusal:
        'With fixed covariates and no response there is nothing to model. Choose a response (--y), or let the covariates be random.',
    };
  }
  return undefined;
}

export interface Counted {
  /** Its columns are the covariates, the responses, and then the numbers that are allowed for. */
  readonly table: Table;
  /** The covariates and responses, before any row was left out. */
  readonly asRead: readonly ReadColumn[];
  readonly dimensions: Dimensions;
}

export function tooFewRows(
  { table, asRead, dimensions }: Counted,
  needed: number,
  purpose: string,
): Refusal | undefined {
  const { lines, skipped } = table;
  if (lines.length >= needed) return undefined;
  const gaps = asRead.map(({ values }) => countWhere(values.length, (row) => Number.isNaN(values[row])));
  const isForGaps = Math.max(...gaps) > 0 && skipped.length > 0;
  const column = asRead[isForGaps ? gaps.lastIndexOf(Math.max(...gaps)) : Math.max(0, dimensions.covariates - 1)];
  const first = skipped.at(0);
  const sentences = [
    `There are too few rows: ${lines.length} usable, and ${purpose} with ${counted(asRead.length, 'column')} would need ${needed}.`,
    first && `Of ${counted(skipped.length, 'row')} left out, the first is on line ${first.line}: ${first.reason}`,
    'Add rows, or ask for fewer columns or groups.',
  ];
  const because = isForGaps ? 'its gaps leave too few rows' : 'there are too few rows for so many columns';
  return dueTo(column, sentences.filter(Boolean).join(' '), because);
}

export function tooFewNumbers(columns: readonly ReadColumn[], needed: number): Refusal | undefined {
  for (const column of columns) {
    const filled = sortedNumbers(column.values).length;
    if (filled >= needed) continue;
    return dueTo(
      column,
      `Column ${quote(column.name)} has only ${counted(filled, 'number')}, and it would need ${needed}. Leave it out, or choose fewer columns.`,
      `it has only ${counted(filled, 'number')}`,
    );
  }
  return undefined;
}

export function pairsNeverTogether(columns: readonly ReadColumn[]): Pair[] {
  const partial = columns.filter(({ values }) => values.includes(NaN) && !values.every(Number.isNaN));
  return partial.flatMap((second, index) =>
    partial
      .slice(0, index)
      .filter((first) => first.values.every((value, row) => Number.isNaN(value + second.values[row])))
      .map((first): Pair => [first, second]),
  );
}

export function neverTogether([first, second]: Pair): string {
  return `${quote(first.name)} and ${quote(second.name)} are never filled in the same row.`;
}

/** A pair is refused when just one of its columns is among `related`, or under `skip` when any is. */
export function unrelatedPair(
  pairs: readonly Pair[],
  related: readonly ReadColumn[],
  missing: GapRule,
): Refusal | undefined {
  const pair = pairs.find(
    (columns) => missing === 'skip' || columns.filter((column) => related.includes(column)).length === 1,
  );
  if (!pair) return undefined;
  const remedy =
    missing === 'skip'
      ? 'So no row is complete. Leave one out, or set --missing use.'
      : 'So neither can explain the other. Leave one out, or give both as covariates with no response.';
  const because = `it is never filled together with ${quote(pair[1].name)}`;
  return { ...dueTo(pair[0], `${neverTogether(pair)} ${remedy}`, because), isPair: true };
}

export function unusableSpread(
  { table, dimensions }: Counted,
  profiles: readonly ColumnProfile[],
): Refusal | undefined {
  const { covariates, responses } = dimensions;
  for (const [index, { distinctValues, centre, scale }] of profiles.entries()) {
    const column = table.columns[index];
    const role = index < covariates || index >= covariates + responses ? 'covariate' : 'response';
    if (distinctValues === 1)
      return dueTo(
        column,
        `Column ${quote(column.name)} is ${centre} in every row, so it cannot be a ${role}. Leave it out.`,
        'it does not vary',
      );
    if (scale < SMALLEST_SCALE || scale > LARGEST_SCALE)
      return dueTo(
        column,
        `Column ${quote(column.name)} varies by about ${scale.toPrecision(1)}, which is too extreme to compute with. Express it in another unit.`,
        'its values are too extreme to compute with',
      );
  }
  return undefined;
}

export function collinearity(
  table: Table,
  profiles: readonly ColumnProfile[],
  { covariates, responses, dispensable = [] }: Request,
  structures: readonly Side[][],
): Refusal | undefined {
  if (responses.length === 0 && structures.some(([side]) => isDiagonal(side))) return undefined;
  const values = table.columns.map((column) => column.values);
  const data = createDatasetToFit(values, profiles);
  const mayGo = (reference: string): boolean => dispensable.includes(reference) && covariates.length > 1;
  const dependence = firstDependence(data, [
    ...covariates.map((reference) => (mayGo(reference) ? 'all' : 'own')),
    // A response that follows a formula can be fitted, which is worth while if any row breaks it.
    ...responses.map((reference) => (mayGo(reference) && data.grossRows.length === 0 ? 'all' : undefined)),
  ]);
  if (!dependence) return undefined;
  const column = table.columns[dependence.column];
  const others = listed(dependence.on.map((other) => quote(table.columns[other].name)));
  return dueTo(
    column,
    `Column ${quote(column.name)} is a linear function of ${others}, so the covariates are collinear. Leave one of them out.`,
    `it is computed from ${others}`,
  );
}

export function unusableLevels(column: CategoryColumn): Refusal | undefined {
  const [name, { length }] = [quote(column.name), commonLevelsOf(column)];
  if (length < 2)
    return dueTo(
      column,
      `Column ${name} does not have two levels with ${FEWEST_LEVEL_ROWS} rows each, so it cannot be a category. Leave it out.`,
      'it has too few rows in its levels',
    );
  if (length <= MOST_LEVELS) return undefined;
  return dueTo(
    column,
    `Column ${name} has ${length} levels, and the limit for a category is ${MOST_LEVELS}. Merge some, or leave it out.`,
    'it has too many levels',
  );
}

export function unusableSubjects(
  table: Table,
  measurements: readonly ReadColumn[],
  request: Request,
  { subjectLevels }: FitOptions,
): Refusal | undefined {
  const subject = namedSubject(request);
  if (subject === undefined) return undefined;
  const column = columnAt(table, table.categories, subject);
  const [name, subjects] = [quote(column.name), positionsOfEach(subjectsOf(column).ofRow)];
  const remedy = 'Choose the column that says whose row it is, such as a patient or a shop, or leave out --subject.';
  const fitted = chosenColumns(request).map((reference) => findColumn(table.headings, reference));
  if (atPosition(fitted, column.position))
    return { refusal: `Column ${name} is both fitted and the subject. Use it as one or the other.` };
  if (subjects.length === table.lines.length)
    return { refusal: `No two rows have the same value of ${name}, so it names rows and not subjects. ${remedy}` };
  if (subjects.length === 1)
    return { refusal: `Column ${name} has only one value, so all the rows would be one subject. ${remedy}` };
  const constant = subjectLevels && measurements.find((each) => !variesWithin(each, subjects));
  if (!constant) return undefined;
  return dueTo(
    constant,
    `Column ${quote(constant.name)} is constant within each ${name}, so the subjects' levels take it up. Leave it out, or leave out --subject-levels.`,
    `it is constant within each ${name}`,
  );
}
