// The whole analysis: a table and a request in, a fit and a check out. The editor, the command and the library all call this.
import { checkSheet, type Learnt } from '../checking/check';
import { NO_CHECK, type Check } from '../checking/findings';
import type { Plan } from '../fitting/choosing/plan';
import { planCheck } from '../fitting/choosing/plan-check';
import { planFit } from '../fitting/choosing/plan-fit';
import { fitPlan, type FitMeans } from '../fitting/fit-plan';
import { addErrors } from '../fitting/fitted/errors';
import type { Fitted } from '../fitting/fitted/fitted';
import type { Request } from '../fitting/request/request';
import { openSheet, type TableInput } from '../table/open';
import type { SheetForm } from '../table/sheet';
import { INLINE_RUNNER, type AnalysisRunner } from './tasks';

export interface Analysis extends Fitted {
  readonly form: SheetForm;
  readonly check: Check;
  /** By witness. What the report's own models hold already is left out. */
  readonly learnt: Learnt;
}

/** What a caller is going to read. Whatever else takes time is left out. */
export interface Wants {
  readonly errors: 'none' | 'shown' | 'all';
  readonly check: boolean;
  readonly otherModels: boolean;
}

export interface Facilities extends Pick<FitMeans, 'onProgress'> {
  readonly runner?: AnalysisRunner;
  readonly wants?: Wants;
  /** On a large table, gets the first few k while the others are still being fitted. Nothing has been checked by then. */
  readonly onFirstAnswer?: (analysis: Analysis) => void;
}

const PLANNERS = { fit: planFit, check: planCheck };
const EVERYTHING: Wants = { errors: 'all', check: true, otherModels: true };

export async function analyse(input: TableInput, request: Request, facilities: Facilities = {}): Promise<Analysis> {
  const { runner = INLINE_RUNNER, wants = EVERYTHING, onProgress, onFirstAnswer } = facilities;
  const sheet = openSheet(input, request.options);
  const plan = PLANNERS[request.command ?? 'fit'](sheet, request);
  const unchecked = (fitted: Fitted): Analysis => ({ ...fitted, form: sheet.form(), check: NO_CHECK, learnt: {} });
  const onFirst = onFirstAnswer && ((first: Fitted) => onFirstAnswer(unchecked(first)));
  const shown = await fitPlan(plan, { runner, isBrief: !wants.otherModels, onProgress, onFirst });
  const fit = async (other: Plan): Promise<Fitted> =>
    other === plan ? shown : fitPlan(other, { runner, isBrief: true });

  const [errors, { check, learnt }] = await Promise.all([
    addErrors(shown, runner, { none: [], shown: [shown.report.shown], all: undefined }[wants.errors]),
    wants.check ? checkSheet(sheet, { plan: straight(plan), fit }, runner) : unchecked(shown),
  ]);
  const own = Object.entries(learnt).filter(([, each]) => each !== shown.report);
  return { ...unchecked(shown), ...errors, check, learnt: Object.fromEntries(own) };
}

/** Cells are judged by straight lines: under a curve, a slip in a covariate would move its powers too. */
function straight(plan: Plan): Plan {
  return plan.degrees.every((degree) => degree === 1) ? plan : { ...plan, degrees: plan.degrees.map(() => 1) };
}
