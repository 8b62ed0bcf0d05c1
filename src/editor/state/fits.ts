// The fits of all files, kept in step with their documents.
import * as vscode from 'vscode';
import { ACCEPTED_FILE } from '../../checking/accepted';
import { confirmedBy } from '../../checking/confirmed';
import type { WrittenRequest } from '../../fitting/request/written';
import { runJob } from '../../worker/thread';
import { exists } from '../workbench/disk';
import { areOneFile, fileKey, isWithin } from '../workbench/file-key';
import { describeFailure } from '../workbench/messages';
import { optionSettings } from '../workbench/settings';
import { editorOf, tabOf } from '../workbench/tabs';
import { acceptedIn } from './accepted';
import {
  filesConfirmed,
  followRename,
  recallChoice,
  recallConfirmed,
  rememberChoice,
  rememberConfirmed,
} from './choices';
import { FileFit } from './file-fit';
import { hasChangedOnDisk, takeSnapshot } from './files';

/** Fits of files that are in no tab are kept, in case they are opened again, but only this many. */
const MOST_CLOSED_FITS = 3;
/** Long enough for the next key of someone who is typing. */
const TYPING_PAUSE_MS = 250;

export class Fits implements vscode.Disposable {
  private readonly byUri = new Map<string, FileFit>();
  private readonly watchers = new Map<FileFit, vscode.Disposable>();
  private readonly changed = new vscode.EventEmitter<FileFit>();
  private readonly progressed = new vscode.EventEmitter<FileFit>();
  private readonly subscriptions: vscode.Disposable[];
  /** Also fires for a fit that has just been removed. */
  readonly onDidChange = this.changed.event;
  /** A running fit has got further. That is no change, because nothing in the file need be drawn again. */
  readonly onDidProgress = this.progressed.event;

  constructor(private readonly store: vscode.Memento) {
    const { workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher(`**/${ACCEPTED_FILE}`);
    // A file that is being typed is often damaged. The next fit or Quick Fix says so.
    const reread = (): void => this.all.forEach((fit) => void fit.readAccepted().catch(() => undefined));
    this.subscriptions = [
      watcher,
      ...[watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete].map((event) => event(reread)),
      this.changed,
      this.progressed,
      workspace.onDidChangeTextDocument((event) => {
        if (event.contentChanges.length > 0)
          this.get(event.document.uri)?.updateSnapshots((snapshot) => snapshot.follow(event));
      }),
      workspace.onDidOpenTextDocument((document) =>
        this.get(document.uri)?.updateSnapshots((snapshot) => snapshot.reopen(document)),
      ),
      // The next untitled file gets the same name. A change of language mode fires this too, but closes nothing.
      workspace.onDidCloseTextDocument(({ uri, isUntitled, isClosed }) => {
        if (isUntitled && isClosed) this.remove(uri);
      }),
      workspace.onDidDeleteFiles(({ files }) => files.forEach((uri) => this.removeWithin(uri))),
      workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) {
          this.removeWithin(oldUri);
          followRename(store, oldUri.toString(), newUri.toString()).catch(console.error);
        }
      }),
    ];
  }

  get all(): FileFit[] {
    return [...this.byUri.values()];
  }

  get(uri: vscode.Uri | undefined): FileFit | undefined {
    return uri && this.byUri.get(fileKey(uri));
  }

  /** The file's fit. A new one starts from what was last chosen for the file. */
  open(uri: vscode.Uri): FileFit {
    const existing = this.get(uri);
    if (existing) return existing;
    for (const closed of this.all.filter((fit) => !tabOf(fit.uri)).slice(0, -MOST_CLOSED_FITS)) this.remove(closed.uri);
    const fit: FileFit = new FileFit(uri, this.choiceFor(uri), this.confirmedIn(uri), {
      run: runJob,
      snapshot: (encodingIsChosen) => takeSnapshot(uri, encodingIsChosen),
      hasChangedOnDisk: (snapshot) => hasChangedOnDisk(uri, snapshot),
      readReport: async (address) => vscode.workspace.fs.readFile(vscode.Uri.parse(address)),
      settings: () => optionSettings(uri),
      accepted: () => acceptedIn(uri),
      describeFailure,
      typingPause: () => new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS)),
      onChange: () => this.changed.fire(fit),
      onProgress: () => this.progressed.fire(fit),
    });
    if (uri.scheme !== 'untitled') this.watchers.set(fit, watchDisk(fit));
    this.byUri.set(fileKey(uri), fit);
    return fit;
  }

  choiceFor(uri: vscode.Uri): WrittenRequest | undefined {
    return recallChoice(this.store, uri.toString());
  }

  /** The request of the result on show. One that was cancelled or failed is not kept. */
  async remember({ uri, memory }: FileFit): Promise<void> {
    if (memory?.order.kind === 'fit') await rememberChoice(this.store, uri.toString(), memory.order.request);
  }

  /** Calls these cells correct, or with none, forgets all that were. */
  confirm(fit: FileFit, keys?: readonly string[]): Promise<void> {
    fit.confirm(keys);
    return rememberConfirmed(this.store, fit.uri.toString(), [...fit.confirmed]);
  }

  forget(fit: FileFit, keys: readonly string[]): Promise<void> {
    for (const key of keys) fit.confirmed.delete(key);
    return this.confirm(fit, []);
  }

  /** What was called correct in this editor, also of a file that has no fit. */
  confirmedIn(uri: vscode.Uri): Set<string> {
    return new Set(recallConfirmed(this.store, uri.toString()));
  }

  /** A rename outside VS Code, or before the extension woke, is not announced. So a file that is gone hands on what fits this one. */
  async inheritConfirmed(fit: FileFit): Promise<void> {
    const placement = fit.result?.placement;
    if (!placement) return;
    const files = filesConfirmed(this.store);
    const all = files.flatMap(({ cells }) => cells);
    const covered = confirmedBy(all, placement.openFindings(), placement.labelled.table);
    const fitting = new Set(all.filter((_, index) => covered.at(index)?.length));
    for (const { uri, cells: inherited } of files) {
      if (!inherited.some((cell) => fitting.has(cell)) || (await exists(vscode.Uri.parse(uri)))) continue;
      await this.confirm(fit, inherited);
      if (fit.uri.scheme !== 'untitled') await rememberConfirmed(this.store, uri, []);
    }
  }

  remove(uri: vscode.Uri): void {
    const fit = this.get(uri);
    if (!fit) return;
    fit.dispose();
    this.watchers.get(fit)?.dispose();
    this.watchers.delete(fit);
    this.byUri.delete(fileKey(uri));
    this.changed.fire(fit);
  }

  dispose(): void {
    for (const disposable of [...this.subscriptions, ...this.all, ...this.watchers.values()]) disposable.dispose();
  }

  private removeWithin(place: vscode.Uri): void {
    for (const { uri } of this.all) if (isWithin(uri, place)) this.remove(uri);
  }
}

/** A file that is in no editor sends no edits, so only the disk can say that it changed. */
function watchDisk(fit: FileFit): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(vscode.Uri.joinPath(fit.uri, '..'), '*'),
  );
  const onChange = (uri: vscode.Uri): void => {
    if (!areOneFile(uri, fit.uri)) return;
    if (fit.result?.snapshot.hasDocument === false) fit.updateSnapshots((snapshot) => (snapshot.stale = true));
    // A file that cannot be read just now is read again before any export.
    else if (!editorOf(uri)) fit.checkDisk().catch(() => undefined);
  };
  watcher.onDidChange(onChange);
  watcher.onDidCreate(onChange);
  return watcher;
}
