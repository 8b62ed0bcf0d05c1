// One file's fit, through its life: requested, running, shown, out of date.
import * as vscode from 'vscode';
import type { Analysis } from '../../analysis/analyse';
import type { ColumnOverview, Overview } from '../../analysis/overview';
import { quickFingerprintOf } from '../../common/fingerprint';
import { InputError } from '../../common/input-error';
import type { Progress } from '../../fitting/fit-plan';
import { parseOptions, type Options, type OptionTexts } from '../../fitting/request/options';
import { chosenColumns, columnsOf } from '../../fitting/request/request';
import type { WrittenRequest } from '../../fitting/request/written';
import type { Activity, ModelChoice, Shown } from '../../protocol';
import { runJob } from '../../worker/thread';
import { areOneFile } from '../workbench/file-key';
import { describeFailure } from '../workbench/messages';
import { optionSettings } from '../workbench/settings';
import { editorOf } from '../workbench/tabs';
import { rejudge } from './rejudging';
import { resultOf, showModel, type HeldOutcome, type Result } from './result';
import { Snapshot } from './snapshot';
import type { AcceptedRow } from '../../checking/accepted';
import type { CalledCorrect } from '../../checking/called-correct';
import { NONE_SHOWN } from '../../fitting/fitted/unfitted';
import { acceptedIn } from './accepted';

/** Long enough for the next key of someone who is typing. */
const TYPING_PAUSE_MS = 120;

type Job = (snapshot: Snapshot, options: Options, signal: AbortSignal) => Promise<HeldOutcome>;

export class FileFit {
  activity: Activity = { kind: 'idle' };
  columns: readonly ColumnOverview[] = [];
  /** Stays on show while a new one is computed, and if that fails. */
  result: Result | undefined;
  /** The model that the user chose in place of the best one. It outlasts a refit. */
  chosenModel: ModelChoice | undefined;
  /** Its findings are under Problems whatever the setting says, because its folder was checked. */
  isInProblems = false;
  private accepted: readonly AcceptedRow[] = [];
  private rejudging: AbortController | undefined;
  private running: { readonly controller: AbortController; snapshot?: Snapshot } | undefined;
  private switching: AbortController | undefined;
  private watcher: vscode.Disposable | undefined;

  /** `request` holds only the options that differ from the settings. */
  constructor(
    readonly uri: vscode.Uri,
    public request: WrittenRequest | undefined,
    readonly confirmed: Set<string>,
    private readonly onChange: () => void,
    private readonly notifyOfProgress: () => void,
  ) {}

  get name(): string {
    return this.uri.path.slice(this.uri.path.lastIndexOf('/') + 1);
  }

  get options(): OptionTexts {
    return { ...optionSettings(this.uri), ...this.request?.options };
  }

  get calledCorrect(): CalledCorrect {
    return { entries: this.accepted, confirmed: [...this.confirmed] };
  }

  notify(): void {
    this.result?.placement.forgetAccepted();
    this.onChange();
  }

  /** With no columns in the request, the usual suggestion is fitted. */
  fit(request: WrittenRequest, onProgress: (progress: Progress) => void, seen?: Overview): Promise<void> {
    this.request = request;
    return this.run(async (snapshot, options, signal) => {
      const { source } = snapshot;
      const note = (progress: Progress): void => {
        if (this.activity.kind !== 'running') return;
        this.activity = { kind: 'running', groupCounts: progress.groupCounts };
        this.notifyOfProgress();
        onProgress(progress);
      };
      // The panel offers these columns, also when the fit fails.
      const isSeen = seen?.fingerprint === quickFingerprintOf(source);
      this.columns = (isSeen ? seen : await runJob({ kind: 'overview', source, options }, { signal })).columns;
      const bestOf = (analysis: Analysis): { analysis: Analysis; shown: Shown } => ({
        analysis,
        shown: { index: analysis.report.shown, rows: analysis.rows },
      });
      // An earlier result is a better stand-in than a first answer.
      const onFirstAnswer = (first: Analysis): void => {
        if (!this.result) this.setResult({ kind: 'fit', isFirstAnswer: true, ...bestOf(first) }, snapshot, options);
      };
      const analysis = await runJob(
        {
          kind: 'analyse',
          source,
          request: { ...request, options, checkAll: true },
          calledCorrect: this.calledCorrect,
          isForPanel: true,
        },
        { signal, onProgress: note, onFirstAnswer },
      );
      // A choice that was left to `check` stays with it. Any other is kept as it was fitted.
      if (request.command !== 'check' || chosenColumns(request).length > 0)
        this.request = { ...request, ...columnsOf(analysis.request), dispensable: undefined };
      const chosen = analysis.report.models.findIndex(
        ({ family, k }) => family === this.chosenModel?.family && k === this.chosenModel.k,
      );
      return { kind: 'fit', ...((await showModel(analysis, chosen, signal)) ?? bestOf(analysis)) };
    });
  }

