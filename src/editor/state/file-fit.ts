// One file's fit, through its life. It holds what was learnt from the file, and its marks are what that says of the text as it is now.
import type { Uri } from 'vscode';
import type { Analysis } from '../../analysis/analyse';
import type { PlotChoice } from '../../analysis/export/page-data';
import type { ColumnOverview, Overview } from '../../analysis/overview';
import type { AcceptedRow } from '../../checking/accepted';
import type { CalledCorrect } from '../../checking/called-correct';
import { quickFingerprintOf } from '../../common/fingerprint';
import type { Progress } from '../../fitting/fit-plan';
import { parseOptions, type Options, type OptionTexts } from '../../fitting/request/options';
import { chosenColumns, columnsOf } from '../../fitting/request/request';
import type { WrittenRequest } from '../../fitting/request/written';
import type { Activity, ModelChoice } from '../../protocol';
import { baseName } from '../workbench/file-key';
import type { Host, RunJob } from './host';
import {
  BARE_REQUEST,
  bestOf,
  outcomeFor,
  resultOf,
  showModel,
  type Basis,
  type HeldOutcome,
  type Memory,
  type Order,
  type Result,
} from './result';
import type { Snapshot } from './snapshot';

/** In characters or bytes. A larger file would keep a core busy while it is typed in. The manual gives the size too. */
const LARGEST_FOLLOWED = 20 * 2 ** 20;

const BEING_CHECKED = 'The text has changed, and is being checked again.';
const TOO_LARGE = 'The marks are out of date. A file above 20 MB is checked again only by a refit.';

type Learning = (snapshot: Snapshot, options: Options, run: RunJob) => Promise<Pick<Basis, 'order' | 'outcome'>>;

export class FileFit {
  activity: Activity = { kind: 'idle' };
  columns: readonly ColumnOverview[] = [];
  /** Stays on show while a new one is computed, and if that fails. */
  result: Result | undefined;
  /** The last that was given, whether or not it was carried out. */
  order: Order | undefined;
  /** The model that the user chose in place of the best one. It outlasts a refit of the same columns. */
  chosenModel: ModelChoice | undefined;
  /** The plot that the panel last showed of it. */
  plot: PlotChoice | undefined;
  private accepted: readonly AcceptedRow[] = [];
  /** Why the text as it is now could not be judged. */
  private refusal: string | undefined;
  private judging: { readonly controller: AbortController; readonly done: Promise<void> } | undefined;
  private running: { readonly controller: AbortController; snapshot?: Snapshot } | undefined;
  private switching: AbortController | undefined;

  /** `request` is the last that was made. It holds only the options that differ from the settings. */
  constructor(
    readonly uri: Uri,
    public request: WrittenRequest | undefined,
    readonly confirmed: Set<string>,
    private readonly host: Host,
  ) {}

  get name(): string {
    return baseName(this.uri.path);
  }

  get options(): OptionTexts {
    return { ...this.host.settings(), ...this.request?.options };
  }

  get calledCorrect(): CalledCorrect {
    return { entries: this.accepted, confirmed: [...this.confirmed] };
  }

  /** No fit was asked for, and none is held. */
  get isCheckOnly(): boolean {
    return this.activity.kind !== 'running' && !this.result?.basis.order;
  }

  get isFirstAnswer(): boolean {
    return this.result?.outcome.kind === 'fit' && this.result.outcome.isFirstAnswer === true;
  }

  /** Why the marks are not those of the text as it is now. Undefined when they are. */
  get whyOutOfDate(): string | undefined {
    const snapshot = this.result?.snapshot;
    if (!snapshot?.stale) return undefined;
    return snapshot.size > LARGEST_FOLLOWED ? TOO_LARGE : (this.refusal ?? BEING_CHECKED);
  }

  get isBeingJudged(): boolean {
    return this.judging !== undefined;
  }

  /** That of the whole result on show, or else of the first that is under way. What was cancelled or failed is not repeated. */
  get memory(): Memory | undefined {
    const kept = this.isFirstAnswer ? undefined : this.result?.basis.order;
    const order = kept ?? (this.activity.kind === 'running' ? this.order : undefined);
    return order && { order, chosenModel: this.chosenModel };
  }

