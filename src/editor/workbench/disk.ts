// Files as they are saved, through VS Code's file system.
import * as vscode from 'vscode';
import { spareName } from '../../common/held-files';
import { baseName } from './file-key';
import { replaceFile } from './replace-file';

/** Only a file system's own word that there is no such file counts, and not a failure to reach it. */
export function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    (error: unknown) => !(error instanceof vscode.FileSystemError && error.code === 'FileNotFound'),
  );
}

export function isReachable(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(Boolean, () => false);
}

/** A link, or another spelling of the name, leads to the same size and times. */
export async function isSameFile(source: vscode.Uri, target: vscode.Uri): Promise<boolean> {
  if (source.toString() === target.toString()) return true;
  const [one, other] = await Promise.all(
    [source, target].map((uri) => vscode.workspace.fs.stat(uri).then(undefined, () => undefined)),
  );
  return !!one && !!other && one.size === other.size && one.mtime === other.mtime && one.ctime === other.ctime;
}

export async function readText(uri: vscode.Uri): Promise<string> {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
}

export function writeSafely(target: vscode.Uri, bytes: Uint8Array): Promise<void> {
  const draft = vscode.Uri.joinPath(target, '..', spareName(baseName(target.path)));
  return replaceFile(vscode.workspace.fs, target, draft, bytes);
}