  /** Checks the cells, and fits no groups. */
  check(): Promise<void> {
    return this.run(async ({ source }, options, signal) => {
      const analysis = await runJob({ kind: 'check cells', source, options }, { signal });
      // Nobody asked for this check, so a damaged file waits for one that was asked for.
      await this.readAccepted().catch(() => undefined);
      return { kind: 'fit', isCheckOnly: true, analysis, shown: { index: NONE_SHOWN, rows: analysis.rows } };
    }, true);
  }

  /** No fit was asked for, and none is held. */
  get isCheckOnly(): boolean {
    const outcome = this.result?.outcome;
    return this.activity.kind !== 'running' && (!outcome || (outcome.kind === 'fit' && outcome.isCheckOnly === true));
  }

  /** Takes in the files of accepted values as they now stand. */
  async readAccepted(): Promise<void> {
    this.accepted = await acceptedIn(this.uri);
    this.notify();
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
    const { signal } = (this.switching = new AbortController());
    try {
      const showing = await showModel(analysis, index, signal);
      if (!showing || this.result?.outcome !== result.outcome) return;
      const { family, k } = analysis.report.models[index];
      this.chosenModel = index === analysis.report.shown ? undefined : { family, k };
      this.setResult({ ...result.outcome, ...showing }, result.snapshot, result.reading);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  cancel(): void {
    if (!this.running) return;
    this.running.controller.abort();
    this.running = undefined;
    if (this.activity.kind === 'running') this.setActivity({ kind: 'cancelled' });
  }

  setActivity(activity: Activity): void {
    this.activity = activity;
    this.notify();
  }

  /** Tells both the shown snapshot and the one being fitted, so that a late result lands on the right lines. */
  updateSnapshots(update: (snapshot: Snapshot) => void): void {
    for (const snapshot of [this.result?.snapshot, this.running?.snapshot]) if (snapshot) update(snapshot);
    this.notify();
    void this.judgeEdits();
  }

  /** Finds out whether the file has changed behind the editor's back. */
  async checkDisk(): Promise<void> {
    await this.result?.snapshot.compareWithDisk(this.uri);
    this.notify();
  }

  confirm(keys?: readonly string[]): void {
    if (!keys) this.confirmed.clear();
    for (const key of keys ?? []) this.confirmed.add(key);
    this.notify();
  }

  dispose(): void {
    this.running?.controller.abort();
    this.switching?.abort();
    this.rejudging?.abort();
    this.watcher?.dispose();
  }

  /** A quiet run shows neither that it is under way nor that it failed. */
  private async run(job: Job, isQuiet: boolean = false): Promise<void> {
    this.running?.controller.abort();
    const running: NonNullable<FileFit['running']> = (this.running = { controller: new AbortController() });
    const { signal } = running.controller;
    this.setActivity({ kind: isQuiet ? 'idle' : 'running' });
    try {
      const options = parseOptions(this.options);
      const snapshot = (running.snapshot = await Snapshot.take(this.uri, Boolean(options.encoding)));
      if (this.uri.scheme !== 'untitled') this.watchDisk();
      const outcome = await job(snapshot, options, signal);
      if (signal.aborted) return;
      [this.running, this.activity] = [undefined, { kind: 'idle' }];
      this.setResult(outcome, snapshot, options);
    } catch (error) {
      if (signal.aborted) return;
      this.running = undefined;
      if (!isQuiet) this.setActivity({ kind: 'failed', message: describeFailure(error) });
    }
  }

  private setResult(outcome: HeldOutcome, snapshot: Snapshot, reading: Options): void {
    this.result = resultOf(outcome, snapshot, reading, () => this.calledCorrect);
    this.notify();
    void this.judgeEdits();
  }

  private async judgeEdits(): Promise<void> {
    this.rejudging?.abort();
    const { result } = this;
    if (!result?.snapshot.stale) return;
    const { signal } = (this.rejudging = new AbortController());
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    try {
      if (!signal.aborted && (await rejudge(result, signal))) this.notify();
    } catch (error) {
      // A row that is half typed may not be readable, and then simply has no label.
      if (!signal.aborted && !(error instanceof InputError)) console.error(error);
    }
  }

  /** A file that is in no editor sends no edits, so only the disk can say that it changed. */
  private watchDisk(): void {
    if (this.watcher) return;
    const watcher = (this.watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(this.uri, '..'), '*'),
    ));
    const onChange = (uri: vscode.Uri): void => {
      if (!areOneFile(uri, this.uri)) return;
      this.updateSnapshots((snapshot) => (snapshot.stale ||= !snapshot.hasDocument));
      // A file that cannot be read just now is read again before any export.
      if (!editorOf(uri)) this.checkDisk().catch(() => undefined);
    };
    watcher.onDidChange(onChange);
    watcher.onDidCreate(onChange);
  }
}
