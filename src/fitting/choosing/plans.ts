// The two commands are two ways to plan. Each gives the fit to show, and what is checked.
import { inlineRunner, type Runner } from '../../common/runner';
import { findColumn } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import type { Sheet } from '../../table/sheet';
import { chosenColumns, DEFAULTS, withDefaults, type Request } from '../request/request';
import { isRefusal, NO_MEASUREMENTS, orRefuse, type Refusal } from './refusals';
import type { Plan } from './plan';
import { planCells, proposeCells, type CellsProposal } from './plan-cells';
import { planFit } from './plan-fit';
import { planGroups, proposeGroups } from './plan-groups';
import type { Proposal } from './proposal';
import { surveyOf, type Survey } from './survey';

/** The columns that the witnesses look at. */
export interface Scope extends Survey {
  /** They are all that the table has, and not only those that were named. */
  readonly isWhole: boolean;
  readonly guessesCodes: boolean;
}

export interface Plans {
  /** An obstacle here is no refusal: nothing was named, and the table has nothing to fit. */
  readonly shown: Plan | Refusal;
  /** It is made only when it is wanted. Its model may have the same plan. */
  readonly checked: () => Promise<{ readonly plan?: Plan; readonly scope?: Scope }>;
}

export const PLANNING_TASKS = {
  planGroups: ({ proposal, request }: { proposal: Proposal; request: Request }): Plan | Refusal =>
    planGroups(proposeGroups(proposal, request)),
  planCells,
};

/** A plan that is made in another thread takes a copy of the table there and back. */
const MOST_COPIED_CELLS = 1e6;

export async function plansFor(sheet: Sheet, request: Request, threads: Runner<typeof PLANNING_TASKS>): Promise<Plans> {
  const isBare = chosenColumns(request).length === 0;
  const proposal = request.command === 'check' ? proposeCells(sheet, request) : undefined;
  const runner = proposal && cellsIn(proposal.table) <= MOST_COPIED_CELLS ? threads : inlineRunner(PLANNING_TASKS);
  const planChecks = async (): Promise<{ whole?: Proposal; own?: Plan | Refusal }> => {
    const whole = request.checkAll && !(proposal && isBare) ? proposeAll(sheet, request) : proposal;
    return { whole, own: whole && (await runner.run('planCells', whole)) };
  };
  const [found, early] = await Promise.all([
    proposal ? runner.run('planGroups', { proposal, request }) : planFit(sheet, request),
    runner.width > 1 ? planChecks() : undefined,
  ]);
  const checkAll = request.checkAll || (proposal?.surveyed && request.covariates.length === 0) ? true : undefined;
  const plan =
    isBare && isRefusal(found) && (found.position !== undefined || found.refusal === NO_MEASUREMENTS.refusal)
      ? undefined
      : orRefuse(found);
  const shown = plan && { ...plan, request: { ...plan.request, checkAll } };
  const checked: Plans['checked'] = async () => {
    const { whole, own } = early ?? (await planChecks());
    const scope = whole && scopeOf(sheet, whole, checkAll === true);
    return { plan: shown && (own && !isRefusal(own) ? own : withStraightLines(shown)), scope };
  };
  return { shown: shown ?? found, checked };
}

function cellsIn({ lines, columns, categories }: Table): number {
  return lines.length * (columns.length + categories.length);
}

function scopeOf(sheet: Sheet, { table, request, surveyed }: Proposal, isWhole: boolean): Scope {
  const options = withDefaults(request.options, DEFAULTS.check);
  const named = chosenColumns(request).map((reference) => findColumn(table.headings, reference));
  const { columns } = isWhole && surveyed ? { columns: surveyed } : surveyOf(sheet, table, named, options);
  return { table, columns, isWhole, guessesCodes: options.missingCodes === 'auto' };
}

/** Options that name columns, or that suit only the line on show, do not apply. */
function proposeAll(sheet: Sheet, { options }: Request): CellsProposal {
  const own = Object.entries(options).filter(([key]) => !['transform', 'covariates'].includes(key));
  return proposeCells(sheet, { responses: [], covariates: [], options: Object.fromEntries(own) });
}

/** Under a curve, a slip in a covariate would move its powers too. */
function withStraightLines(plan: Plan): Plan {
  return plan.degrees.every((degree) => degree === 1) ? plan : { ...plan, degrees: plan.degrees.map(() => 1) };
}
