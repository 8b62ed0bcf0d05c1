// The two commands are two ways to plan. Each gives the fit to show, and the model by which cells are checked.
import type { Sheet } from '../../table/sheet';
import { chosenColumns, type Request } from '../request/request';
import { isObstacle, orRefuse } from './obstacles';
import type { Plan } from './plan';
import { planCells, proposeCells, type CellsProposal } from './plan-cells';
import { planFit } from './plan-fit';
import { planGroups, proposeGroups } from './plan-groups';

export interface Plans {
  readonly shown: Plan;
  /** It may be the same plan. It is made only when it is wanted. */
  readonly checked: () => Plan;
}

export function plansFor(sheet: Sheet, request: Request): Plans {
  const proposal = request.command === 'check' ? proposeCells(sheet, request) : undefined;
  const plan = proposal ? orRefuse(planGroups(proposeGroups(proposal, request))) : planFit(sheet, request);
  const checkAll = request.checkAll || (proposal?.surveyed && request.covariates.length === 0) ? true : undefined;
  const shown = { ...plan, request: { ...plan.request, checkAll } };
  const isBare = chosenColumns(request).length === 0;
  const checked = (): Plan => {
    const whole = request.checkAll && !(proposal && isBare) ? proposeAll(sheet, request) : proposal;
    const own = whole && planCells(whole);
    return own && !isObstacle(own) ? own : withStraightLines(shown);
  };
  return { shown, checked };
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
