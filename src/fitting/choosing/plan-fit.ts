// The plan of `fit`: the columns as they are named, or else the last numeric one on the others.
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import type { ColumnPreview } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { DEFAULTS, predictorColumns, withDefaults, type Request } from '../request/request';
import { accountOf, isAsWritten } from './account';
import { nothingToModel, orRefuse } from './refusals';
import { planOf, transformationsOf, type Plan } from './plan';
import { proposalOf, requireRows } from './proposal';
import { isExported } from './roles';
import { measurementsOf, usableColumns, withoutRefusedColumns } from './usable-columns';

/** More covariates than this are better chosen than accepted. */
const MOST_UNNAMED = 20;

export function planFit(sheet: Sheet, given: Request): Plan {
  if (given.options.slopes === 'few')
    throw new InputError('"fit" gives every covariate a slope. Leave out --slopes few, or use "check".');
  const isBare = given.covariates.length + given.responses.length === 0;
  const proposal = proposalOf(sheet, isBare ? withLastOnOthers(sheet, given) : given);
  const options = withDefaults(given.options, DEFAULTS.fit);
  const { columns, leftOut } = orRefuse(
    withoutRefusedColumns(
      proposal,
      1,
      (choice) => nothingToModel(choice, options) ?? usableColumns(proposal.table, choice, options),
    ),
  );
  const plan = orRefuse(planOf(proposal, columns, orRefuse(transformationsOf(columns)), leftOut));
  const names = listed(measurementsOf(plan).map(({ name }) => quote(name)));
  return {
    ...plan,
    account: isAsWritten(plan) ? [] : accountOf(plan, proposal),
    notes: [...(isBare ? [`No columns were named, so these were chosen: ${names}.`] : []), ...plan.notes],
  };
}

/** A date, or else the last counter, is called on only when nothing else varies. */
function withLastOnOthers(sheet: Sheet, request: Request): Request {
  requireRows(sheet);
  const isFree = ({ reference, name }: ColumnPreview): boolean =>
    !predictorColumns(request).includes(reference) && !(request.knownLabels && isExported(name));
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
