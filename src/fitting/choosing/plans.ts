// The plans of a command: the fit to show, and the cell model.
import { inlineRunner, type Runner } from '../../common/runner';
import { areAnswers } from '../../model/choice/distributions';
import { atPosition, findColumn } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import { chosenColumns, DEFAULTS, withDefaults, type Request } from '../request/request';
import { withCellColumns } from './choose-columns';
import { withLine } from './choose-line';
import { withLastOnOthers } from './last-on-others';
import type { Plan } from './plan';
import { planOf } from './planner';
import { openProposal, proposalOf, withColumns, type Proposal } from './proposal';
import { isRefusal, NO_MEASUREMENTS, orRefuse, type Refusal } from './refusals';
import { surveyOf, type Survey } from './survey';
import { measurementsOf } from './usable-columns';

/** The columns that the witnesses look at. */
export interface Scope extends Survey {
  /** They are all that the table has, and not only those that were named. */
  readonly isWhole: boolean;
  readonly guessesCodes: boolean;
}

export interface Plans {
  /** A refusal here is no error: nothing was named, and the table has nothing to fit. */
  readonly shown: Plan | Refusal;
  /** It is made only when it is wanted. Its model may have the same plan. */
  readonly planChecks: () => Promise<{ readonly plan?: Plan; readonly scope?: Scope }>;
}

export const PLANNING_TASKS = { plan: planOf };

/** A plan that is made in another thread takes a copy of the table there and back. */
const MOST_COPIED_CELLS = 1e6;

export async function plansFor(sheet: Sheet, request: Request, threads: Runner<typeof PLANNING_TASKS>): Promise<Plans> {
  const isBare = chosenColumns(request).length === 0;
  const proposal = request.command === 'check' ? openProposal(sheet, request) : undefined;
  const runner = proposal && cellsIn(proposal.table) <= MOST_COPIED_CELLS ? threads : inlineRunner(PLANNING_TASKS);
  const planCells = async (): Promise<{ whole?: Proposal; own?: Plan | Refusal }> => {
    const whole = request.checkAll && !(proposal && isBare) ? proposeAll(sheet, request) : namedOnly(proposal);
    return { whole, own: whole && (await runner.run('plan', { proposal: forCells(whole), preset: 'cells' })) };
  };
  const [found, early] = await Promise.all([
    proposal ? runner.run('plan', { proposal: withLine(proposal), preset: 'check' }) : planFit(sheet, request),
    runner.width > 1 ? planCells() : undefined,
  ]);
  const checkAll = request.checkAll || (proposal?.surveyed && request.covariates.length === 0) ? true : undefined;
  const plan =
    isBare && isRefusal(found) && (found.position !== undefined || found.refusal === NO_MEASUREMENTS.refusal)
      ? undefined
      : orRefuse(found);
  const shown = plan && { ...plan, request: { ...plan.request, checkAll } };
  const planChecks: Plans['planChecks'] = async () => {
    const { whole, own } = early ?? (await planCells());
    const scope = whole && scopeOf(sheet, whole, checkAll === true);
    return { plan: shown && (own && !isRefusal(own) ? own : withStraightLines(shown)), scope };
  };
  return { shown: shown ?? found, planChecks };
}

export function planFit(sheet: Sheet, given: Request): Plan {
  if (given.options.slopes === 'few')
    throw new InputError('"fit" gives every covariate a slope. Leave out --slopes few, or use "check".');
  const isBare = given.covariates.length + given.responses.length === 0;
  const proposal = proposalOf(sheet, isBare ? withLastOnOthers(sheet, given) : given);
  const plan = orRefuse(planOf({ proposal, preset: 'fit' }));
  const names = listed(measurementsOf(plan).map(({ name }) => quote(name)));
  return isBare ? { ...plan, notes: [`No columns were named, so these were chosen: ${names}.`, ...plan.notes] } : plan;
}

/** Known labels, and covariates that are shared or fixed, mean nothing without a response, so with those the cell model has the one on show. */
function forCells(given: Proposal): Proposal {
  const isMeasured = (reference: string): boolean => {
    const column = atPosition(given.table.columns, findColumn(given.table.headings, reference).position);
    return !!column && !column.defect && !areAnswers(column.values);
  };
  const responses = given.request.responses.filter(isMeasured);
  const request = { ...given.request, subject: undefined, offset: undefined, responses };
  const proposal = { ...given, possibleSubject: undefined, request };
  const { covariates, knownLabels, options } = request;
  if (knownLabels === undefined && (options.covariates ?? 'random') === 'random') return withCellColumns(proposal);
  const shown = withLine(proposal).request.responses.filter(isMeasured);
  return withCellColumns(withColumns(proposal, { covariates, responses: shown }));
}

function cellsIn({ lines, columns, categories }: Table): number {
  return lines.length * (columns.length + categories.length);
}

function scopeOf(sheet: Sheet, proposal: Proposal, isWhole: boolean): Scope {
  const { table, request, surveyed, sums = [] } = proposal;
  const options = withDefaults(request.options, DEFAULTS.check);
  const named = chosenColumns(forCells(proposal).request).map((reference) => findColumn(table.headings, reference));
  const found = isWhole && surveyed ? { table, columns: surveyed, sums } : surveyOf(sheet, table, named, options);
  return { ...found, isWhole, guessesCodes: options.missingCodes === 'auto' };
}

/** Covariates that are named limit the check to the columns of the line. */
function namedOnly(proposal: Proposal | undefined): Proposal | undefined {
  return proposal?.request.covariates.length ? { ...withLine(proposal), surveyed: undefined } : proposal;
}

/** Options that name columns, or that suit only the line on show, do not apply. */
function proposeAll(sheet: Sheet, { options }: Request): Proposal {
  const own = Object.entries(options).filter(([key]) => !['transform', 'covariates'].includes(key));
  return openProposal(sheet, { responses: [], covariates: [], options: Object.fromEntries(own) });
}

/** Under a curve, a slip in a covariate would move its other terms too. */
function withStraightLines(plan: Plan): Plan {
  return (plan.curvature.degrees ?? plan.curvature.spline) ? { ...plan, curvature: {} } : plan;
}
