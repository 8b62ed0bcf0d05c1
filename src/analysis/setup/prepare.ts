// From a file and a request to a table that can be fitted, or to the reason why not.
import { tabulate } from '../../common/arrays';
import { ColumnError, InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { counted, listed, quote } from '../../common/words';
import { createDatasetToFit, knownGroup, NO_GROUP, type Dataset } from '../../model/data/dataset';
import { firstDependence } from '../../model/data/rank';
import { LARGEST_STANDARDISED, profileColumn, standardise, type ColumnProfile } from '../../model/data/scaling';
import { fewestGroupRows, isDiagonal, type Side } from '../../model/mixture/specification';
import { withFormulaFloors } from '../../model/search/formula';
import type { CategoryColumn } from '../../table/body';
import { findColumn, referenceTo } from '../../table/columns';
import type { Source } from '../../table/dialect';
import { readLayout, type Column, type Layout } from '../../table/layout';
import { readTable, type Table, type TableRequest } from '../../table/table';
import { knownGroupsOf, tidyCategories } from './categories';
import type { ColumnReport } from './columns';
import { parseOptions, type FitOptions } from './options';
import type { Request } from './request';
import { candidateSides, type Dimensions } from './sides';
import { withUsableColumns } from './suggested';

export interface Prepared {
  readonly table: Table;
  readonly data: Dataset;
  readonly dimensions: Dimensions;
  readonly columns: readonly ColumnReport[];
  readonly options: FitOptions;
  /** The numbers of groups to report. */
  readonly groupCounts: readonly number[];
  readonly known?: CategoryColumn;
  readonly compare?: CategoryColumn;
  readonly notes: readonly string[];
}

const MOST_CATEGORIES = 100;
const FEW_DISTINCT_VALUES = 10;
/** Beyond these, a variance in the file's units is no longer a double. */
const [SMALLEST_SCALE, LARGEST_SCALE] = [1e-100, 1e60];

export function prepare(source: Source, request: Request): Prepared {
  const { delimiter, decimal, headerLine, encoding, ...options } = parseOptions(request.options);
  const layout = readLayout(source, { delimiter, decimal, headerLine, encoding });
  const { result, notes } = withUsableColumns(layout, request, (chosen) => prepareColumns(layout, chosen, options));
  return { ...result, notes: [...notes, ...result.notes] };
}

function prepareColumns(layout: Layout, request: Request, options: FitOptions): Prepared {
  const dimensions = { covariates: request.covariates.length, responses: request.responses.length };
  checkChoice(dimensions, options);
  const numbers = distinctColumns(layout, [...request.covariates, ...request.responses]);
  const categories = [request.known, request.compare].flatMap((reference) =>
    reference ? [findColumn(layout, reference)] : [],
  );
  const table = readTable(layout, { numbers, categories, missingCodes: codesOf(layout, numbers, options) });

  const structures = candidateSides(dimensions, options);
  const rowsPerGroup = Math.min(...structures.map(fewestGroupRows));
  checkRows(table, dimensions, Math.max(rowsPerGroup, 4), 'one group');
  const profiles = table.columns.map(({ values }) => profileColumn(values));
  checkSpread(table, profiles, dimensions);
  const known = request.known ? tidyCategories(table.categories[0], LIMITS.groups) : undefined;
  const compare = request.compare
    ? tidyCategories(table.categories[categories.length - 1], MOST_CATEGORIES)
    : undefined;
  const rounded = createDatasetToFit(
    table.columns.map(({ values }) => values),
    profiles,
    known && knownGroupsOf(known, known.names),
  );
  const data = withFormulaFloors(rounded, profiles, dimensions.covariates);
  checkRank(table, data, request, structures);

  const range = feasibleGroups(table, dimensions, data, options, rowsPerGroup);
  const columns = table.columns.map(({ name, isDate, missingCodes }, index) => {
    const { centre, scale } = profiles[index];
    return { name, reference: referenceTo(layout.columns, numbers[index]), isDate, centre, scale, missingCodes };
  });
  const notes = [...table.notes, ...columnNotes(table, profiles, dimensions, options), ...range.notes];
  return { table, data, dimensions, columns, options, groupCounts: range.groupCounts, known, compare, notes };
}

function checkChoice({ covariates, responses }: Dimensions, options: FitOptions): void {
  if (covariates === 0)
    throw new InputError(
      'No covariate is chosen. Choose at least one (--x); to group rows with no regression, choose covariates alone.',
    );
  if (responses === 0 && options.covariates === 'fixed') {
    throw new InputError(
      'With fixed covariates and no response there is nothing to model. Choose a response (--y), or let the covariates be random.',
    );
  }
}

function distinctColumns(layout: Layout, references: readonly string[]): Column[] {
  const columns = references.map((reference) => findColumn(layout, reference));
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated)
    throw new InputError(
      `Column ${quote(repeated.name)} is chosen twice. Use it once, as a response or as a covariate.`,
    );
  return columns;
}

function codesOf(
  layout: Layout,
  numbers: readonly Column[],
  { missingCodes }: FitOptions,
): TableRequest['missingCodes'] {
  return numbers.map((own) =>
    missingCodes === 'auto'
      ? 'guess'
      : missingCodes
          .filter(({ column }) => column === undefined || findColumn(layout, column) === own)
          .map(({ value }) => value),
  );
}

