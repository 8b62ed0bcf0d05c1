// Reads the columns that a request needs. Where it names none, they are suggested.
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { quote } from '../../common/words';
import { findColumn } from '../../table/columns/references';
import type { ColumnHeading, ColumnPreview, Table, TableReader } from '../../table/columns/table';
import { openTable, type TableInput } from '../../table/open';
import { parseOptions } from './options';
import type { ColumnChoice, Request } from './request';

export interface Loaded {
  readonly table: Table;
  /** It names its columns. */
  readonly request: Request;
  /** None were named by the user. */
  readonly isBare: boolean;
}

/** More covariates than this are better chosen than accepted. */
const MOST_SUGGESTED = 20;

export function load(input: TableInput, given: Request): Loaded {
  const reader = openTable(input, parseOptions(given.options));
  const isBare = given.covariates.length + given.responses.length === 0;
  const request = isBare ? withSuggestion(given, reader) : given;
  const find = (reference: string): ColumnHeading => findColumn(reader.headings, reference);
  const numbers = [...request.covariates, ...request.responses].map(find);
  checkChosen(numbers);
  const categories = [request.known, request.compare].flatMap((reference) => (reference ? find(reference) : []));
  return { table: reader.read({ numbers, categories }), request, isBare };
}

/** The last numeric column on the others. A date, or else the last counter, is called on only when nothing else varies. */
export function suggestColumns(columns: readonly ColumnPreview[]): ColumnChoice {
  const ofKind = (kind: ColumnPreview['kind']): string[] =>
    columns.filter((column) => column.kind === kind).map((column) => column.reference);
  const numbers = ofKind('number');
  const covariates =
    numbers.length > 1 ? numbers.slice(0, -1) : [...ofKind('date'), ...ofKind('counter').reverse()].slice(0, 1);
  return { responses: numbers.slice(-1), covariates: covariates.slice(0, MOST_SUGGESTED) };
}

function withSuggestion(request: Request, reader: TableReader): Request {
  if (!reader.hasRows) throw new InputError('The file has a header but no rows. Choose a file that holds data.');
  const { covariates, responses } = suggestColumns(reader.previews());
  if (covariates.length > 0 && responses.length > 0)
    return { ...request, covariates, responses, suggested: [...covariates, ...responses] };
  throw new InputError(
    'The file does not seem to have two numeric columns that vary. Name the columns to fit, or set the delimiter and the header line.',
  );
}

function checkChosen(columns: readonly ColumnHeading[]): void {
  if (columns.length > LIMITS.chosenColumns)
    throw new InputError(
      `${columns.length} columns are chosen, and the limit is ${LIMITS.chosenColumns}. Choose fewer.`,
    );
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated)
    throw new InputError(
      `Column ${quote(repeated.name)} is chosen twice. Use it once, as a response or as a covariate.`,
    );
}
