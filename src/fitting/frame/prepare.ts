// From a table and a request to data that can be fitted, or to the reason why not.
import { indices, positionsWhere, tabulate } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { capitalised, counted, listed, onLines, quote } from '../../common/words';
import { knownGroup, NO_GROUP, withKnownLabels, type Dataset } from '../../model/data/dataset';
import { LARGEST_STANDARDISED, standardise, type ColumnProfile } from '../../model/data/scaling';
import { isImpossible, isTransformed, transformed } from '../../model/data/transforms';
import { fewestGroupRows } from '../../model/mixture/specification';
import { columnAt } from '../../table/columns/references';
import type { CategoryColumn, NumericColumn, Table } from '../../table/columns/table';
import { describeChoices } from '../choosing/choices';
import { decide, explicitRequest } from '../choosing/decide';
import type { Loaded } from '../choosing/load';
import { knownGroupsOf, tidyCategories } from '../columns/categories';
import { knownLabelsOf } from '../columns/known-labels';
import { labelledTable, type LabelledTable } from '../columns/usable-rows';
import { factorNotes, familiesWithLabels, gapNotes } from '../request/combinations';
import type { FitOptions } from '../request/options';
import type { Request } from '../request/request';
import { candidateSides, type Dimensions } from '../request/sides';
import type { Frame } from './frame';
import { framed } from './framing';

export interface Prepared {
  /** It leaves nothing open, so it repeats this very fit. */
  readonly request: Request;
  readonly table: Table;
  readonly labelledTable: LabelledTable;
  readonly frame: Frame;
  readonly data: Dataset;
  /** Rows with a value that its column's transform cannot take. They are labelled, but not fitted. */
  readonly impossibleRows: readonly number[];
  readonly options: FitOptions;
  /** The numbers of groups to report. */
  readonly groupCounts: readonly number[];
  readonly known?: CategoryColumn;
  readonly compare?: CategoryColumn;
  readonly nameColumn?: string;
  readonly choices: readonly string[];
  /** About the table, and about what can be fitted to it. */
  readonly dataNotes: readonly string[];
  readonly fitNotes: readonly string[];
}

const MOST_CATEGORIES = 100;
const FEW_DISTINCT_VALUES = 10;

export function prepare(loaded: Loaded): Prepared {
  const decided = decide(loaded);
  const { request, table, dimensions, predictors, requireRows } = decided.measured;
  const known = request.known
    ? tidyCategories(columnAt(table, table.categories, request.known), LIMITS.groups)
    : undefined;
  const compare = request.compare
    ? tidyCategories(columnAt(table, table.categories, request.compare), MOST_CATEGORIES)
    : undefined;
  const labelColumn = request.knownLabels ? columnAt(table, table.categories, request.knownLabels) : undefined;
  const asked = decided.measured.options;
  const { families, notes: labelNotes } = labelColumn
    ? familiesWithLabels(asked.families, labelColumn.name)
    : { families: asked.families, notes: [] };
  const options = { ...asked, families };
  const hasLeverage = options.covariates === 'random' && dimensions.covariates > 0 && dimensions.responses > 0;
  const knownLabels = labelColumn && knownLabelsOf(labelColumn, table.lines, hasLeverage);
  const { frame, data: unlabelled, profiles } = framed(decided, known && knownGroupsOf(known, known.names));
  const data = withKnownLabels(unlabelled, knownLabels);
  const rowsPerGroup = Math.min(
    data.rows,
    Math.ceil(Math.min(...candidateSides(dimensions, options).map(fewestGroupRows)) / data.coverage),
  );
  const range = feasibleGroups(data, options, rowsPerGroup, requireRows);
  const columns = table.columns.slice(0, frame.columns.length);
  const impossible = impossibleCells(frame, columns);
  const names = listed(frame.columns.map(({ name }) => quote(name)));
  const dataNotes = [
    ...(loaded.isBare && request.command !== 'check' ? [`No columns were named, so these were chosen: ${names}.`] : []),
    ...decided.notes,
    ...table.notes,
    ...decided.measured.notes,
    ...gapNotes(options, dimensions, table.skipped.length > 0),
    ...impossibleNotes(frame, impossible, table.lines),
  ];
  return {
    request: explicitRequest(decided),
    table,
    labelledTable: {
      ...labelledTable(
        table,
        columns,
        predictors.map(({ cells }) => cells),
        loaded.nameColumn,
      ),
      knownLabels,
    },
    frame,
    data,
    impossibleRows: [...new Set(impossible.flat())].sort((left, right) => left - right),
    options,
    groupCounts: range.groupCounts,
    known,
    compare,
    nameColumn: loaded.nameColumn,
    choices: describeChoices(loaded, decided, frame, columns),
    dataNotes,
    fitNotes: [
      ...columnNotes(table, profiles, dimensions, options),
      ...range.notes,
      ...factorNotes(options, dimensions),
      ...labelNotes,
    ],
  };
}

/** Per column, the rows whose value its transform cannot take. */
function impossibleCells(frame: Frame, columns: readonly NumericColumn[]): number[][] {
  return columns.map(({ values }, column) =>
    isTransformed(frame.columns[column])
      ? positionsWhere(values.length, (row) => isImpossible(values[row], frame.columns[column]))
      : [],
  );
}

function impossibleNotes({ columns }: Frame, impossible: readonly number[][], lines: Int32Array): string[] {
  const own = positionsWhere(columns.length, (column) => impossible[column].length > 0);
  if (own.length === 0) return [];
  const rows = [...new Set(impossible.flat())].sort((left, right) => left - right);
  return [
    `${capitalised(onLines(rows.map((row) => lines[row])))}: a value of ${listed(own.map((column) => quote(columns[column].name)))} is too low for the column's transform. Such rows are labelled, but left out of the estimates and likelihoods.`,
  ];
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
    table.columns
      .filter((_, index) => index < profiles.length && test(profiles[index], index))
      .map(({ name }) => quote(name));
  const coarse = namesWhere(
    ({ distinctValues }, index) =>
      index < dimensions.covariates &&
      options.covariates === 'random' &&
      distinctValues <= Math.min(FEW_DISTINCT_VALUES, table.lines.length / 2),
  );
  const clipped = namesWhere(
    (profile, index) =>
      profile.grossLimit < Infinity &&
      table.columns[index].values.some(
        (value) => Math.abs(standardise(transformed(value, profile), profile)) === LARGEST_STANDARDISED,
      ),
  );
  const remedy =
    dimensions.responses > 0
      ? ' Give a code as a category (--categorical), and for values set by design use fixed covariates (--covariates fixed).'
      : '';
  return [
    coarse.length > 0 &&
      `Groups may form around the few distinct values of ${listed(coarse)}, because covariates are modelled as continuous.${remedy}`,
    clipped.length > 0 &&
      `Some values of ${listed(clipped)} are too large to compute with. They count as ${LARGEST_STANDARDISED} times the column's spread.`,
  ].filter((note) => typeof note === 'string');
}
