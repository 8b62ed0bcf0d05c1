// The two commands are two ways to plan. Each gives the fit to show, and what is checked.
import { findColumn } from '../../table/columns/references';
import type { Sheet } from '../../table/sheet';
import { chosenColumns, DEFAULTS, withDefaults, type Request } from '../request/request';
import { isObstacle, NO_MEASUREMENTS, orRefuse, type Obstacle } from './obstacles';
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
  readonly shown: Plan | Obstacle;
  /** It is made only when it is wanted. Its model may have the same plan. */
  readonly checked: () => { readonly plan?: Plan; readonly scope?: Scope };
}

export function plansFor(sheet: Sheet, request: Request): Plans {
  const proposal = request.command === 'check' ? proposeCells(sheet, request) : undefined;
  const isBare = chosenColumns(request).length === 0;
  const found = proposal ? planGroups(proposeGroups(proposal, request)) : planFit(sheet, request);
  const checkAll = request.checkAll || (proposal?.surveyed && request.covariates.length === 0) ? true : undefined;
  const plan =
    isBare && isObstacle(found) && (found.position !== undefined || found === NO_MEASUREMENTS)
      ? undefined
      : orRefuse(found);
  const shown = plan && { ...plan, request: { ...plan.request, checkAll } };
  const checked: Plans['checked'] = () => {
    const whole = request.checkAll && !(proposal && isBare) ? proposeAll(sheet, request) : proposal;
    const own = shown && whole && planCells(whole);
    const scope = whole && scopeOf(sheet, whole, checkAll === true);
    return { plan: own && !isObstacle(own) ? own : shown && withStraightLines(shown), scope };
  };
  return { shown: shown ?? found, checked };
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
