// What an analysis gives, and what can be added to it later without a new fit.
import type { Dataset } from '../model/data/dataset';
import type { UncertaintyRequest } from '../model/inference/uncertainty';
import type { FittedModel } from '../model/labels/label-rows';
import type { Labelling, RowResults } from '../model/labels/labels';
import type { Findings } from './fitting/findings';
import { INLINE_RUNNER, type Runner } from './fitting/tasks';
import { withErrors } from './report/errors';
import type { ReportHead } from './report/report';
import { scalingsOf } from './setup/frame';
import type { Request } from './setup/request';
import type { LabelledTable } from './setup/usable-rows';

export interface Analysis {
  /** Its notes are those that hold for every model; see `showing`. */
  readonly report: ReportHead;
  /** Those of its notes that are about the table, and not about the models. */
  readonly dataNotes: readonly string[];
  /** It leaves nothing open, so it repeats this very fit. */
  readonly request: Request;
  readonly table: LabelledTable;
  /** What the shown model says about each row. */
  readonly rows: RowResults;
  readonly findings: Findings;
  /** Per model, for the sound ones. */
  readonly labellings: readonly (Labelling | undefined)[];
  /** With these, `labelRows` gives any other model's rows without a new fit. */
  readonly data: Dataset;
  readonly fitted: readonly (FittedModel | undefined)[];
  /** Per model, what it takes to find its standard errors, for as long as the report lacks them. */
  readonly unmeasured: readonly (Omit<UncertaintyRequest, 'scalings'> | undefined)[];
}

export type Measurable = Pick<Analysis, 'report' | 'fitted' | 'unmeasured'>;

/** The same, with the standard errors of these models in its report. By default they are all of them. */
export async function addErrors<Fitted extends Measurable>(
  analysis: Fitted,
  wanted?: readonly number[],
  runner: Runner = INLINE_RUNNER,
): Promise<Fitted> {
  const { report, fitted, unmeasured } = analysis;
  const due = unmeasured.map((request, index) => (!wanted || wanted.includes(index) ? request : undefined));
  const models = await Promise.all(
    report.models.map(async (model, index) => {
      const request = due[index];
      if (!request) return model;
      return withErrors(
        model,
        report,
        fitted[index]?.numbers ?? [],
        await runner.run('errors', { ...request, scalings: scalingsOf(report) }),
      );
    }),
  );
  return {
    ...analysis,
    report: { ...report, models },
    unmeasured: unmeasured.map((request, index) => (due[index] ? undefined : request)),
  };
}
