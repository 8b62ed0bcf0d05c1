// The plan of the fit that `check` shows: the table's groups and their lines, with nothing taken out unasked.
import { distinctOf, groupBy, sortedNumbers, tiesOf } from '../../common/arrays';
import { hidesGroups } from '../../model/choice/hidden-groups';
import type { Transformation } from '../../model/data/transforms';
import type { NumericColumn } from '../../table/columns/table';
import { chosenColumns, DEFAULTS, withDefaults, type Request } from '../request/request';
import { STRATEGIES } from '../../model/search/strategy';
import { candidateSides } from '../request/sides';
import { accountOf } from './account';
import { chooseLine, type Line } from './choose-line';
import { isRefusal, NO_MEASUREMENTS, nothingToModel, type Refusal } from './refusals';
import { planOf, transformationsOf, type Plan } from './plan';
import { usableSomehow, withoutResponse } from './plan-cells';
import { withCategoriesApart, type Proposal } from './proposal';
import { measurementsOf, usableColumns, withoutRefusedColumns, type UsableColumns } from './usable-columns';

/** As far as mclust goes. */
export const FURTHEST_K = 9;
/** A covariate was set by design when it has at most this many values, each repeated; or when its values are used evenly. */
const DESIGNED = { values: 12, rowsPerValue: 4, evenShare: 0.8 };

/** `surveyed` has read all that could be of use, unless `given` names every column. */
export function proposeGroups(surveyed: Proposal, given: Request): Proposal & Pick<Line, 'reasons'> {
  if (!surveyed.surveyed) return { ...surveyed, reasons: new Map() };
  const { reasons, ...line } = chooseLine(surveyed, given);
  const added = [...line.responses, ...line.covariates].filter((column) => !chosenColumns(given).includes(column));
  const slopes = given.options.slopes ?? (given.covariates.length > 0 ? 'all' : 'few');
  const request = {
    ...given,
    ...line,
    dispensable: [...(given.dispensable ?? []), ...added],
    options: { ...given.options, slopes },
  };
  return { ...surveyed, request: withCategoriesApart(surveyed.table, request), reasons };
}

export function planGroups(proposal: Proposal & Pick<Line, 'reasons'>): Plan | Refusal {
  const { table, request } = proposal;
  if (chosenColumns(request).length === 0) return NO_MEASUREMENTS;
  const options = withDefaults(request.options, DEFAULTS.check);
  const found = withoutRefusedColumns(proposal, 0, (choice) => {
    const settled = chosenColumns(choice).length === choice.responses.length ? withoutResponse(choice) : choice;
    const columns = nothingToModel(settled, options) ?? usableSomehow(table, settled, options);
    const isOpen = !isRefusal(columns) && request.options.covariates === undefined && request.knownLabels === undefined;
    return isOpen && isDesigned(columns) ? usableColumns(table, settled, { ...options, covariates: 'fixed' }) : columns;
  });
  if (isRefusal(found)) return found;
  const transformations = scalesOf(found.columns);
  const plan = isRefusal(transformations)
    ? transformations
    : planOf(proposal, found.columns, transformations, found.leftOut);
  if (isRefusal(plan)) return plan;
  const furthestK = request.options.k ? 0 : FURTHEST_K;
  // With one structure there is nothing to compare, so the whole of fit's search can go to that.
  const isNamed = candidateSides(plan.dimensions, plan.options).length === 1;
  const strategy = isNamed ? { ...STRATEGIES.fit, selectsTerms: true } : STRATEGIES.check;
  return {
    ...plan,
    strategy,
    furthestK,
    excludesTypos: !isNamed,
    namesGroups: true,
    account: accountOf(plan, proposal),
  };
}

function scalesOf(columns: UsableColumns): Transformation[] | Refusal {
  const { options } = columns;
  const chosen = transformationsOf(columns);
  const named = transformationsOf({
    ...columns,
    options: { ...options, transform: { ...options.transform, others: 'none' } },
  });
  const values = measurementsOf(columns).map((column) => column.values);
  return !isRefusal(chosen) && !isRefusal(named) && hidesGroups(values, chosen, named) ? named : chosen;
}

/** Such covariates have no distribution to model: groups would only form around their values. */
function isDesigned({ dimensions: { covariates, responses }, table }: UsableColumns): boolean {
  const isSet = ({ values }: NumericColumn): boolean => {
    const sorted = sortedNumbers(values);
    const [distinct, ties] = [distinctOf(sorted), tiesOf(sorted)];
    if (distinct.length <= Math.min(DESIGNED.values, sorted.length / DESIGNED.rowsPerValue)) return true;
    // Each value is repeated as often, or they come once each in equal steps.
    const marks =
      ties.length > 0
        ? ties.map(({ rows }) => rows)
        : Array.from(distinct.subarray(1), (value, at) => (value - distinct[at]).toPrecision(6));
    return [...groupBy<number | string, unknown>(marks, (mark) => mark).values()].some(
      ({ length }) => length >= DESIGNED.evenShare * distinct.length,
    );
  };
  return responses > 0 && covariates > 0 && table.columns.slice(0, covariates).every(isSet);
}
