// Saves a new file: never over the source, and never at the cost of the result.
import * as vscode from 'vscode';
import { InputError } from '../../common/input-error';
import { isSameFile, writeSafely } from '../workbench/disk';
import { baseName } from '../workbench/file-key';
import { showInformation } from '../workbench/messages';

interface Saving {
  readonly source: vscode.Uri;
  readonly title: string;
  /** Follows the source's name without its extension, as in "-labelled.csv". */
  readonly suffix: string;
  readonly content: () => Promise<Uint8Array>;
}

export async function saveBeside({ source, title, suffix, content }: Saving): Promise<void> {
  const target = await vscode.window.showSaveDialog({ title, defaultUri: suggestedUri(source, suffix) });
  if (!target) return;
  if (await isSameFile(source, target))
    throw new InputError('That is the file being fitted, which is never changed. Choose another name.');
  await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, async () =>
    writeSafely(target, await content()),
  );
  void showInformation(`Saved ${vscode.workspace.asRelativePath(target)}.`, 'Open').then(
    (action) => action && vscode.commands.executeCommand('vscode.open', target, vscode.ViewColumn.One),
  );
}

export function extensionOf(uri: vscode.Uri): string {
  return /\.[^./]+$/.exec(uri.path)?.[0] ?? '';
}

function suggestedUri(source: vscode.Uri, suffix: string): vscode.Uri | undefined {
  const path = source.path.slice(0, source.path.length - extensionOf(source).length) + suffix;
  if (vscode.workspace.fs.isWritableFileSystem(source.scheme)) return source.with({ path });
  const folder = vscode.workspace.workspaceFolders?.at(0);
  return folder && vscode.Uri.joinPath(folder.uri, baseName(path));
}
