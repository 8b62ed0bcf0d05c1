// Reads the columns that a request needs. Where it names none, they are suggested.
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { quote } from '../../common/words';
import { atPosition, columnAt, findColumn } from '../../table/columns/references';
import type { ColumnHeading, ColumnPreview, Table, WantedColumns } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { nameColumnOf } from '../columns/row-names';
import { parseOptions } from '../request/options';
import { chosenColumns, columnsOf, predictorColumns, type ColumnChoice, type Request } from '../request/request';
import { chooseColumns, NOTHING_OPTIONAL, type Chosen } from './choose-columns';
import { isExported, textRole } from './roles';
import { survey, type SurveyedColumn } from './survey';

export interface Loaded extends Omit<Chosen, 'choice'> {
  readonly table: Table;
  /** It names its columns, and has no text among its covariates. */
  readonly request: Request;
  /** None were named by the user. */
  readonly isBare: boolean;
  /** Absent when the user named every column. */
  readonly surveyed?: readonly SurveyedColumn[];
  readonly nameColumn?: string;
}

/** More covariates than this are better chosen than accepted. */
const MOST_SUGGESTED = 20;

/** Categories that are not fitted are read to describe the groups with, but only this many, and with this few levels. */
const DESCRIBERS = { columns: 8, levels: 12 };

export function load(sheet: Sheet, given: Request): Loaded {
  const isBare = given.covariates.length + given.responses.length === 0;
  const isOpen =
    isBare ||
    (given.command === 'check' && !given.isComplete && given.covariates.length * given.responses.length === 0);
  if (isOpen && !sheet.hasRows)
    throw new InputError('The file has a header but no rows. Choose a file that holds data.');
  const previews = sheet.previews();
  const nameColumn = nameColumnOf(previews)?.reference;
  if (given.command !== 'check' || !isOpen) {
    const request = isOpen ? withSuggestion(given, previews) : given;
    const table = sheet.read(wantedBy(request, sheet.headings, previews, nameColumn));
    return { table, request: withCategoriesApart(table, request), isBare, nameColumn, optional: NOTHING_OPTIONAL };
  }
  const found = survey(
    sheet,
    wantedBy(given, sheet.headings, previews, nameColumn),
    parseOptions(given.options).missingCodes,
  );
  const { choice, ...reasons } = chooseColumns(found, given);
  const suggested = [
    ...(given.suggested ?? []),
    ...chosenColumns(choice).filter((column) => !chosenColumns(given).includes(column)),
  ];
  const request = withCategoriesApart(found.table, { ...given, ...choice, suggested });
  return { ...reasons, table: found.table, request, isBare, nameColumn, surveyed: found.columns };
}

function wantedBy(
  request: Request,
  headings: readonly ColumnHeading[],
  previews: readonly ColumnPreview[],
  nameColumn?: string,
): WantedColumns {
  const find = (references: readonly (string | undefined)[] = []): ColumnHeading[] =>
    references.flatMap((reference) => (reference ? findColumn(headings, reference) : []));
  const predictors = find(predictorColumns(request));
  const covariates = find(request.covariates).filter((column) => !predictors.includes(column));
  const measurements = [...covariates, ...find(request.responses)];
  checkChosen(measurements, predictors);
  const describers = previews.filter(
    ({ kind, distinct }) => kind === 'text' && distinct > 1 && distinct <= DESCRIBERS.levels,
  );
  const categories = [
    ...find([
      ...(request.categorical ?? []),
      ...(request.allowForLevels ?? []),
      request.known,
      request.knownLabels,
      request.compare,
      nameColumn,
    ]),
    ...[...covariates, ...find(request.allowFor)].filter(({ position }) => previews[position].kind === 'text'),
    ...find(describers.slice(0, DESCRIBERS.columns).map(({ reference }) => reference)),
  ];
  return { numbers: [...measurements, ...find(request.allowFor)], categories: [...new Set(categories)] };
}

/** A column of text has levels, unless it is numbers that could not be read, which are refused with their cause. */
function withCategoriesApart(table: Table, request: Request): Request {
  const { categorical, allowFor, allowForLevels } = columnsOf(request);
  const positionOf = (reference: string): number => findColumn(table.headings, reference).position;
  const hasLevels = (reference: string): boolean => {
    const column = atPosition(table.categories, positionOf(reference));
    return !!column && !!columnAt(table, table.columns, reference).defect && textRole(column) === 'category';
  };
  const predictors = predictorColumns(request).map(positionOf);
  const covariates = request.covariates.filter((reference) => !predictors.includes(positionOf(reference)));
  return {
    ...request,
    covariates: covariates.filter((reference) => !hasLevels(reference)),
    categorical: [...covariates.filter(hasLevels), ...categorical],
    allowFor: allowFor.filter((reference) => !hasLevels(reference)),
    allowForLevels: [...allowFor.filter(hasLevels), ...allowForLevels],
  };
}

/** The last numeric column on the others. A date, or else the last counter, is called on only when nothing else varies. */
function suggestColumns(columns: readonly ColumnPreview[]): ColumnChoice {
  const ofKind = (kind: ColumnPreview['kind']): string[] =>
    columns.filter((column) => column.kind === kind).map((column) => column.reference);
  const numbers = ofKind('number');
  const covariates =
    numbers.length > 1 ? numbers.slice(0, -1) : [...ofKind('date'), ...ofKind('counter').reverse()].slice(0, 1);
  return { responses: numbers.slice(-1), covariates: covariates.slice(0, MOST_SUGGESTED) };
}

function withSuggestion(request: Request, previews: readonly ColumnPreview[]): Request {
  const named = predictorColumns(request);
  const { covariates, responses } = suggestColumns(
    previews.filter(({ reference, name }) => !named.includes(reference) && !(request.knownLabels && isExported(name))),
  );
  if (covariates.length > 0 && responses.length > 0)
    return { ...request, covariates, responses, suggested: [...covariates, ...responses] };
  throw new InputError(
    'The file does not seem to have two numeric columns that vary. Name the columns to fit, or set the delimiter and the header line.',
  );
}

function checkChosen(measurements: readonly ColumnHeading[], predictors: readonly ColumnHeading[]): void {
  const columns = [...measurements, ...predictors];
  if (Math.max(measurements.length, predictors.length) > LIMITS.chosenColumns)
    throw new InputError(
      `${columns.length} columns are chosen, and the limit is ${LIMITS.chosenColumns}. Choose fewer.`,
    );
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated)
    throw new InputError(
      `Column ${quote(repeated.name)} is chosen twice. Use it once, as a response or as a covariate.`,
    );
}
