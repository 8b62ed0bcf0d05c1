// From a file and a request to a table that can be fitted, or to the reason why not.
import { tabulate } from '../model/arrays';
import { createDatasetToFit, knownGroup, NO_GROUP, type Dataset } from '../model/dataset';
import { firstDependence } from '../model/rank';
import { LARGEST_STANDARDISED, profileColumn, standardise, type ColumnProfile } from '../model/scaling';
import { fewestGroupRows, isDiagonal, type Side } from '../model/specification';
import type { CategoryColumn } from '../table/body';
import { findColumn, referenceTo } from '../table/columns';
import type { Source } from '../table/dialect';
import { InputError } from '../table/input-error';
import { readLayout, type Column, type Layout } from '../table/layout';
import { LIMITS } from '../table/limits';
import { previewColumns, suggestColumns, type ColumnChoice } from '../table/preview';
import { readTable, type Table } from '../table/table';
import { counted, listed, quote } from '../table/words';
import { knownGroupsOf, tidyCategories } from './categories';
import { parseOptions, type FitOptions } from './options';
import type { ColumnReport } from './report';
import type { Request } from './request';
import { candidateSides, type Dimensions } from './sides';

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
  const choice = request.covariates.length + request.responses.length > 0 ? request : suggestedChoice(layout);
  const dimensions = { covariates: choice.covariates.length, responses: choice.responses.length };
  checkChoice(dimensions, options);
  const numbers = distinctColumns(layout, [...choice.covariates, ...choice.responses]);
  const categories = [request.known, request.compare].flatMap((reference) =>
    reference ? [findColumn(layout, reference)] : [],
  );
  const table = readTable(layout, { numbers, categories });

  const structures = candidateSides(dimensions, options);
  const rowsPerGroup = Math.min(...structures.map(fewestGroupRows));
  checkRows(table, Math.max(rowsPerGroup, 4), 'one group');
  const profiles = table.columns.map(({ values }) => profileColumn(values));
  checkSpread(table, profiles, dimensions);
  const known = request.known ? tidyCategories(table.categories[0], LIMITS.groups) : undefined;
  const compare = request.compare
    ? tidyCategories(table.categories[categories.length - 1], MOST_CATEGORIES)
    : undefined;
  const data = createDatasetToFit(
    table.columns.map(({ values }) => values),
    profiles,
    known && knownGroupsOf(known, known.names),
  );
  checkRank(table, data, dimensions, structures);

  const range = feasibleGroups(table, data, options, rowsPerGroup);
  const columns = table.columns.map(({ name, isDate }, index) => {
    const { centre, scale } = profiles[index];
    return { name, reference: referenceTo(layout.columns, numbers[index]), isDate, centre, scale };
  });
  const suggested =
    choice === request
      ? []
      : [`No columns were named, so these were chosen: ${listed(columns.map(({ name }) => quote(name)))}.`];
  const notes = [...suggested, ...table.notes, ...columnNotes(table, profiles, dimensions, options), ...range.notes];
  return { table, data, dimensions, columns, options, groupCounts: range.groupCounts, known, compare, notes };
}

function suggestedChoice(layout: Layout): ColumnChoice {
  if (layout.openingRows.length === 0)
    throw new InputError('The file has a header but no rows. Choose a file that holds data.');
  const choice = suggestColumns(previewColumns(layout));
  if (choice.covariates.length > 0 && choice.responses.length > 0) return choice;
  throw new InputError(
    'The file does not seem to have two numeric columns that vary. Name the columns to fit, or set the delimiter and the header line.',
  );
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

function checkRows({ lines, skipped, columns }: Table, needed: number, purpose: string): void {
  if (lines.length >= needed) return;
  const leftOut =
    skipped.length > 0
      ? ` (${counted(skipped.length, 'row')} left out; line ${skipped[0].line}: ${skipped[0].reason.slice(0, -1)})`
      : '';
  throw new InputError(
    `There are too few rows: ${lines.length} usable${leftOut}, and ${purpose} with ${counted(columns.length, 'column')} would need ${needed}. Add rows, or ask for fewer columns or groups.`,
  );
}

function checkSpread(table: Table, profiles: readonly ColumnProfile[], dimensions: Dimensions): void {
  profiles.forEach(({ distinctValues, centre, scale }, index) => {
    const name = quote(table.columns[index].name);
    const role = index < dimensions.covariates ? 'covariate' : 'response';
    if (distinctValues === 1)
      throw new InputError(`Column ${name} is ${centre} in every row, so it cannot be a ${role}. Leave it out.`);
    if (scale < SMALLEST_SCALE || scale > LARGEST_SCALE) {
      throw new InputError(
        `Column ${name} varies by about ${scale.toPrecision(1)}, which is too extreme to compute with. Express it in another unit.`,
      );
    }
  });
}

function checkRank(
  table: Table,
  data: Dataset,
  { covariates, responses }: Dimensions,
  structures: readonly Side[][],
): void {
  if (responses === 0 && structures.some(([side]) => isDiagonal(side))) return;
  const dependence = firstDependence(data, covariates);
  if (!dependence) return;
  const name = (column: number): string => quote(table.columns[column].name);
  throw new InputError(
    `Column ${name(dependence.column)} is a linear function of ${listed(dependence.on.map(name))}, so the covariates are collinear. Leave one of them out.`,
  );
}

function feasibleGroups(
  table: Table,
  data: Dataset,
  { k }: FitOptions,
  rowsPerGroup: number,
): { groupCounts: number[]; notes: string[] } {
  const allKnown = data.knownGroups > 0 && table.lines.every((_, row) => knownGroup(data, row) !== NO_GROUP);
  const least = allKnown ? data.knownGroups : Math.max(k.least, data.knownGroups);
  const wanted = allKnown ? least : Math.max(k.most, least);
  checkRows(table, least * rowsPerGroup, counted(least, 'group'));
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
  return table.columns.flatMap(({ name, values }, index) => {
    const { distinctValues, grossLimit } = profiles[index];
    const isRandomCovariate = index < dimensions.covariates && options.covariates === 'random';
    const isCoarse = isRandomCovariate && distinctValues <= FEW_DISTINCT_VALUES && values.length >= 2 * distinctValues;
    const isClipped =
      grossLimit < Infinity &&
      values.some((value) => Math.abs(standardise(value, profiles[index])) === LARGEST_STANDARDISED);
    const remedy =
      dimensions.responses > 0
        ? ' If it is a code or was set by design, use fixed covariates (--covariates fixed).'
        : '';
    return [
      isCoarse &&
        `${quote(name)} has only ${distinctValues} distinct values, but is modelled as continuous, so groups may form around its values.${remedy}`,
      isClipped &&
        `${quote(name)} has values too large to compute with. They count as ${LARGEST_STANDARDISED} times its spread.`,
    ].filter((note) => typeof note === 'string');
  });
}
