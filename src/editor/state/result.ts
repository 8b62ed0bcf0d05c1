// What is on show for a file.
import type { Analysis } from '../../analysis/analyse';
import { labelledBy } from '../../analysis/report/labelled';
import type { OptionTexts } from '../../analysis/setup/options';
import type { Outcome, Shown } from '../../protocol';
import { runJob } from '../../worker/run-job';
import { Placement, type Rejudged, type Review } from './placement';
import type { Snapshot } from './snapshot';

/** An outcome as the host holds it: with the whole analysis, or with the saved report that was applied. */
export type HeldOutcome =
  | (Extract<Outcome, { kind: 'fit' }> & { readonly analysis: Analysis; readonly fingerprint: string })
  | (Extract<Outcome, { kind: 'scoring' }> & { readonly report: Uint8Array });

export interface Result {
  readonly outcome: HeldOutcome;
  readonly snapshot: Snapshot;
  readonly reading: OptionTexts;
  readonly placement: Placement;
  readonly review: Review;
}

export function resultOf(
  outcome: HeldOutcome,
  snapshot: Snapshot,
  reading: OptionTexts,
  confirmed: ReadonlySet<string>,
): Result {
  const labelled =
    outcome.kind === 'fit' ? labelledBy(outcome.analysis, outcome.shown.index, outcome.shown.rows) : outcome.scoring;
  const review = { rejudged: new Map<number, Rejudged>(), confirmed };
  return { outcome, snapshot, reading, review, placement: new Placement(labelled, snapshot, review) };
}

/** Another of an analysis's models, with its rows. Undefined for one that is not sound. */
export async function shownModel(analysis: Analysis, index: number, signal: AbortSignal): Promise<Shown | undefined> {
  const model = index < 0 ? undefined : analysis.fitted.at(index);
  if (!model) return undefined;
  return {
    index,
    rows:
      index === analysis.report.shown
        ? analysis.rows
        : await runJob({ kind: 'label', data: analysis.data, model }, { signal }),
  };
}