  /** What gave the present result. Without one, the last that was asked for or remembered. */
  get standingOrder(): Order {
    return this.result?.basis.order ?? this.order ?? { kind: 'fit', request: this.request ?? BARE_REQUEST };
  }

  notify(): void {
    this.result?.placement.invalidate();
    this.host.onChange();
  }

  /** With no columns in a request, the usual suggestion is fitted. `seen` saves a second look at the same text. */
  carryOut(order: Order, onProgress?: (progress: Progress) => void, seen?: Overview): Promise<void> {
    this.order = order;
    if (order.kind === 'fit') this.request = order.request;
    return this.learn(async (snapshot, options, run) => {
      if (order.kind === 'fit') return this.fit(order.request, snapshot, options, run, { onProgress, seen });
      const report = await this.host.readReport(order.address);
      const scoring = await run({ kind: 'score', source: snapshot.source, report, options });
      return { order, outcome: { kind: 'scoring', report, scoring } };
    });
  }

  /** Checks the cells, and fits no groups. */
  check(): Promise<void> {
    return this.learn(async ({ source }, options, run) => {
      const analysis = await run({ kind: 'check cells', source, options });
      // Nobody asked for this check, so a damaged file waits for one that was asked for.
      await this.readAccepted().catch(() => undefined);
      return { outcome: { kind: 'fit', ...bestOf(analysis) } };
    }, true);
  }

  /** Takes in the files of accepted values as they now stand. */
  async readAccepted(): Promise<void> {
    this.accepted = await this.host.accepted();
    this.notify();
  }

