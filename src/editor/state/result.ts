// What is on show for a file.
import type { Analysis } from '../../analysis/analyse';
import type { ShownFit } from '../../analysis/export/json';
import { labelledBy } from '../../analysis/report/labelled';
import type { CalledCorrect } from '../../checking/called-correct';
import type { Options } from '../../fitting/request/options';
import type { WrittenRequest } from '../../fitting/request/written';
import type { ModelChoice, Outcome, Shown } from '../../protocol';
import type { Source } from '../../table/csv/dialect';
import type { RunJob } from './host';
import { Placement } from './placement';
import type { Snapshot } from './snapshot';

/** What a user can ask for. It is plain data, so that it can be asked again after a reload. */
export type Order =
  { readonly kind: 'fit'; readonly request: WrittenRequest } | { readonly kind: 'saved fit'; readonly address: string };

/** Enough to bring a result back after a reload. */
export interface Memory {
  readonly order: Order;
  readonly chosenModel?: ModelChoice;
}

/** Stands in until a request has been made. */
export const BARE_REQUEST: WrittenRequest = { command: 'check', responses: [], covariates: [], options: {} };

/** An analysis with one of its models on show. */
interface Showing {
  readonly analysis: Analysis;
  readonly shown: Shown;
}

/** An outcome as the host holds it: with the whole analysis, or with the saved report that was applied. */
export type HeldOutcome =
  | (Extract<Outcome, { kind: 'fit' }> & { readonly analysis: Analysis; readonly isFirstAnswer?: boolean })
  | (Extract<Outcome, { kind: 'scoring' }> & { readonly report: Uint8Array });

/** What was learnt, and from which text. */
export interface Basis {
  /** Absent when only the cells were checked, which nobody asked for. */
  readonly order?: Order;
  readonly outcome: HeldOutcome;
  readonly source: Source;
  readonly reading: Options;
}

/** What a basis says of one state of the text. */
export interface Result {
  readonly basis: Basis;
  readonly outcome: HeldOutcome;
  readonly snapshot: Snapshot;
  readonly placement: Placement;
  /** That text is not the one that was fitted. */
  readonly isEdited: boolean;
}

export function resultOf(
  basis: Basis,
  outcome: HeldOutcome,
  snapshot: Snapshot,
  calledCorrect: () => CalledCorrect,
): Result {
  const labelled =
    outcome.kind === 'fit' ? labelledBy(outcome.analysis, outcome.shown.index, outcome.shown.rows) : outcome.scoring;
  const { form } = outcome.kind === 'fit' ? outcome.analysis : outcome.scoring;
  const isEdited = outcome.kind === 'fit' && snapshot.source !== basis.source;
  return { basis, outcome, snapshot, isEdited, placement: new Placement(labelled, form, snapshot, calledCorrect) };
}

export function isChangedSinceFit({ result }: { readonly result?: Result }): boolean {
  return !!result && (result.isEdited || result.snapshot.stale);
}

/** What a result's basis says of other text, under the same model. */
export async function outcomeFor({ basis, outcome }: Result, source: Source, run: RunJob): Promise<HeldOutcome> {
  const options = basis.reading;
  if (outcome.kind === 'scoring')
    return { ...outcome, scoring: await run({ kind: 'score', source, report: outcome.report, options }) };
  const [{ index }, { analysis }] = [outcome.shown, basis.outcome.kind === 'fit' ? basis.outcome : outcome];
  if (source === basis.source) return { ...outcome, ...((await showModel(analysis, index, run)) ?? bestOf(analysis)) };
  const whole = analysis.errorsDue[index] ? await withErrors(analysis, run, [index]) : analysis;
  const { report, learnt, fitted } = whole;
  const learning = { report, learnt, fitted };
  const { shownRows, ...present } = await run({ kind: 'reapply', source, learning, shown: index, options });
  return { ...outcome, analysis: { ...whole, ...present }, shown: { index, rows: shownRows } };
}

export function bestOf(analysis: Analysis): Showing {
  return { analysis, shown: { index: analysis.report.shown, rows: analysis.rows } };
}

/** The model's rows and errors are found now. Undefined for one that is not sound. */
export async function showModel(analysis: Analysis, index: number, run: RunJob): Promise<Showing | undefined> {
  const model = index < 0 ? undefined : analysis.fitted.at(index);
  if (!model || !analysis.data) return undefined;
  const [rows, complete] = await Promise.all([
    index === analysis.report.shown ? analysis.rows : run({ kind: 'label', data: analysis.data, model }),
    analysis.errorsDue[index] ? withErrors(analysis, run, [index]) : analysis,
  ]);
  return { analysis: complete, shown: { index, rows } };
}

export function asShown({ report, table, check, learnt }: Analysis, { index, rows }: Shown): ShownFit {
  return { report: { ...report, shown: index }, table: { lines: table.lines }, rows, check, learnt };
}

/** Adds the standard errors of these models, or else of all. */
export async function withErrors(analysis: Analysis, run: RunJob, models?: readonly number[]): Promise<Analysis> {
  const { report, fitted, errorsDue } = analysis;
  return { ...analysis, ...(await run({ kind: 'add errors', analysis: { report, fitted, errorsDue }, models })) };
}
