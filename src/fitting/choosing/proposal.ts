// The columns that a plan starts from, read from the sheet.
import { maxBy } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { quote } from '../../common/words';
import { atPosition, columnAt, findColumn } from '../../table/columns/references';
import type { ColumnHeading, Table, WantedColumns } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { nameColumnOf } from '../columns/row-names';
import {
  comesInRuns,
  hasRepeatedRows,
  isNamedLikeSubjects,
  listsSubjects,
  mayListSubjects,
  MOST_KINDS,
} from '../columns/subjects';
import {
  auxiliaryColumns,
  chosenColumns,
  columnsOf,
  DEFAULTS,
  namedSubject,
  predictorColumns,
  withDefaults,
  type ColumnChoice,
  type Request,
} from '../request/request';
import { textRole } from './roles';
import { inOrderOfName, survey, type ColumnRecord, type Survey } from './survey';

export type Adjustments = Pick<Required<ColumnChoice>, 'allowForLevels' | 'allowFor'>;

export interface Proposal {
  readonly table: Table;
  /** It names its columns, and has no text among its covariates. */
  readonly request: Request;
  readonly nameColumn?: string;
  /** The positions of the columns that list subjects: those that the user named, and those that no report may hold. */
  readonly subjects: { readonly named: readonly number[]; readonly withheld: readonly number[] };
  /** A column that may hold the subjects of the groups, where `check` has to decide that. */
  readonly possibleSubject?: string;
  /** Where the response was chosen as a count or a yes or no, the line to fit if it turns out to be neither. */
  readonly otherwise?: Pick<Proposal, 'request' | 'reasons'>;
  /** Absent when no column had to be chosen by its role. */
  readonly surveyed?: readonly ColumnRecord[];
  readonly sums?: Survey['sums'];
  /** By reference, why a column has its part in the line, or has none. */
  readonly reasons?: ReadonlyMap<string, string>;
  /** Columns that are adjusted for if they turn out to explain something. A column may be offered in both ways. */
  readonly optional?: Adjustments;
}

/** Categories that are not fitted are read to describe the groups with, but only this many. */
const MOST_DESCRIBERS = 8;

export function proposalOf(
  sheet: Sheet,
  request: Request,
  table: Table = sheet.read(wantedBy(sheet, request)),
): Proposal {
  const own = withCategoriesApart(table, request);
  const named = [...predictorColumns(own), own.known, own.compare].flatMap((reference) =>
    reference && !own.dispensable?.includes(reference) ? findColumn(table.headings, reference).position : [],
  );
  const isNamed = (position: number): boolean => named.includes(position);
  const all = table.categories.filter(listsSubjects).map(({ position }) => position);
  return {
    table,
    request: own,
    nameColumn: nameColumnOf(sheet.previews())?.reference,
    subjects: { named: all.filter(isNamed), withheld: all.filter((position) => !isNamed(position)) },
    possibleSubject: likeliestSubject(sheet, table, own),
  };
}

/** The columns that `check` reads in search of subjects. */
function subjectCandidates(sheet: Sheet, request: Request): ColumnHeading[] {
  if (request.command !== 'check' || request.subject !== undefined) return [];
  const named = findColumns(sheet.headings, [...chosenColumns(request), ...auxiliaryColumns(request)]);
  const previews = sheet.previews();
  return sheet.headings
    .filter((heading) => !named.includes(heading) && mayListSubjects(previews[heading.position]))
    .slice(0, MOST_DESCRIBERS);
}

/** One that is named like it comes first, and then the one with the most subjects. */
function likeliestSubject(sheet: Sheet, table: Table, request: Request): string | undefined {
  const previews = sheet.previews();
  const columns = subjectCandidates(sheet, request)
    .flatMap(({ position }) => atPosition(table.categories, position) ?? [])
    .filter((column) => listsSubjects(column) && hasRepeatedRows(column.ofRow))
    .filter((each) => previews[each.position].kind === 'text' || isNamedLikeSubjects(each.name) || comesInRuns(each));
  const named = columns.filter(({ name }) => isNamedLikeSubjects(name));
  const best = maxBy(inOrderOfName(named.length > 0 ? named : columns), ({ names }) => names.length);
  return best && previews[best.position].reference;
}

/** With a survey of the other columns, unless the request names both the responses and the covariates. */
export function openProposal(sheet: Sheet, request: Request): Proposal {
  const named = [request.covariates, request.responses].filter(({ length }) => length > 0).length;
  if (named === 2 || (named === 1 && request.isComplete)) return proposalOf(sheet, request);
  requireRows(sheet);
  const options = withDefaults(request.options, DEFAULTS.check);
  const { table, columns, sums } = survey(sheet, wantedBy(sheet, request), options);
  return { ...proposalOf(sheet, request, table), request, surveyed: columns, sums };
}

/** The columns that this adds may be left out again, if they stand in the way. */
export function withColumns(proposal: Proposal, choice: Pick<ColumnChoice, 'responses' | 'covariates'>): Proposal {
  const { table, request } = proposal;
  const added = chosenColumns(choice).filter((column) => !chosenColumns(request).includes(column));
  const dispensable = [...(request.dispensable ?? []), ...added];
  return { ...proposal, request: withCategoriesApart(table, { ...request, ...choice, dispensable }) };
}

/** Columns are chosen by their cells. */
export function requireRows({ hasRows }: Sheet): void {
  if (!hasRows) throw new InputError('The file has a header but no rows. Choose a file that holds data.');
}

/** A reference that is absent or empty names none. */
export function findColumns(headings: Table['headings'], references: readonly (string | undefined)[]): ColumnHeading[] {
  return references.flatMap((reference) => (reference ? findColumn(headings, reference) : []));
}

function wantedBy(sheet: Sheet, request: Request): WantedColumns {
  const [{ headings }, previews] = [sheet, sheet.previews()];
  const find = (references: readonly (string | undefined)[] = []): ColumnHeading[] => findColumns(headings, references);
  const predictors = find(predictorColumns(request));
  const covariates = find(request.covariates).filter((column) => !predictors.includes(column));
  const measurements = [...covariates, ...find(request.responses)];
  const exposures = find([request.offset]);
  checkChosen([...measurements, ...exposures], predictors);
  const describers = previews.filter(({ kind, distinct }) => kind === 'text' && distinct > 1 && distinct <= MOST_KINDS);
  const { categorical, allowForLevels } = columnsOf(request);
  const { known, knownLabels, compare } = request;
  const categories = [
    ...find([...categorical, ...allowForLevels]),
    ...find([namedSubject(request), known, knownLabels, compare, nameColumnOf(previews)?.reference]),
    ...[...measurements, ...find(request.allowFor)].filter(({ position }) => previews[position].kind === 'text'),
    ...subjectCandidates(sheet, request),
    ...find(describers.slice(0, MOST_DESCRIBERS).map(({ reference }) => reference)),
  ];
  return { numbers: [...measurements, ...find(request.allowFor), ...exposures], categories: [...new Set(categories)] };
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
