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
    'family' | 'trim' | 'k' | 'distinctGroups' | 'closeRival' | 'groups' | 'structure' | 'withoutSlope' | 'labelCounts'
  >;
  readonly table: LabelledTable;
  readonly rows: RowResults;
  readonly check: Check;
  readonly predictions?: Predictions;
}

/** For the rows that lack a response. Each array has an entry for each of those rows. */
export interface Predictions {
  /** Per row of the table, its entry in the arrays below, or -1. */
  readonly entryOfRow: Int32Array;
  /** Per group, its probability given the covariates. */
  readonly groupProbabilities: readonly Float64Array[];
  /** Per response, in the file's units: the groups' lines averaged with those probabilities (the paper's eq. 9). */
  readonly expected: readonly Float64Array[];
}

export function labelledBy(
  { report, table, check }: { readonly report: FitReport } & Pick<Labelled, 'table' | 'check'>,
  index: number,
  rows: RowResults,
): Labelled {
  return { subject: report, model: report.models.at(index) ?? NO_MODEL, table, rows, check };
}

/** The responses that are expected of a row that lacks any of them. */
export function predictionFor({ predictions }: Labelled, row: number): number[] | undefined {
  const entry = predictions?.entryOfRow[row] ?? -1;
  return entry < 0 ? undefined : predictions?.expected.map((values) => values[entry]);
}

/** A row without its responses is judged by the cells that it has. The model's label counts are this table's. */
export interface Scoring extends Required<Labelled> {
  readonly form: SheetForm;
  readonly notes: readonly string[];
}
