// From a plan to data that can be fitted.
import { indices, positionsWhere, tabulate } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { capitalised, counted, listed, onLines, quote } from '../../common/words';
import { roughlyLevelled } from '../../model/choice/subjects';
import { knownGroup, NO_GROUP, withKnownLabels, type Dataset } from '../../model/data/dataset';
import { LARGEST_STANDARDISED, standardise, type ColumnProfile } from '../../model/data/scaling';
import { isImpossible, isTransformed, transformed } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import { columnAt } from '../../table/columns/references';
import type { CategoryColumn, NumericColumn } from '../../table/columns/table';
import { tooFewRows } from '../choosing/refusals';
import type { Plan } from '../choosing/plan';
import { measurementsOf } from '../choosing/usable-columns';
import { knownGroupsOf, knownLabelsOf, tidyCategories } from '../columns/known';
import { subjectsOf } from '../columns/subjects';
import { labelledTable, type LabelledTable } from '../columns/usable-rows';
import { factorNotes, familiesWithLabels, gapNotes } from '../request/conflicts';
import { namedSubject } from '../request/request';
import { fewestRowsFor } from '../request/sides';
import { dimensionsOf, type Frame } from './frame';
import { frameOf } from './framing';

export interface FramedRows extends Plan {
  readonly labelledTable: LabelledTable;
  readonly frame: Frame;
  readonly data: Dataset;
  /** The same, with any levels of the subjects taken out. */
  readonly dataToFit: Dataset;
  /** Rows with a value that its column's transform cannot take. They are labelled, but not fitted. */
  readonly impossibleRows: readonly number[];
  /** The numbers of groups to report. */
  readonly groupCounts: readonly number[];
  readonly known?: CategoryColumn;
  readonly compare?: CategoryColumn;
  /** About the table, and about what can be fitted to it. */
  readonly dataNotes: readonly string[];
  readonly fitNotes: readonly string[];
}

const UNIDENTIFIED = 'One yes or no for each row cannot tell one line from another.';
const MOST_CATEGORIES = 100;
const FEW_DISTINCT_VALUES = 10;

export function frameRows(plan: Plan): FramedRows {
  const { request, table, dimensions, predictors, nameColumn, exposures, options: asked } = plan;
  const categoryAt = (column?: string): CategoryColumn | undefined =>
    column ? columnAt(table, table.categories, column) : undefined;
  const known = tidyCategories(categoryAt(request.known), LIMITS.groups);
  const compare = tidyCategories(categoryAt(request.compare), MOST_CATEGORIES);
  const labelColumn = categoryAt(request.knownLabels);
  const { families, notes: labelNotes } = labelColumn
    ? familiesWithLabels(asked.families, labelColumn.name)
    : { families: asked.families, notes: [] };
  const options = { ...asked, families };
  const hasLeverage = options.covariates !== 'fixed' && dimensions.covariates > 0 && dimensions.responses > 0;
  const knownLabels = labelColumn && knownLabelsOf(labelColumn, table.lines, hasLeverage);
  const subjectColumn = categoryAt(namedSubject(request));
  const subjects = subjectColumn && subjectsOf(subjectColumn);
  const knownGroups = known && knownGroupsOf(known, known.names, subjects);
  const given = { known: knownGroups, subjects: subjects?.ofRow, exposures };
  const { frame, data: unlabelled, profiles } = frameOf(plan, given);
  const data = withKnownLabels(unlabelled, knownLabels);
  const range = feasibleGroups({ ...plan, dimensions: dimensionsOf(frame) }, data);
  const [columns, cells] = [measurementsOf(plan), predictors.map((predictor) => predictor.cells)];
  const impossible = impossibleCells(frame, columns);
  const impossibleRows = [...new Set(impossible.flat())].sort((left, right) => left - right);
  const tooLow = columns.filter((_, column) => impossible[column].length > 0).map(({ name }) => quote(name));
  const impossibleNote = `${capitalised(onLines(impossibleRows.map((row) => table.lines[row])))}: a value of ${listed(tooLow)} is too low for the column's transform. Such rows are labelled, but left out of the estimates and likelihoods.`;
  return {
    ...plan,
    labelledTable: { ...labelledTable(table, columns, cells, nameColumn), knownLabels, subjects, exposures },
    frame,
    data,
    dataToFit: options.subjectLevels ? roughlyLevelled(data, data.columns - dimensions.responses).data : data,
    impossibleRows,
    options,
    groupCounts: range.groupCounts,
    furthestK: hasOneGroup(plan, data) ? 0 : plan.furthestK,
    known,
    compare,
    dataNotes: [
      ...plan.notes,
      ...gapNotes(options, dimensions, table.skipped.length > 0),
      ...(tooLow.length > 0 ? [impossibleNote] : []),
    ],
    fitNotes: [...columnNotes(plan, profiles), ...range.notes, ...factorNotes(options, dimensions), ...labelNotes],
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

/** A mixture of probabilities is just another probability, so only covariates or subjects can part such groups. */
function hasOneGroup({ dimensions, options }: Plan, { subjects, knownGroups }: Dataset): boolean {
  const hasOwnCovariates = options.covariates === 'random' && dimensions.covariates > 0;
  return distributionOf(dimensions)?.isCount === false && !hasOwnCovariates && subjects + knownGroups === 0;
}

function feasibleGroups(plan: Plan, data: Dataset): { groupCounts: number[]; notes: string[] } {
  const { dimensions, options } = plan;
  const { k } = options;
  const rowsPerGroup = Math.min(data.rows, Math.ceil(fewestRowsFor(dimensions, options) / data.coverage));
  const allKnown = data.knownGroups > 0 && indices(data.rows).every((row) => knownGroup(data, row) !== NO_GROUP);
  const least = allKnown ? data.knownGroups : Math.max(k.least, data.knownGroups);
  const isOne = hasOneGroup(plan, data);
  if (isOne && least > 1)
    throw new InputError(`${UNIDENTIFIED} Add --subject or --known, let the covariates be random, or use --k 1.`);
  const wanted = allKnown || isOne ? least : Math.max(k.most, least);
  const shortage = tooFewRows(plan, least * rowsPerGroup, counted(least, 'group'));
  if (shortage) throw new InputError(shortage.refusal);
  const subjects = data.subjects || Infinity;
  if (subjects < least)
    throw new InputError(
      `There are only ${subjects} subjects, which cannot make ${least} groups. Ask for a smaller k.`,
    );
  const most = Math.min(wanted, subjects, Math.floor(data.rows / rowsPerGroup));
  const notes = [
    isOne && k.most > 1 && `${UNIDENTIFIED} So k is 1.`,
    allKnown && `Every row has a known group, so k is ${least}.`,
    !allKnown && least > k.least && `There are ${least} known groups, so no smaller k was tried.`,
    most < wanted &&
      `k above ${most} was dropped: there are ${most === subjects ? `only ${most} subjects` : `${counted(data.rows, 'row')}, and each group needs ${rowsPerGroup}`}.`,
  ];
  return {
    groupCounts: tabulate(most - least + 1, (index) => least + index),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function columnNotes({ table, dimensions, options, seeksGroups }: Plan, profiles: readonly ColumnProfile[]): string[] {
  const namesWhere = (test: (profile: ColumnProfile, index: number) => boolean): string[] =>
    table.columns
      .filter((_, index) => index < profiles.length && test(profiles[index], index))
      .map(({ name }) => quote(name));
  const coarse = namesWhere(
    ({ distinctValues }, index) =>
      index < dimensions.covariates &&
      options.covariates === 'random' &&
      !seeksGroups &&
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
