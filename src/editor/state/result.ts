// What is on show for a file.
import type { Analysis } from '../../analysis/analyse';
import type { ShownFit } from '../../analysis/export/json';
import { labelledBy } from '../../analysis/report/labelled';
import type { Options } from '../../fitting/request/options';
import type { Outcome, Shown } from '../../protocol';
import { runJob } from '../../worker/thread';
import { Placement, type Review } from './placement';
import type { Snapshot } from './snapshot';

/** An outcome as the host holds it: with the whole analysis, or with the saved report that was applied. */
export type HeldOutcome =
  | (Extract<Outcome, { kind: 'fit' }> & {
      readonly analysis: Analysis;
      readonly isFirstAnswer?: boolean;
      readonly isCheckOnly?: boolean;
    })
  | (Extract<Outcome, { kind: 'scoring' }> & { readonly report: Uint8Array });

export interface Result {
  readonly outcome: HeldOutcome;
  readonly snapshot: Snapshot;
  readonly reading: Options;
  readonly placement: Placement;
  readonly review: Review;
}

export function resultOf(
  outcome: HeldOutcome,
  snapshot: Snapshot,
  reading: Options,
  calledCorrect: Review['calledCorrect'],
): Result {
  const labelled =
    outcome.kind === 'fit' ? labelledBy(outcome.analysis, outcome.shown.index, outcome.shown.rows) : outcome.scoring;
  const review: Review = { rejudged: new Map(), calledCorrect };
  const { form } = outcome.kind === 'fit' ? outcome.analysis : outcome.scoring;
  return { outcome, snapshot, reading, review, placement: new Placement(labelled, form, snapshot, review) };
}

/** The analysis with one of its models on show, whose rows and errors are found now. Undefined for one that is not sound. */
export async function showModel(
  analysis: Analysis,
  index: number,
  signal: AbortSignal,
): Promise<{ analysis: Analysis; shown: Shown } | undefined> {
  const model = index < 0 ? undefined : analysis.fitted.at(index);
  if (!model || !analysis.data) return undefined;
  const [rows, complete] = await Promise.all([
    index === analysis.report.shown ? analysis.rows : runJob({ kind: 'label', data: analysis.data, model }, { signal }),
    analysis.errorsDue[index] ? withErrors(analysis, [index], signal) : analysis,
  ]);
  return { analysis: complete, shown: { index, rows } };
}

export function asShown({ report, table, check, learnt }: Analysis, { index, rows }: Shown): ShownFit {
  return { report: { ...report, shown: index }, table: { lines: table.lines }, rows, check, learnt };
}

/** Adds the standard errors of these models, or else of all. */
export async function withErrors(
  analysis: Analysis,
  models?: readonly number[],
  signal?: AbortSignal,
): Promise<Analysis> {
  const { report, fitted, errorsDue } = analysis;
  return {
    ...analysis,
    ...(await runJob({ kind: 'add errors', analysis: { report, fitted, errorsDue }, models }, { signal })),
  };
}
