// One file's fit, through its life: requested, running, shown, out of date.
import * as vscode from 'vscode';
import type { Analysis, Progress } from '../../analysis/analyse';
import { labelledBy } from '../../analysis/report/labelled';
import type { OptionTexts } from '../../analysis/setup/options';
import type { ColumnOverview } from '../../analysis/setup/overview';
import { chosenColumns, columnsOf, type Request } from '../../analysis/setup/request';
import type { Activity, Outcome } from '../../protocol';
import { runJob } from '../../worker/run-job';
import { describeFailure } from '../workbench/messages';
import { optionSettings } from '../workbench/settings';
import { Placement } from './placement';
import { Snapshot } from './snapshot';

/** An outcome as the host holds it: with the whole analysis, or with the saved report that was applied. */
type HeldOutcome =
  | (Extract<Outcome, { kind: 'fit' }> & { readonly analysis: Analysis })
  | (Extract<Outcome, { kind: 'scoring' }> & { readonly report: Uint8Array });

export interface Result {
  readonly outcome: HeldOutcome;
  readonly snapshot: Snapshot;
  readonly reading: OptionTexts;
  readonly placement: Placement;
}

type Work = (snapshot: Snapshot, options: OptionTexts, signal: AbortSignal) => Promise<HeldOutcome>;

export class FileFit {
  activity: Activity = { kind: 'idle' };
  columns: readonly ColumnOverview[] = [];
  /** Stays on show while a new one is computed, and if that fails. */
  result: Result | undefined;
  private running: { readonly controller: AbortController; snapshot?: Snapshot } | undefined;
  private switching: AbortController | undefined;
  private watcher: vscode.Disposable | undefined;

  /** `request` holds only the options that differ from the settings. */
  constructor(
    readonly uri: vscode.Uri,
    public request: Request | undefined,
    private readonly notify: () => void,
  ) {}

  get name(): string {
    return this.uri.path.slice(this.uri.path.lastIndexOf('/') + 1);
  }

  get options(): OptionTexts {
    return { ...optionSettings(this.uri), ...this.request?.options };
  }

  /** With no columns in the request, the usual suggestion is fitted. */
  fit(request: Request, onProgress: (progress: Progress) => void, columns?: readonly ColumnOverview[]): Promise<void> {
    this.request = request;
    return this.run(async ({ source }, options, signal) => {
      const note = (progress: Progress): void => {
        if (this.activity.kind === 'running')
          this.setActivity({
            kind: 'running',
            progress: [...(progress.share > 0 ? this.activity.progress : []), progress],
          });
        onProgress(progress);
      };
      // The panel offers these columns, also when the fit fails.
      this.columns = columns ?? (await runJob({ kind: 'overview', source, options }, { signal })).columns;
      const analysis = await runJob(
        { kind: 'analyse', source, request: { ...request, options } },
        { signal, onProgress: note },
      );
      // A choice that was left to `check` stays with it. Any other is kept as it was fitted.
      if (request.command !== 'check' || chosenColumns(request).length > 0)
        this.request = { ...request, ...columnsOf(analysis.request), suggested: undefined };
      return { kind: 'fit', analysis, shown: { index: analysis.report.shown, rows: analysis.rows } };
    });
  }

  applySavedFit(report: Uint8Array): Promise<void> {
    return this.run(async ({ source }, options, signal) => ({
      kind: 'scoring',
      report,
      scoring: await runJob({ kind: 'score', source, report, options }, { signal }),
    }));
  }

  /** Puts another of the fitted models on show. */
  async show(index: number): Promise<void> {
    this.switching?.abort();
    const { result } = this;
    if (result?.outcome.kind !== 'fit') return;
    const { analysis } = result.outcome;
    const model = analysis.fitted.at(index);
    if (!model) return;
    const { signal } = (this.switching = new AbortController());
    try {
      const rows =
        index === analysis.report.shown
          ? analysis.rows
          : await runJob({ kind: 'label', data: analysis.data, model }, { signal });
      if (this.result?.snapshot === result.snapshot)
        this.setResult({ ...result.outcome, shown: { index, rows } }, result.snapshot, result.reading);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  cancel(): void {
    if (!this.running) return;
    this.running.controller.abort();
    this.running = undefined;
    this.setActivity({ kind: 'cancelled' });
  }

  setActivity(activity: Activity): void {
    this.activity = activity;
    this.notify();
  }

  /** Tells both the shown snapshot and the one being fitted, so that a late result lands on the right lines. */
  updateSnapshots(update: (snapshot: Snapshot) => void): void {
    for (const snapshot of [this.result?.snapshot, this.running?.snapshot]) if (snapshot) update(snapshot);
    this.notify();
  }

  dispose(): void {
    this.running?.controller.abort();
    this.switching?.abort();
    this.watcher?.dispose();
  }

  private async run(work: Work): Promise<void> {
    this.running?.controller.abort();
    const running: NonNullable<FileFit['running']> = (this.running = { controller: new AbortController() });
    const { signal } = running.controller;
    const { options } = this;
    this.setActivity({ kind: 'running', progress: [] });
    let ending: Activity = { kind: 'idle' };
    try {
      const snapshot = (running.snapshot = await Snapshot.take(this.uri, Boolean(options.encoding)));
      if (!snapshot.hasDocument) this.watchDisk();
      const outcome = await work(snapshot, options, signal);
      if (!signal.aborted) this.setResult(outcome, snapshot, options);
    } catch (error) {
      if (!signal.aborted) ending = { kind: 'failed', message: describeFailure(error) };
    }
    if (signal.aborted) return;
    this.running = undefined;
    this.setActivity(ending);
  }

  private setResult(outcome: HeldOutcome, snapshot: Snapshot, reading: OptionTexts): void {
    const labelled =
      outcome.kind === 'fit' ? labelledBy(outcome.analysis, outcome.shown.index, outcome.shown.rows) : outcome.scoring;
    this.result = { outcome, snapshot, reading, placement: new Placement(labelled, snapshot) };
    this.notify();
  }

  /** A file with no document sends no edits, so only the disk can say that it changed. */
  private watchDisk(): void {
    if (this.watcher) return;
    const watcher = (this.watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(this.uri, '..'), '*'),
    ));
    const onChange = (uri: vscode.Uri): void => {
      if (uri.toString() === this.uri.toString())
        this.updateSnapshots((snapshot) => (snapshot.stale ||= !snapshot.hasDocument));
    };
    watcher.onDidChange(onChange);
    watcher.onDidCreate(onChange);
  }
}
