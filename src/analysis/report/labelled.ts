// A table with one model's labels on it. A fit and an applied fit both come to this, and all that
// shows or writes labels starts from it.
import type { RowResults } from '../../model/labels/labels';
import type { FitOptions } from '../setup/options';
import type { LabelledTable } from '../setup/usable-rows';
import type { Model, ReportHead } from './report';

export type Subject = Pick<ReportHead, 'responses' | 'covariates'> & {
  readonly options: Pick<FitOptions, 'covariates'>;
};

export interface Labelled {
  readonly subject: Subject;
  readonly model: Pick<Model, 'family' | 'k' | 'groups' | 'structure' | 'labelCounts'>;
  /** A response that a row lacks is NaN. */
  readonly table: LabelledTable;
  readonly rows: RowResults;
  readonly predictions?: Predictions;
}

/** For the rows that lack a response. Each array has an entry for each of those rows. */
export interface Predictions {
  /** Per row of the table, its entry in the arrays below, or -1. */
  readonly entryOfRow: Int32Array;
  /** Per group, its probability given the covariates. */
  readonly groupProbabilities: readonly Float64Array[];
  /** Per response, the groups' lines averaged with those probabilities (the paper's eq. 9). */
  readonly expected: readonly Float64Array[];
}

export function labelledBy(
  { report, table }: { readonly report: ReportHead; readonly table: LabelledTable },
  index: number,
  rows: RowResults,
): Labelled {
  return { subject: report, model: report.models[index], table, rows };
}

/** A row's covariates and responses. */
export function valuesOf({ subject, table }: Labelled, row: number): { covariates: number[]; responses: number[] } {
  const values = table.columns.map((column) => column.values[row]);
  return { covariates: values.slice(0, subject.covariates.length), responses: values.slice(subject.covariates.length) };
}

/** The responses that are expected of a row that lacks any of them. */
export function predictionFor({ predictions }: Labelled, row: number): number[] | undefined {
  const entry = predictions?.entryOfRow[row] ?? -1;
  return entry < 0 ? undefined : predictions?.expected.map((values) => values[entry]);
}

/** A row without its responses is judged by the cells that it has. The model's label counts are this table's. */
export interface Scoring extends Required<Labelled> {
  readonly notes: readonly string[];
}
