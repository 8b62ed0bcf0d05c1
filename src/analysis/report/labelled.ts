// A table with one model's labels on it. A fit and an applied fit both come to this, and all that
// shows or writes labels starts from it.
import type { Check } from '../../checking/findings';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import type { FitReport, Model } from '../../fitting/fitted/fit-report';
import { NO_MODEL } from '../../fitting/fitted/unfitted';
import type { Frame } from '../../fitting/frame/frame';
import type { FitOptions } from '../../fitting/request/options';
import type { RowResults } from '../../model/labels/labels';
import type { SheetForm } from '../../table/sheet';

export type Subject = Frame & {
  readonly options: Pick<FitOptions, 'covariates'>;
  readonly unfitted?: string;
};

export interface Labelled {
  readonly subject: Subject;
  readonly model: Pick<
    Model,
    | 'family'
    | 'trim'
    | 'distribution'
    | 'k'
    | 'distinctGroups'
    | 'closeRival'
    | 'groups'
    | 'structure'
    | 'withoutSlope'
    | 'plotted'
    | 'labelCounts'
  >;
  readonly table: LabelledTable;
  readonly rows: RowResults;
  readonly check: Check;
}

export function labelledBy(
  { report, table, check }: { readonly report: FitReport } & Pick<Labelled, 'table' | 'check'>,
  index: number,
  rows: RowResults,
): Labelled {
  return { subject: report, model: report.models.at(index) ?? NO_MODEL, table, rows, check };
}

/** A row without its responses is judged by the cells that it has. The model's label counts are this table's. */
export interface Scoring extends Labelled {
  readonly form: SheetForm;
  readonly notes: readonly string[];
}

/** Only then can a row be a good or a bad leverage row. */
export function hasLeverage({ model, subject }: Labelled): boolean {
  return model.structure.covariates !== undefined && subject.responses.length > 0;
}
