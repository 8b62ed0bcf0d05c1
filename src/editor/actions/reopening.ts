// A file that the editor has decoded wrongly is never edited. It is reopened in the right encoding first.
import * as vscode from 'vscode';
import { InputError } from '../../common/input-error';
import { editorNameOf, wrongDecodingOf, type WrongDecoding } from '../state/decoding';
import type { FileFit } from '../state/file-fit';
import { showWarning } from '../workbench/messages';
import { SECTION } from '../workbench/settings';
import { openDocumentOf, showFile } from '../workbench/tabs';

export const REOPEN_COMMAND = 'reopen';

export async function wrongDecodingIn({ uri, options }: FileFit): Promise<WrongDecoding | undefined> {
  const document = openDocumentOf(uri);
  return document && wrongDecodingOf(document, options.encoding || undefined);
}

export function reopeningTitle({ better }: WrongDecoding): string {
  return better ? `Reopen as ${better.toUpperCase().replace('WINDOWS', 'Windows')}` : 'Reopen with Encoding…';
}

/** True when there was cause to warn. */
export async function warnOfWrongDecoding(fit: FileFit): Promise<boolean> {
  const wrong = await wrongDecodingIn(fit);
  if (!wrong) return false;
  void showWarning(
    `Do not save ${fit.name} as it is shown: VS Code could not decode some of its characters, and would destroy them. Reopen it in the right encoding first.`,
    reopeningTitle(wrong),
  ).then((action) => action && vscode.commands.executeCommand(`${SECTION}.${REOPEN_COMMAND}`, fit.uri));
  return true;
}

/** True when the document has new text. With no encoding to go by, VS Code asks for one. */
export async function reopen(fit: FileFit): Promise<boolean> {
  const wrong = await wrongDecodingIn(fit);
  if (!wrong) return false;
  if (openDocumentOf(fit.uri)?.isDirty)
    throw new InputError(
      `${fit.name} has unsaved edits, and saving them would destroy the characters that VS Code could not decode. Undo them, or run "File: Revert File", and then reopen it.`,
    );
  await showFile(fit.uri);
  if (wrong.better) await vscode.workspace.openTextDocument(fit.uri, { encoding: editorNameOf(wrong.better) });
  else await vscode.commands.executeCommand('workbench.action.editor.changeEncoding');
  return !(await wrongDecodingIn(fit));
}
