// The whole analysis: a table and a request in, a fit and a check out. The editor, the command and the library all call this.
import { withoutAcceptedValues, type CalledCorrect } from '../checking/called-correct';
import { checkSheet, type Learnt } from '../checking/check';
import { NO_CHECK, type Check, type Finding } from '../checking/findings';
import { SURE_SCORE } from '../checking/scores';
import { tabulate } from '../common/arrays';
import { InputError } from '../common/input-error';
import { isObstacle } from '../fitting/choosing/obstacles';
import type { Plan } from '../fitting/choosing/plan';
import { plansFor } from '../fitting/choosing/plans';
import { measurementsOf } from '../fitting/choosing/usable-columns';
import { fitPlan, isSlow, type FitMeans } from '../fitting/fit-plan';
import { addErrors } from '../fitting/fitted/errors';
import type { Fitted } from '../fitting/fitted/fitted';
import { NO_TABLE, unfitted } from '../fitting/fitted/unfitted';
import type { Request } from '../fitting/request/request';
import { atPosition } from '../table/columns/references';
import { rowOfLine } from '../table/columns/rows';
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
  /** Only the cells are checked, and the report has no fit. */
  readonly noGroups?: boolean;
}

export interface Facilities extends Pick<FitMeans, 'onProgress'> {
  readonly runner?: AnalysisRunner;
  readonly wants?: Wants;
  /** None of these is set aside as a typo. They stay among the findings, for the caller to take out. */
  readonly calledCorrect?: CalledCorrect;
  /** On a large table, gets the first few k while the others are still being fitted. It comes without the check. */
  readonly onFirstAnswer?: (analysis: Analysis) => void;
}

/** As a share of the rows. */
const MOST_TYPOS = 0.1;
const FIRST_ANSWER_ROWS = 2000;
export const CELLS_ONLY: Wants = { errors: 'none', check: true, otherModels: false, noGroups: true };

const EVERYTHING: Wants = { errors: 'all', check: true, otherModels: true };

export async function analyse(input: TableInput, request: Request, facilities: Facilities = {}): Promise<Analysis> {
  const { runner = INLINE_RUNNER, wants = EVERYTHING, calledCorrect, onProgress, onFirstAnswer } = facilities;
  const sheet = openSheet(input, request.options);
  const { shown: wanted, checked } = await plansFor(sheet, request, runner);
  const unchecked = (fitted: Fitted): Analysis => ({ ...fitted, form: sheet.form(), check: NO_CHECK, learnt: {} });
  if (isObstacle(wanted)) {
    const { scope } = await checked();
    const fitted = unfitted(request, wanted.refusal, scope?.table ?? { ...NO_TABLE, notes: [] });
    return { ...unchecked(fitted), ...(await checkSheet(sheet, scope, undefined, runner)) };
  }
  const onFirst = onFirstAnswer && ((first: Fitted) => onFirstAnswer(unchecked(first)));
  // The whole fit of `check` has to wait for the cells, so its first answer is a fit of its own.
  const means = { runner, isBrief: !wants.otherModels, onProgress, onFirst: wanted.thrift ? undefined : onFirst };
  const { least, most } = wanted.options.k;
  if (!wants.noGroups) onProgress?.({ share: 0, groupCounts: tabulate(most - least + 1, (index) => least + index) });
  if (onFirst && wanted.thrift && isSlow(wanted) && most > least + 1) {
    const options = { ...wanted.options, k: { least, most: least + 1 }, families: wanted.options.families.slice(-1) };
    const first = await fitPlan(
      { ...wanted, options, thrift: { furthest: 0 }, mostRows: FIRST_ANSWER_ROWS },
      { runner, isBrief: false },
    ).catch(unlessRefused);
    if (first) onFirst(first);
  }
  const { plan, scope } = wants.check || wanted.thrift ? await checked() : {};
  const both = plan === wanted ? await fitPlan(plan, means) : undefined;
  const fit = async (other: Plan): Promise<Fitted> =>
    both && other === plan ? both : fitPlan(other, { runner, isBrief: true });
  const { check, learnt } = plan
    ? await checkSheet(sheet, scope, { plan, fit }, runner)
    : { check: NO_CHECK, learnt: {} };
  if (wants.noGroups)
    return {
      ...unchecked(unfitted(request, 'Only the cells were checked. Fit the file to see its groups.', wanted.table)),
      check,
      learnt,
    };

  const shown =
    both ?? (await fitPlan(wanted, { ...means, typos: wanted.thrift && typosIn(check, wanted, calledCorrect) }));
  const errors = await addErrors(
    shown,
    runner,
    { none: [], shown: [shown.report.shown], all: undefined }[wants.errors],
  );
  const own = Object.entries(learnt).filter(([, each]) => each !== shown.report);
  return { ...unchecked(shown), ...errors, check, learnt: Object.fromEntries(own) };
}

/** The lines on which a fitted cell is very likely a mistake. */
function typosIn(check: Check, plan: Plan, calledCorrect: CalledCorrect = { entries: [] }): number[] {
  const { findings } = withoutAcceptedValues({ check, table: plan.table }, calledCorrect).check;
  const isFitted = ({ line, cells }: Finding): boolean =>
    cells.length === 1 &&
    Number.isFinite(atPosition(measurementsOf(plan), cells[0].position)?.values[rowOfLine(plan.table, line)]);
  const lines = [
    ...new Set(findings.filter((finding) => finding.score >= SURE_SCORE && isFitted(finding)).map(({ line }) => line)),
  ];
  // So many are a feature of the table, which the fit should show.
  return lines.length <= MOST_TYPOS * plan.table.lines.length ? lines.sort((left, right) => left - right) : [];
}

/** A larger k may yet be sound. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}
