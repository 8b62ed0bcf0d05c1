// Reads the columns of a saved fit from another file.
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import { createDataset, withKnownLabels, type Dataset } from '../../model/data/dataset';
import { distributionOf } from '../../model/distributions/list';
import { powerOf, scaled } from '../../table/cells/suffixes';
import { columnAt, findColumn, matchingColumns } from '../../table/columns/references';
import type { CategoryColumn, ReadColumn, Table } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { misfitOf, withAnswersAt, withExposure } from '../columns/discrete';
import { knownGroupsOf, knownLabelsOf } from '../columns/known';
import { levelCells, unknownLevelNotes } from '../columns/predictors';
import { subjectsOf } from '../columns/subjects';
import { labelledTable, usableRows, type LabelledTable } from '../columns/usable-rows';
import { needsCovariates, type GapOptions } from '../request/conflicts';
import type { GapRule } from '../request/options';
import { inDatasetOrder, modelledValues, scalingsOf, termValues, type ColumnReport, type Frame } from './frame';

export interface SavedFrame extends Frame {
  readonly known?: { readonly column: string; readonly groups: readonly string[] };
  readonly knownLabels?: string;
  readonly nameColumn?: string;
  readonly options: GapOptions;
}

/** A response may be absent, and so may the known groups, the known labels and the names. */
export function readForFrame(
  sheet: Sheet,
  saved: SavedFrame,
  missing: GapRule,
): { table: LabelledTable; data: Dataset; malformed: Table['malformed']; notes: string[] } {
  const { headings } = sheet;
  const { predictors = [] } = saved;
  const isPresent = (reference?: string): reference is string =>
    !!reference && matchingColumns(headings, reference).length > 0;
  const covariates = saved.columns.slice(0, saved.covariates.length);
  const absent = absentColumn(sheet, saved);
  if (absent) {
    const names = listed(headings.map(({ name }) => quote(name)));
    throw new InputError(
      `The saved fit needs a column ${quote(absent.name)}, and this file has ${names}. Rename the matching column.`,
    );
  }

  const levelled = predictors
    .filter(({ baseLevel }) => baseLevel !== undefined)
    .map(({ reference }) => findColumn(headings, reference));
  const exposure = saved.offset && { ...saved.offset, isDate: false, missingCodes: [] };
  const worded = saved.columns.find(({ answers, reference }) => answers && isPresent(reference));
  const numeric = [
    ...saved.columns,
    ...predictors.filter(({ baseLevel }) => baseLevel === undefined),
    ...(exposure ? [exposure] : []),
  ].filter(({ reference }) => isPresent(reference));
  const nameColumn =
    saved.nameColumn && matchingColumns(headings, saved.nameColumn).length === 1 ? saved.nameColumn : undefined;
  const others = [worded?.reference, saved.subjectColumn?.reference, saved.known?.column, saved.knownLabels, nameColumn]
    .filter(isPresent)
    .map((reference) => findColumn(headings, reference));
  const asWritten = sheet.read({
    numbers: numeric.map(({ reference }) => findColumn(headings, reference)),
    categories: [...new Set([...levelled, ...others])],
  });
  const whole = worded
    ? withAnswersAt(asWritten, findColumn(headings, worded.reference).position, worded.answers)
    : asWritten;
  const isResponse = (column: number): boolean =>
    saved.columns.slice(covariates.length).some((each) => each === numeric[column]);
  const read = usableRows(withExposure(whole, exposure && whole.columns.at(-1)), {
    codes: numeric.map(({ missingCodes = [] }) => ({ values: missingCodes, isGuess: false })),
    missing,
    isRequired: (column) =>
      missing === 'skip'
        ? !isResponse(column)
        : numeric[column] === exposure ||
          (column < covariates.length && needsCovariates(saved.options, saved.responses.length > 0)),
    categories: levelled.map(({ position }) => position),
  });
  if (read.lines.length === 0)
    throw new InputError(
      `The file has no rows with numbers in ${listed([...covariates, ...predictors].map(({ name }) => quote(name)))}. Check the delimiter and the header line.`,
    );

  const numbersOf = (column: ColumnReport): ReadColumn | undefined => read.columns[numeric.indexOf(column)];
  const categoryAt = (reference?: string): CategoryColumn | undefined =>
    isPresent(reference) ? columnAt(read, read.categories, reference) : undefined;
  const columns = saved.columns.map((column) => {
    const own = numbersOf(column);
    if (!own)
      return { name: column.name, isDate: column.isDate, values: new Float64Array(read.lines.length).fill(NaN) };
    // Version 0.2 took a lone K or M for a unit.
    const power = own.notation.scale === 'multiple' ? powerOf(column.unit ?? '') : 0;
    return power === 0 ? own : { ...own, values: own.values.map((value) => scaled(value, -power)) };
  });
  const mismatch = read.columns.find(
    ({ isDate, values }, index) => isDate !== numeric[index].isDate && !values.every(Number.isNaN),
  );
  if (mismatch)
    throw new InputError(
      `Column ${quote(mismatch.name)} holds dates in one of the two files and numbers in the other. Write it as it was when it was fitted.`,
    );

  for (const column of saved.columns) {
    const found = numbersOf(column)?.unit;
    if (found && column.unit && found !== column.unit)
      throw new InputError(
        `Column ${quote(column.name)} is in ${quote(found)}, and was fitted in ${quote(column.unit)}. Convert it first.`,
      );
  }

  const [distribution, response] = [distributionOf(saved.columns.at(-1)), numbersOf(saved.columns[covariates.length])];
  const misfit = distribution && response && misfitOf(distribution, response, read.lines);
  if (misfit) throw new InputError(misfit);

  const levelNotes: string[] = [];
  const cells = predictors.map((predictor) => {
    if (predictor.baseLevel === undefined) return read.columns[numeric.indexOf(predictor)].values;
    const column = columnAt(read, read.categories, predictor.reference);
    const own = levelCells(predictor, column);
    levelNotes.push(
      ...unknownLevelNotes({ predictor, cells: own }, column, 'The saved fit has no coefficient for that'),
    );
    return own;
  });
  const [groups, subjectColumn] = [categoryAt(saved.known?.column), categoryAt(saved.subjectColumn?.reference)];
  const subjects = subjectColumn
    ? subjectsOf(subjectColumn)
    : saved.subjectColumn && { ofRow: read.lines.map((_, row) => row) };
  const lacking = saved.columns.filter((column) => !numeric.includes(column)).map(({ name }) => quote(name));
  const strangers = groups?.names.filter((name) => !saved.known?.groups.includes(name)) ?? [];
  const notes = [
    lacking.length > 0 && `The file has no column ${listed(lacking)}.`,
    subjects &&
      !subjects.names &&
      `The file has no column ${quote(saved.subjectColumn?.name ?? '')}, so each row is a subject by itself.`,
    strangers.length > 0 &&
      `The saved fit has no group named ${listed(strangers.map(quote))}, so those rows were given their most probable group.`,
    ...whole.columns.map(
      ({ defect, name }, column) =>
        defect && !isResponse(column) && `${quote(name)} has no numbers that can be used in this file.`,
    ),
  ];
  const hasLeverage = saved.options.covariates !== 'fixed' && covariates.length > 0 && saved.responses.length > 0;
  const labelColumn = categoryAt(saved.knownLabels);
  const knownLabels = labelColumn && knownLabelsOf(labelColumn, read.lines, hasLeverage);
  const exposures = exposure && read.columns.at(-1)?.values;
  const table = { ...labelledTable(read, columns, cells, nameColumn), knownLabels, subjects, exposures };
  const values = inDatasetOrder(saved, modelledValues(saved, table), termValues(saved, table));
  const data = createDataset(values, scalingsOf(saved), {
    known: groups && knownGroupsOf(groups, saved.known?.groups ?? [], subjects),
    subjects: subjects?.ofRow,
    exposures,
  });
  return {
    table,
    data: withKnownLabels(data, knownLabels),
    malformed: whole.malformed,
    notes: [...read.notes, ...levelNotes, ...notes.filter((note) => typeof note === 'string')],
  };
}

/** The first that a saved fit cannot do without. */
export function absentColumn(
  { headings }: Sheet,
  { columns, covariates, predictors = [], offset }: Frame,
): { name: string } | undefined {
  return [...columns.slice(0, covariates.length), ...predictors, ...(offset ? [offset] : [])].find(
    ({ reference }) => matchingColumns(headings, reference).length === 0,
  );
}
