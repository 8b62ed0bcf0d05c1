// Checks a table when it is opened or saved, as a spelling checker would: underlines only, and one file at a time.
import * as vscode from 'vscode';
import { isTableName } from '../../common/table-files';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { isChangedSinceFit } from '../state/result';
import { areOneFile } from '../workbench/file-key';
import { showInformation } from '../workbench/messages';
import { isEnabled, onDidChangeSetting, SECTION } from '../workbench/settings';
import { tabOf } from '../workbench/tabs';
import { warnOfWrongDecoding } from './reopening';

/** A longer file is checked only when that is asked for. The setting's description says so too. */
const MOST_CHARACTERS = 2 * 2 ** 20;

const OFFERED = 'offeredCheckOnOpen';
const TURN_ON = 'Turn On';

export class Watcher implements vscode.Disposable {
  private readonly waiting = new Set<vscode.TextDocument>();
  private readonly warned = new WeakSet<vscode.TextDocument>();
  private present: FileFit | undefined;
  private readonly subscriptions: vscode.Disposable;

  /** `isListed` says that a file's folder was checked, so that its findings are kept up to date whatever the setting. */
  constructor(
    private readonly fits: Fits,
    private readonly isListed: (uri: vscode.Uri) => boolean,
  ) {
    const { window, workspace } = vscode;
    this.subscriptions = vscode.Disposable.from(
      window.onDidChangeVisibleTextEditors(() => this.checkVisible()),
      onDidChangeSetting('checkOnOpen', () => this.checkVisible()),
      workspace.onDidSaveTextDocument((document) => this.add(document)),
      workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && this.giveUp(document.uri),
      ),
      window.tabGroups.onDidChangeTabs(() => this.present && !tabOf(this.present.uri) && this.giveUp(this.present.uri)),
    );
    this.checkVisible();
  }

  checkVisible(): void {
    for (const { document } of vscode.window.visibleTextEditors) {
      const fit = this.fits.get(document.uri);
      const isDue = !fit?.result || (isChangedSinceFit(fit) && !document.isDirty);
      if (isDue && !areOneFile(this.present?.uri, document.uri)) this.add(document);
    }
  }

  dispose(): void {
    this.waiting.clear();
    this.subscriptions.dispose();
  }

  private add(document: vscode.TextDocument): void {
    const { uri } = document;
    const isWanted =
      this.isListed(uri) ||
      (isEnabled('checkOnOpen', uri) &&
        document.offsetAt(new vscode.Position(document.lineCount, 0)) <= MOST_CHARACTERS);
    if (!isTableName(uri.path) || !isWanted) return;
    this.waiting.add(document);
    if (!this.present) void this.work();
  }

  private async work(): Promise<void> {
    for (const document of this.waiting) {
      this.waiting.delete(document);
      if (!tabOf(document.uri)) continue;
      const fit = this.fits.open(document.uri);
      // A fit that was asked for has checked its cells, and is never replaced.
      if (!fit.isCheckOnly) continue;
      this.present = fit;
      await fit.check();
      if (!this.warned.has(document) && (await warnOfWrongDecoding(fit))) this.warned.add(document);
      this.present = undefined;
    }
  }

  private giveUp(uri: vscode.Uri): void {
    if (this.present?.isCheckOnly && areOneFile(this.present.uri, uri)) this.present.cancel();
  }
}

/** Once, and only to someone who has not set it either way. */
export async function offerCheckOnOpen(store: vscode.Memento): Promise<void> {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const { globalValue, workspaceValue } = settings.inspect('checkOnOpen') ?? {};
  if (store.get(OFFERED) === true || (globalValue ?? workspaceValue) !== undefined) return;
  await store.update(OFFERED, true);
  const answer = await showInformation('Underline doubtful cells whenever a table is opened or saved?', TURN_ON);
  if (answer === TURN_ON) await settings.update('checkOnOpen', true, vscode.ConfigurationTarget.Global);
}
