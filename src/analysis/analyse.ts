// The whole analysis: a table and a request in, a fit and a check out. The editor, the command and the library all call this.
import { withoutAcceptedValues, type CalledCorrect } from '../checking/called-correct';
import { checkSheet, type Learnt } from '../checking/check';
import { NO_CHECK, type Check, type Finding } from '../checking/findings';
import { SURE_SCORE } from '../checking/scores';
import { tabulate } from '../common/arrays';
import { once } from '../common/remembered';
import { isRefusal } from '../fitting/choosing/refusals';
import type { Plan } from '../fitting/choosing/plan';
import { plansFor } from '../fitting/choosing/plans';
import { measurementsOf } from '../fitting/choosing/usable-columns';
import { fitPlan, isSlow, wholeFit, type FitMeans } from '../fitting/fit-plan';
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
export const CELLS_ONLY: Wants = { errors: 'none', check: true, otherModels: false, noGroups: true };

const EVERYTHING: Wants = { errors: 'all', check: true, otherModels: true };

export async function analyse(input: TableInput, request: Request, facilities: Facilities = {}): Promise<Analysis> {
  const { runner = INLINE_RUNNER, wants = EVERYTHING, calledCorrect, onProgress, onFirstAnswer } = facilities;
  const sheet = openSheet(input, request.options);
  const { shown: wanted, planChecks } = await plansFor(sheet, request, runner);
  const withoutCheck = (fitted: Fitted): Analysis => ({ ...fitted, form: sheet.form(), check: NO_CHECK, learnt: {} });
  if (isRefusal(wanted)) {
    const { scope } = await planChecks();
    const fitted = unfitted(request, wanted.refusal, scope?.table ?? { ...NO_TABLE, notes: [] });
    return { ...withoutCheck(fitted), ...(await checkSheet(sheet, scope, undefined, runner)) };
  }
  const means: FitMeans = {
    runner,
    detail: wants.otherModels ? 'all' : 'shown',
    onProgress,
    answersEarly: !!onFirstAnswer && !wants.noGroups && isSlow(wanted),
  };
  const { least, most } = wanted.options.k;
  if (!wants.noGroups) onProgress?.({ share: 0, groupCounts: tabulate(most - least + 1, (index) => least + index) });
  const stream = fitPlan(wanted, means);
  // The rest of the fit waits for the cells, which may show typos to leave out.
  const first = means.answersEarly ? await stream.next() : undefined;
  if (first && !first.done) onFirstAnswer?.(withoutCheck(first.value));
  const withEveryRow = once(async () => (first?.done ? first.value : wholeFit(stream)));

  const { plan, scope } = wants.check || wanted.excludesTypos ? await planChecks() : {};
  const fit = (other: Plan): Promise<Fitted> =>
    other === wanted ? withEveryRow() : wholeFit(fitPlan(other, { runner, detail: 'none' }));
  const { check, learnt } = plan
    ? await checkSheet(sheet, scope, { plan, fit }, runner)
    : { check: NO_CHECK, learnt: {} };
  if (wants.noGroups) {
    const fitted = unfitted(request, 'Only the cells were checked. Fit the file to see its groups.', wanted.table);
    return { ...withoutCheck(fitted), check, learnt };
  }

  const typos = wanted.excludesTypos ? typosIn(check, wanted, calledCorrect) : [];
  const shown = await (typos.length > 0
    ? wholeFit(fitPlan(wanted, { ...means, typos, answersEarly: false }))
    : withEveryRow());
  const withErrors = { none: [], shown: [shown.report.shown], all: undefined }[wants.errors];
  const errors = await addErrors(shown, runner, withErrors);
  const own = Object.entries(learnt).filter(([, each]) => each !== shown.report);
  return { ...withoutCheck(shown), ...errors, check, learnt: Object.fromEntries(own) };
}

/** The lines on which a fitted cell is very likely a mistake. */
function typosIn(check: Check, plan: Plan, calledCorrect: CalledCorrect = { entries: [] }): number[] {
  const { findings } = withoutAcceptedValues({ check, table: plan.table }, calledCorrect).check;
  const isFitted = ({ line, cells }: Finding): boolean =>
    cells.length === 1 &&
    Number.isFinite(atPosition(measurementsOf(plan), cells[0].position)?.values[rowOfLine(plan.table, line)]);
  const typos = findings.filter((finding) => finding.score >= SURE_SCORE && isFitted(finding));
  const lines = [...new Set(typos.map(({ line }) => line))];
  // So many are a feature of the table, which the fit should show.
  return lines.length <= MOST_TYPOS * plan.table.lines.length ? lines.sort((left, right) => left - right) : [];
}
