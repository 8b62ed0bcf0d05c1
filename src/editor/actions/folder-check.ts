// Checks a folder's tables, and lists their findings under Problems. Once a table is open, its own check takes over.
import * as vscode from 'vscode';
import { withoutAcceptedValues } from '../../checking/called-correct';
import { InputError } from '../../common/input-error';
import { checkFileSize } from '../../common/limits';
import {
  describePassedOver,
  excludedBy,
  TABLE_ENDINGS,
  tablesWithin,
  type FileTree,
  type PassedOver,
} from '../../common/table-files';
import { counted } from '../../common/words';
import { parseOptions } from '../../fitting/request/options';
import { Thread } from '../../worker/thread';
import { acceptedIn } from '../state/accepted';
import type { Fits } from '../state/fits';
import { startOfLine } from '../views/cell-range';
import { diagnosticOf, MOST_PROBLEMS, type Problems } from '../views/problems';
import { exists, isReachable, readText } from '../workbench/disk';
import { showInformation, describeFailure } from '../workbench/messages';
import { withoutLinks } from '../workbench/plain-text';
import { exclusions, optionSettings } from '../workbench/settings';
import { tabOf } from '../workbench/tabs';

export class FolderCheck implements vscode.Disposable {
  private running: AbortController | undefined;

  constructor(
    private readonly fits: Fits,
    private readonly problems: Problems,
  ) {}

  async check(folder: vscode.Uri): Promise<void> {
    const { tables, passedOver } = await tablesIn(folder);
    if (tables.length === 0) {
      const none = `This folder has no ${TABLE_ENDINGS} file to check.`;
      throw new InputError([none, ...describePassedOver(passedOver), 'Choose another.'].join(' '));
    }
    // A damaged file of accepted values is refused before the work.
    for (const uri of tables) await acceptedIn(uri);
    this.running?.abort();
    const controller = (this.running = new AbortController());
    this.problems.unlist(folder);

    const options = { location: vscode.ProgressLocation.Notification, title: 'Checking tables', cancellable: true };
    const { found, empty } = await vscode.window.withProgress(options, (bar, token) => {
      token.onCancellationRequested(() => controller.abort());
      return this.checkEach(tables, controller.signal, (uri) =>
        bar.report({ message: withoutLinks(vscode.workspace.asRelativePath(uri)), increment: 100 / tables.length }),
      );
    });
    if (controller.signal.aborted) return;
    if (found > 0) await vscode.commands.executeCommand('workbench.actions.view.problems');
    const all = counted(tables.length - empty.length, 'table');
    const summary = found > 0 ? `Checked ${all}. See Problems.` : `No cell is left to check in ${all}.`;
    const rowless = empty.map(({ path }) => ({ path: path.slice(folder.path.length + 1), reason: 'no rows' }));
    void showInformation([summary, ...describePassedOver([...passedOver, ...rowless])].join(' '));
  }

  dispose(): void {
    this.running?.abort();
  }

  /** One thread serves them all, because a new one takes longer to warm up than a small table takes to check. */
  private async checkEach(
    tables: readonly vscode.Uri[],
    signal: AbortSignal,
    onNext: (uri: vscode.Uri) => void,
  ): Promise<{ found: number; empty: vscode.Uri[] }> {
    const thread = new Thread();
    signal.addEventListener('abort', () => thread.stop());
    let found = 0;
    const empty: vscode.Uri[] = [];
    for (const uri of tables) {
      onNext(uri);
      const problems = await this.problemsOf(uri, thread).catch((error: unknown) => [
        new vscode.Diagnostic(startOfLine(0), `Not checked. ${signal.aborted ? '' : describeFailure(error)}`),
      ]);
      if (signal.aborted) break;
      if (!(await exists(uri))) continue;
      if (!problems) empty.push(uri);
      found += problems?.length ?? 0;
      // A table that is out of sight gives way to this check, and any other is brought up to date.
      const fit = this.fits.get(uri);
      if (fit?.isCheckOnly && !tabOf(uri)) this.fits.remove(uri);
      else await fit?.checkDisk().catch(() => undefined);
      this.problems.list(uri, problems ?? []);
    }
    thread.stop();
    return { found, empty };
  }

  /** Undefined for a table with no rows. */
  private async problemsOf(uri: vscode.Uri, thread: Thread): Promise<vscode.Diagnostic[] | undefined> {
    checkFileSize((await vscode.workspace.fs.stat(uri)).size);
    const options = parseOptions({ ...optionSettings(uri), ...this.fits.choiceFor(uri)?.options });
    const source = await vscode.workspace.fs.readFile(uri);
    if (await thread.run({ kind: 'is empty', source, options })) return undefined;
    const analysis = await thread.run({ kind: 'check cells', source, options });
    const calledCorrect = { entries: await acceptedIn(uri), confirmed: [...this.fits.confirmedIn(uri)] };
    const { findings } = withoutAcceptedValues(analysis, calledCorrect).check;
    return findings.slice(0, MOST_PROBLEMS).map((finding) => {
      const { line, start, text } = finding.cells.at(0) ?? { line: finding.line, start: 0, text: '' };
      const range = new vscode.Range(line - 1, start, line - 1, start + text.length);
      return diagnosticOf(finding, range);
    });
  }
}

async function tablesIn(folder: vscode.Uri): Promise<{ tables: vscode.Uri[]; passedOver: PassedOver[] }> {
  const at = (path: readonly string[]): vscode.Uri => folder.with({ path: path.join('/') || '/' });
  const tree: FileTree = {
    async list(path) {
      const entries = await vscode.workspace.fs.readDirectory(at(path));
      return entries.map(([name, type]) => ({ name, isFolder: type === vscode.FileType.Directory }));
    },
    text: (path) => readText(at(path)).catch(() => undefined),
    exists: async (path) => isReachable(at(path)),
  };
  const matches = excludedBy(exclusions(folder));
  const isExcluded = (path: string): boolean => {
    const relative = vscode.workspace.asRelativePath(vscode.Uri.joinPath(folder, path), false);
    return matches(relative.replace(/\/?$/, path.endsWith('/') ? '/' : ''));
  };
  const { tables, passedOver } = await tablesWithin(tree, folder.path.replace(/\/$/, '').split('/'), isExcluded);
  return { tables: tables.map((steps) => vscode.Uri.joinPath(folder, ...steps)), passedOver };
}
