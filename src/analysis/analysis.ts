// What an analysis gives, and what can be added to it later without a new fit.
import type { Findings } from '../checking/witnesses/cell-score';
import type { LabelledTable } from '../fitting/columns/usable-rows';
import { withErrors } from '../fitting/fitted/errors';
import type { FitReport } from '../fitting/fitted/fit-report';
import { scalingsOf } from '../fitting/frame/frame';
import type { Request } from '../fitting/request/request';
import type { Dataset } from '../model/data/dataset';
import { uncertaintyOf, type Uncertainty, type UncertaintyRequest } from '../model/inference/uncertainty';
import type { FittedModel } from '../model/labels/label-rows';
import type { Labelling, RowResults } from '../model/labels/labels';
import type { SheetForm } from '../table/sheet';

export interface Analysis {
  /** Its notes are those that hold for every model; see `showing`. */
  readonly report: FitReport;
  /** Those of its notes that are about the table, and not about the models. */
  readonly dataNotes: readonly string[];
  /** It leaves nothing open, so it repeats this very fit. */
  readonly request: Request;
  readonly table: LabelledTable;
  readonly form: SheetForm;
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
export function addErrors<Fitted extends Measurable>(analysis: Fitted, wanted?: readonly number[]): Fitted {
  const scalings = scalingsOf(analysis.report);
  return withUncertainties(
    analysis,
    analysis.unmeasured.map((request, index) =>
      request && (!wanted || wanted.includes(index)) ? uncertaintyOf({ ...request, scalings }) : undefined,
    ),
  );
}

/** `found` has an entry per model. */
export function withUncertainties<Fitted extends Measurable>(
  analysis: Fitted,
  found: readonly (Uncertainty | undefined)[],
): Fitted {
  const { report, fitted, unmeasured } = analysis;
  const models = report.models.map((model, index) => {
    const uncertainty = found[index];
    return uncertainty ? withErrors(model, report, fitted[index]?.numbers ?? [], uncertainty) : model;
  });
  return {
    ...analysis,
    report: { ...report, models },
    unmeasured: unmeasured.map((request, index) => (found[index] ? undefined : request)),
  };
}