  /** Puts another of the fitted models on show. */
  async show(index: number): Promise<void> {
    this.switching?.abort();
    const { result } = this;
    if (result?.outcome.kind !== 'fit') return;
    const { analysis } = result.outcome;
    const { signal } = (this.switching = new AbortController());
    try {
      const showing = await showModel(analysis, index, this.runUnless(signal));
      if (!showing || signal.aborted || this.result?.basis !== result.basis) return;
      const { family, k } = analysis.report.models[index];
      this.chosenModel = index === analysis.report.shown ? undefined : { family, k };
      if (this.result === result) this.setResult(result.basis, { ...result.outcome, ...showing }, result.snapshot);
      // The text was judged again meanwhile.
      else await this.show(index);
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
    for (const snapshot of new Set([this.result?.snapshot, this.running?.snapshot])) if (snapshot) update(snapshot);
    this.judgeAgain();
    this.notify();
  }

  /** Finds out whether the file has changed behind the editor's back. */
  async checkDisk(): Promise<void> {
    const snapshot = this.result?.snapshot;
    if (!snapshot || snapshot.stale || !(await this.host.hasChangedOnDisk(snapshot))) return;
    this.updateSnapshots((each) => (each.stale ||= each === snapshot));
  }

  /** Settles once the marks are those of the present text, or cannot be. */
  async settled(): Promise<void> {
    while (this.judging && !this.judging.controller.signal.aborted) await this.judging.done;
  }

  confirm(keys?: readonly string[]): void {
    if (!keys) this.confirmed.clear();
    for (const key of keys ?? []) this.confirmed.add(key);
    this.notify();
  }

  dispose(): void {
    for (const controller of [this.running?.controller, this.switching, this.judging?.controller]) controller?.abort();
  }

  private async fit(
    request: WrittenRequest,
    snapshot: Snapshot,
    options: Options,
    run: RunJob,
    { onProgress, seen }: { onProgress?: (progress: Progress) => void; seen?: Overview },
  ): ReturnType<Learning> {
    const { source } = snapshot;
    const note = (progress: Progress): void => {
      if (this.activity.kind !== 'running') return;
      this.activity = { kind: 'running', groupCounts: progress.groupCounts };
      this.host.onProgress();
      onProgress?.(progress);
    };
    // An earlier result is a better stand-in than a first answer.
    const onFirstAnswer = (first: Analysis): void => {
      const outcome = { kind: 'fit', isFirstAnswer: true, ...bestOf(first) } as const;
      if (!this.result)
        this.setResult({ order: { kind: 'fit', request }, outcome, source, reading: options }, outcome, snapshot);
    };
    // The panel offers these columns, also when the fit fails.
    const isSeen = seen?.fingerprint === quickFingerprintOf(source);
    this.columns = (isSeen ? seen : await run({ kind: 'overview', source, options })).columns;
    const { calledCorrect } = this;
    const analysis = await run(
      { kind: 'analyse', source, request: { ...request, options, checkAll: true }, calledCorrect, isForPanel: true },
      { onProgress: note, onFirstAnswer },
    );
    // A choice that was left to `check` stays with it. Any other is kept as it was fitted.
    const isOpen = request.command === 'check' && chosenColumns(request).length === 0;
    const kept = isOpen ? request : { ...request, ...columnsOf(analysis.request), dispensable: undefined };
    const before = this.result?.basis.order;
    const hasOtherColumns =
      before?.kind === 'fit' && JSON.stringify(columnsOf(before.request)) !== JSON.stringify(columnsOf(kept));
    const wanted = hasOtherColumns || seen ? undefined : this.chosenModel;
    const chosen = analysis.report.models.findIndex(({ family, k }) => family === wanted?.family && k === wanted.k);
    const showing = await showModel(analysis, chosen, run);
    [this.request, this.chosenModel] = [kept, showing && wanted];
    return { order: { kind: 'fit', request: kept }, outcome: { kind: 'fit', ...(showing ?? bestOf(analysis)) } };
  }

  /** A quiet run shows neither that it is under way nor that it failed. */
  private async learn(learning: Learning, isQuiet: boolean = false): Promise<void> {
    this.running?.controller.abort();
    const running: NonNullable<FileFit['running']> = (this.running = { controller: new AbortController() });
    const { signal } = running.controller;
    this.setActivity({ kind: isQuiet ? 'idle' : 'running' });
    try {
      const reading = parseOptions(this.options);
      const snapshot = (running.snapshot = await this.host.snapshot(Boolean(reading.encoding)));
      const { order, outcome } = await learning(snapshot, reading, this.runUnless(signal));
      if (signal.aborted) return;
      [this.running, this.activity] = [undefined, { kind: 'idle' }];
      this.setResult({ order, outcome, source: snapshot.source, reading }, outcome, snapshot);
    } catch (error) {
      if (signal.aborted) return;
      this.running = undefined;
      if (!isQuiet) this.setActivity({ kind: 'failed', message: this.host.describeFailure(error) });
    }
  }

  private setResult(basis: Basis, outcome: HeldOutcome, snapshot: Snapshot): void {
    this.result = resultOf(basis, outcome, snapshot, () => this.calledCorrect);
    this.judgeAgain();
    this.notify();
  }

  /** Every change to the text or to the result starts this afresh, so what it finds is never of older text. */
  private judgeAgain(): void {
    const { result } = this;
    this.judging?.controller.abort();
    [this.judging, this.refusal] = [undefined, undefined];
    if (!result || this.whyOutOfDate !== BEING_CHECKED) return;
    const controller = new AbortController();
    this.judging = { controller, done: this.judge(result, controller.signal) };
  }

  private async judge(result: Result, signal: AbortSignal): Promise<void> {
    try {
      await this.host.typingPause();
      signal.throwIfAborted();
      const snapshot = await this.host.snapshot(Boolean(result.basis.reading.encoding));
      const outcome = await outcomeFor(result, snapshot.source, this.runUnless(signal));
      if (!signal.aborted) this.setResult(result.basis, outcome, snapshot);
    } catch (error) {
      if (signal.aborted) return;
      [this.judging, this.refusal] = [undefined, `The marks are out of date. ${this.host.describeFailure(error)}`];
      this.notify();
    }
  }

  private runUnless(signal: AbortSignal): RunJob {
    return (job, controls) => this.host.run(job, { ...controls, signal });
  }
}