function checkRows(
  { lines, skipped, columns, gapCounts }: Table,
  { covariates }: Dimensions,
  needed: number,
  purpose: string,
): void {
  if (lines.length >= needed) return;
  const leftOut =
    skipped.length > 0
      ? ` (${counted(skipped.length, 'row')} left out; line ${skipped[0].line}: ${skipped[0].reason.slice(0, -1)})`
      : '';
  const mostGaps = Math.max(...gapCounts);
  throw new ColumnError(
    `There are too few rows: ${lines.length} usable${leftOut}, and ${purpose} with ${counted(columns.length, 'column')} would need ${needed}. Add rows, or ask for fewer columns or groups.`,
    columns[mostGaps > 0 ? gapCounts.lastIndexOf(mostGaps) : covariates - 1].name,
    mostGaps > 0 ? 'its gaps leave too few rows' : 'there are too few rows for so many columns',
  );
}

function checkSpread(table: Table, profiles: readonly ColumnProfile[], dimensions: Dimensions): void {
  profiles.forEach(({ distinctValues, centre, scale }, index) => {
    const { name } = table.columns[index];
    const role = index < dimensions.covariates ? 'covariate' : 'response';
    if (distinctValues === 1)
      throw new ColumnError(
        `Column ${quote(name)} is ${centre} in every row, so it cannot be a ${role}. Leave it out.`,
        name,
        'it does not vary',
      );
    if (scale < SMALLEST_SCALE || scale > LARGEST_SCALE) {
      throw new ColumnError(
        `Column ${quote(name)} varies by about ${scale.toPrecision(1)}, which is too extreme to compute with. Express it in another unit.`,
        name,
        'its values are too extreme to compute with',
      );
    }
  });
}

function checkRank(
  table: Table,
  data: Dataset,
  { covariates, responses, suggested = [] }: Request,
  structures: readonly Side[][],
): void {
  if (responses.length === 0 && structures.some(([side]) => isDiagonal(side))) return;
  const mayGo = (reference: string): boolean => suggested.includes(reference) && covariates.length > 1;
  const dependence = firstDependence(data, [
    ...covariates.map((reference) => (mayGo(reference) ? 'all' : 'own')),
    // A response that follows a formula can be fitted, which is worth while if any row breaks it.
    ...responses.map((reference) => (mayGo(reference) && data.grossRows.length === 0 ? 'all' : undefined)),
  ]);
  if (!dependence) return;
  const name = (column: number): string => quote(table.columns[column].name);
  throw new ColumnError(
    `Column ${name(dependence.column)} is a linear function of ${listed(dependence.on.map(name))}, so the covariates are collinear. Leave one of them out.`,
    table.columns[dependence.column].name,
    `it is computed from ${listed(dependence.on.map(name))}`,
  );
}

function feasibleGroups(
  table: Table,
  dimensions: Dimensions,
  data: Dataset,
  { k }: FitOptions,
  rowsPerGroup: number,
): { groupCounts: number[]; notes: string[] } {
  const allKnown = data.knownGroups > 0 && table.lines.every((_, row) => knownGroup(data, row) !== NO_GROUP);
  const least = allKnown ? data.knownGroups : Math.max(k.least, data.knownGroups);
  const wanted = allKnown ? least : Math.max(k.most, least);
  checkRows(table, dimensions, least * rowsPerGroup, counted(least, 'group'));
  const most = Math.min(wanted, Math.floor(data.rows / rowsPerGroup));
  const notes = [
    allKnown && `Every row has a known group, so k is ${least}.`,
    !allKnown && least > k.least && `There are ${least} known groups, so no smaller k was tried.`,
    most < wanted &&
      `k above ${most} was dropped: there are ${counted(data.rows, 'row')}, and each group needs ${rowsPerGroup}.`,
  ];
  return {
    groupCounts: tabulate(most - least + 1, (index) => least + index),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function columnNotes(
  table: Table,
  profiles: readonly ColumnProfile[],
  dimensions: Dimensions,
  options: FitOptions,
): string[] {
  const namesWhere = (test: (profile: ColumnProfile, index: number) => boolean): string[] =>
    table.columns.filter((_, index) => test(profiles[index], index)).map(({ name }) => quote(name));
  const coarse = namesWhere(
    ({ distinctValues }, index) =>
      index < dimensions.covariates &&
      options.covariates === 'random' &&
      distinctValues <= Math.min(FEW_DISTINCT_VALUES, table.lines.length / 2),
  );
  const clipped = namesWhere(
    (profile, index) =>
      profile.grossLimit < Infinity &&
      table.columns[index].values.some((value) => Math.abs(standardise(value, profile)) === LARGEST_STANDARDISED),
  );
  const remedy =
    dimensions.responses > 0 ? ' For codes, or values set by design, use fixed covariates (--covariates fixed).' : '';
  return [
    coarse.length > 0 &&
      `Groups may form around the few distinct values of ${listed(coarse)}, because covariates are modelled as continuous.${remedy}`,
    clipped.length > 0 &&
      `Some values of ${listed(clipped)} are too large to compute with. They count as ${LARGEST_STANDARDISED} times the column's spread.`,
  ].filter((note) => typeof note === 'string');
}
