// The columns of `fit`: those that are named, or else the last numeric one on the others.
import { InputError } from '../../common/input-error';
import type { ColumnPreview } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { predictorColumns, type Request } from '../request/request';
import { requireRows } from './proposal';
import { isExported } from './roles';

/** More covariates than this are better chosen than accepted. */
const MOST_UNNAMED = 20;

/** A date, or else the last counter, is called on only when nothing else varies. */
export function withLastOnOthers(sheet: Sheet, request: Request): Request {
  requireRows(sheet);
  const isFree = ({ reference, name }: ColumnPreview): boolean =>
    ![...predictorColumns(request), request.subject, request.offset].includes(reference) &&
    !(request.knownLabels && isExported(name));
  const [numbers, dates, counters] = ['number', 'date', 'counter'].map((kind) =>
    sheet.previews().flatMap((column) => (column.kind === kind && isFree(column) ? column.reference : [])),
  );
  const responses = numbers.slice(-1);
  const covariates =
    numbers.length > 1 ? numbers.slice(0, -1).slice(0, MOST_UNNAMED) : [...dates, ...counters.reverse()].slice(0, 1);
  if (covariates.length > 0 && responses.length > 0)
    return { ...request, covariates, responses, dispensable: [...covariates, ...responses] };
  throw new InputError(
    'The file does not seem to have two numeric columns that vary. Name the columns to fit, or set the delimiter and the header line.',
  );
}
