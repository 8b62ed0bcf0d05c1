// From a table and a request to data that can be fitted, or to the reason why not.
import { indices, tabulate } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { counted, listed, quote } from '../../common/words';
import { createDatasetToFit, knownGroup, NO_GROUP, type Dataset } from '../../model/data/dataset';
import { LARGEST_STANDARDISED, profileColumn, standardise, type ColumnProfile } from '../../model/data/scaling';
import { fewestGroupRows } from '../../model/mixture/specification';
import { withFormulaFloors } from '../../model/search/formula';
import { columnAt, referenceTo } from '../../table/columns/references';
import type { CategoryColumn, Table } from '../../table/columns/table';
import { knownGroupsOf, tidyCategories } from './categories';
import type { ColumnReport } from './columns';
import type { Loaded } from './load';
import { fitOptionsOf, parseOptions, type FitOptions } from './options';
import { checkChoice, checkRank, checkRows, checkSpread } from './refusals';
import type { Request } from './request';
import { candidateSides, type Dimensions } from './sides';
import { withUsableColumns } from './suggested';
import { codesOf, usableRows } from './usable-rows';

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

export function prepare({ table, request, isBare }: Loaded): Prepared {
  const options = fitOptionsOf(parseOptions(request.options));
  const { result, notes } = withUsableColumns(table, request, (chosen) => prepareColumns(table, chosen, options));
  const names = listed(result.columns.map(({ name }) => quote(name)));
  const chosen = isBare ? [`No columns were named, so these were chosen: ${names}.`] : [];
  return { ...result, notes: [...chosen, ...notes, ...result.notes] };
}

function prepareColumns(whole: Table, request: Request, options: FitOptions): Prepared {
  const dimensions = { covariates: request.covariates.length, responses: request.responses.length };
  checkChoice(dimensions, options);
  const chosen = [...request.covariates, ...request.responses].map((reference) =>
    columnAt(whole, whole.columns, reference),
  );
  const codes = chosen.map((column) => codesOf(whole, column, options.missingCodes));
  const table = usableRows({ ...whole, columns: chosen }, codes);
  const requireRows = (needed: number, purpose: string): void => checkRows(table, chosen, dimensions, needed, purpose);

  const structures = candidateSides(dimensions, options);
  const rowsPerGroup = Math.min(...structures.map(fewestGroupRows));
  requireRows(Math.max(rowsPerGroup, 4), 'one group');
  const profiles = table.columns.map(({ values }) => profileColumn(values));
  checkSpread(table, profiles, dimensions);
  const known = request.known
    ? tidyCategories(columnAt(table, table.categories, request.known), LIMITS.groups)
    : undefined;
  const compare = request.compare
    ? tidyCategories(columnAt(table, table.categories, request.compare), MOST_CATEGORIES)
    : undefined;
  const rounded = createDatasetToFit(
    table.columns.map(({ values }) => values),
    profiles,
    known && knownGroupsOf(known, known.names),
  );
  const data = withFormulaFloors(rounded, profiles, dimensions.covariates);
  checkRank(table, data, request, structures);

  const range = feasibleGroups(data, options, rowsPerGroup, requireRows);
  const columns = table.columns.map(({ name, isDate, position }, index) => {
    const { centre, scale } = profiles[index];
    const missingCodes = codes[index].values.length > 0 ? codes[index].values : undefined;
    return {
      name,
      reference: referenceTo(table.headings, table.headings[position]),
      isDate,
      centre,
      scale,
      missingCodes,
    };
  });
  const notes = [...table.notes, ...columnNotes(table, profiles, dimensions, options), ...range.notes];
  return { table, data, dimensions, columns, options, groupCounts: range.groupCounts, known, compare, notes };
}

function feasibleGroups(
  data: Dataset,
  { k }: FitOptions,
  rowsPerGroup: number,
  requireRows: (needed: number, purpose: string) => void,
): { groupCounts: number[]; notes: string[] } {
  const allKnown = data.knownGroups > 0 && indices(data.rows).every((row) => knownGroup(data, row) !== NO_GROUP);
  const least = allKnown ? data.knownGroups : Math.max(k.least, data.knownGroups);
  const wanted = allKnown ? least : Math.max(k.most, least);
  requireRows(least * rowsPerGroup, counted(least, 'group'));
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
