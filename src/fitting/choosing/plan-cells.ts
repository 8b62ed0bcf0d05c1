// The plan by which cells are checked: every measurement, on its best scale, with the effects of the other columns taken out.
import { CONTAMINATED } from '../../model/families/contaminated';
import { familyOf } from '../../model/families/list';
import { STRATEGIES } from '../../model/search/strategy';
import type { Table } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import type { FitOptions } from '../request/options';
import { chosenColumns, columnsOf, DEFAULTS, withDefaults, type Request } from '../request/request';
import { chooseAdjustments } from './adjustments';
import { chooseColumns, type Adjustments, type ColumnsToCheck } from './choose-columns';
import { isRefusal, NO_MEASUREMENTS, nothingToModel, type Refusal } from './refusals';
import { planOf, transformationsOf, type Plan } from './plan';
import { proposalOf, requireRows, wantedBy, type Proposal } from './proposal';
import { survey } from './survey';
import { usableColumns, withoutRefusedColumns, type UsableColumns } from './usable-columns';

export type CellsProposal = Proposal & Partial<Omit<ColumnsToCheck, 'choice'>>;

/** No criterion of this model is shown, and a cell's score hardly moves in the last stretch of a climb. */
const STOPPING = { tolerance: 0.05, maxIterations: 60 };

/** More rows would move no cell's expected value by much. */
const MOST_ROWS = 10_000;

/** Fills whichever of the responses and the covariates were not named. */
export function proposeCells(sheet: Sheet, given: Request): CellsProposal {
  const named = [given.covariates, given.responses].filter(({ length }) => length > 0).length;
  if (named === 2 || (named === 1 && given.isComplete)) return proposalOf(sheet, given);
  requireRows(sheet);
  const found = survey(sheet, wantedBy(sheet, given), withDefaults(given.options, DEFAULTS.check));
  const { choice, ...reasons } = chooseColumns(found, given);
  const added = chosenColumns(choice).filter((column) => !chosenColumns(given).includes(column));
  const request = { ...given, ...choice, dispensable: [...(given.dispensable ?? []), ...added] };
  return { ...proposalOf(sheet, request, found.table), ...reasons, surveyed: found.columns };
}

export function planCells(proposal: CellsProposal): Plan | Refusal {
  const { table, request } = proposal;
  if (request.covariates.length + request.responses.length === 0) return NO_MEASUREMENTS;
  const asked = withDefaults(
    { ...request.options, degree: 1, slopes: 'all', parallel: false, trim: undefined },
    DEFAULTS.cells,
  );
  const wanted = asked.families.find((family) => familyOf({ family }).labelsRows) ?? asked.families[0];
  const judge = familyOf({ family: wanted }).isRegressionOnly ? CONTAMINATED.name : wanted;
  // More groups than usual would take long, and add little to a cell's score.
  const k = { ...asked.k, most: Math.max(asked.k.least, Math.min(asked.k.most, DEFAULTS.cells.k.most)) };
  const options = { ...asked, families: [judge], k };
  const found = withoutRefusedColumns(proposal, 0, (choice) => usableSomehow(table, choice, options));
  if (isRefusal(found)) return found;
  const transformations = transformationsOf(found.columns);
  if (isRefusal(transformations)) return transformations;
  const added = chooseAdjustments(table, found.columns, transformations, proposal.optional);
  const columns = withAdjustments(table, found.columns, added);
  if (isRefusal(columns)) return columns;
  const plan = planOf(proposal, columns, transformations, found.leftOut);
  if (isRefusal(plan)) return plan;
  return { ...plan, options: { ...plan.options, ...STOPPING }, strategy: STRATEGIES.cells, mostRows: MOST_ROWS };
}

/** Rather than leave columns unchecked, it does without a response, and then without relating them at all. */
export function usableSomehow(table: Table, request: Request, options: FitOptions): UsableColumns | Refusal {
  const { responses, dispensable = [], isComplete } = request;
  const isOurs =
    options.covariates === 'random' && !isComplete && responses.every((column) => dispensable.includes(column));
  const alike = withoutResponse(request);
  if (isOurs && table.lines.length < 2 * (alike.covariates.length + 1))
    return usableColumns(table, alike, { ...options, xCovariance: 'VVI' });
  const found = usableColumns(table, request, options);
  const hasPair = isOurs && isRefusal(found) && found.isPair && options.missing === 'use';
  return hasPair ? usableColumns(table, alike, options) : found;
}

/** A response with nothing to explain it is checked by itself. */
function withAdjustments(table: Table, columns: UsableColumns, added: Adjustments): UsableColumns | Refusal {
  const { request, options } = columns;
  const { allowFor, allowForLevels } = columnsOf(request);
  const whole = {
    ...request,
    allowForLevels: [...allowForLevels, ...added.allowForLevels],
    allowFor: [...allowFor, ...added.allowFor],
  };
  const settled = chosenColumns(whole).length === request.responses.length ? withoutResponse(whole) : whole;
  const isSame = settled === whole && chosenColumns(whole).length === chosenColumns(request).length;
  return nothingToModel(settled, options) ?? (isSame ? columns : usableColumns(table, settled, options));
}

export function withoutResponse(request: Request): Request {
  return { ...request, covariates: [...request.covariates, ...request.responses], responses: [] };
}
