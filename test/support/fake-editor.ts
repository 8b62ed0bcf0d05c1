// One file in an editor that is not there: its text, its disk, and its fit.
import { setImmediate } from 'node:timers/promises';
import type { Uri } from 'vscode';
import { FileFit } from '../../src/editor/state/file-fit';
import type { Host, RunJob } from '../../src/editor/state/host';
import type { Order } from '../../src/editor/state/result';
import { Snapshot, type Document } from '../../src/editor/state/snapshot';
import type { OptionTexts } from '../../src/fitting/request/options';
import { perform } from '../../src/worker/perform';
import { BARE } from './tables';

export const CHECK: Order = { kind: 'fit', request: { command: 'check', ...BARE, options: {} } };

/** As a worker would, but in this thread. A job that is cancelled at once is never begun. */
const runHere: RunJob = async (job, { signal } = {}) => {
  await setImmediate();
  signal?.throwIfAborted();
  return (await perform(job, () => undefined)) as never;
};

class FakeDocument implements Document {
  readonly encoding = 'utf8';
  readonly isUntitled = false;
  isDirty = false;
  isClosed = false;

  constructor(public lines: string[]) {}

  get lineCount() {
    return this.lines.length;
  }

  getText() {
    return this.lines.join('\n');
  }

  lineAt(line: number) {
    return { text: this.lines[line], range: { end: { line, character: this.lines[line].length } } };
  }

  offsetAt({ line, character }: { line: number; character: number }) {
    return this.lines.slice(0, line).reduce((total, text) => total + text.length + 1, character);
  }
}

/** Lines are numbered from 1, as the user sees them. */
export class FakeEditor {
  fit: FileFit;
  document: FakeDocument;
  settings: OptionTexts = {};
  readonly reports = new Map<string, string>();
  onChange = () => {};
  onProgress = () => {};
  private readonly history: string[][] = [];

  constructor(
    public disk: string,
    readonly name = 'table.csv',
    private readonly run: RunJob = runHere,
  ) {
    this.document = new FakeDocument(disk.split('\n'));
    this.fit = this.newFit();
  }

  get text() {
    return this.document.getText();
  }

  /** The lines below the header. */
  get rows() {
    return this.document.lines.slice(1, -1);
  }

  /** Replaces `count` whole lines, in one edit. */
  splice(line: number, count: number, ...added: string[]) {
    this.history.push(this.document.lines);
    this.replace(line - 1, count, added);
  }

  /** Changes the first `old` on a line, and nothing around it. */
  type(line: number, old: string, text: string) {
    const { document } = this;
    const character = document.lines[line - 1].indexOf(old);
    this.history.push(document.lines);
    document.lines = document.lines.with(line - 1, document.lines[line - 1].replace(old, text));
    const [start, end] = [character, character + old.length].map((at) => ({ line: line - 1, character: at }));
    this.announce({ start, end }, text);
  }

  sort() {
    this.splice(2, this.rows.length, ...this.rows.toSorted().reverse());
  }

  undo() {
    const before = this.history.pop();
    if (before) this.replace(0, this.document.lineCount - 1, before.slice(0, -1));
  }

  save() {
    [this.disk, this.document.isDirty] = [this.text, false];
  }

  /** Closes the file without saving, and opens it again. */
  reopen() {
    this.document.isClosed = true;
    this.history.length = 0;
    this.document = new FakeDocument(this.disk.split('\n'));
    this.fit.updateSnapshots((snapshot) => snapshot.reopen(this.document));
  }

  /** Unsaved text outlasts it, and of the fit only what can be written down. */
  async reload() {
    const memory: FileFit['memory'] = JSON.parse(JSON.stringify(this.fit.memory ?? null));
    this.fit.dispose();
    this.fit = this.newFit();
    this.fit.chosenModel = memory?.chosenModel;
    if (memory) await this.fit.carryOut(memory.order);
  }

  private replace(first: number, count: number, added: string[]) {
    this.document.lines = this.document.lines.toSpliced(first, count, ...added);
    const [start, end] = [first, first + count].map((line) => ({ line, character: 0 }));
    this.announce({ start, end }, added.map((line) => `${line}\n`).join(''));
  }

  private announce(range: Parameters<Snapshot['follow']>[0]['contentChanges'][0]['range'], text: string) {
    const { document } = this;
    document.isDirty = true;
    this.fit.updateSnapshots((snapshot) => snapshot.follow({ document, contentChanges: [{ range, text }] }));
  }

  private newFit() {
    const uri = { path: `/${this.name}`, toString: () => `fake:/${this.name}` } as Uri;
    const host: Host = {
      run: this.run,
      snapshot: async () => new Snapshot(this.text, this.document, this.text),
      hasChangedOnDisk: async ({ source }) => !this.document.isDirty && source !== this.disk,
      readReport: async (address) => Buffer.from(this.reports.get(address) ?? ''),
      settings: () => this.settings,
      accepted: async () => [],
      describeFailure: (error) => (error as Error).message,
      typingPause: () => setImmediate(),
      onChange: () => this.onChange(),
      onProgress: () => this.onProgress(),
    };
    return new FileFit(uri, undefined, new Set(), host);
  }
}
