// Makes fixes in the document, as one edit that is neither saved nor made unasked.
import * as vscode from 'vscode';
import { editsOf } from '../../checking/fixes';
import { groupBy } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted } from '../../common/words';
import { spliced, splicesFor, type Edit } from '../../table/csv/edits';
import type { FileFit } from '../state/file-fit';
import { rangeIn } from '../views/cell-range';
import { areOneFile } from '../workbench/file-key';
import { showInformation } from '../workbench/messages';
import { showFile } from '../workbench/tabs';
import { warnOfMixedLineEnds } from './line-ends';
import { warnOfWrongDecoding } from './reopening';

/** It was worked out for one version of the document, and is made in no other. */
export interface OfferedFix {
  readonly document: vscode.TextDocument;
  readonly version: number;
  readonly replacement: vscode.TextEdit;
}

export async function applyFix(fit: FileFit, { document, version, replacement }: OfferedFix): Promise<void> {
  if (await warnOfWrongDecoding(fit)) return;
  await warnOfMixedLineEnds(fit);
  const edit = new vscode.WorkspaceEdit();
  edit.set(fit.uri, [replacement]);
  if (document.isClosed || document.version !== version || !(await vscode.workspace.applyEdit(edit)))
    throw new InputError(
      'The text is no longer as it was when the fix was offered, so nothing was changed. Choose it again.',
    );
}

/** Shows every fix in VS Code's preview. */
export async function fixAll(fit: FileFit): Promise<void> {
  if (fit.result?.snapshot.hasDocument === false)
    throw new InputError('VS Code does not let extensions edit this file. Run "cwm check --fixed" on it instead.');
  await showFile(fit.uri);
  if (await warnOfWrongDecoding(fit)) return;
  await warnOfMixedLineEnds(fit);
  await fit.settled();
  if (fit.whyOutOfDate) throw new InputError(fit.whyOutOfDate);
  const edits = editsOf(fit.result?.placement.openFindings() ?? []);
  const replacements = [...groupBy(edits, ({ cell }) => cell.line).values()].flatMap(
    (own) => replacementFor(fit, own) ?? [],
  );
  if (replacements.length === 0) {
    void showInformation('The table proves no fix. Any suggestions are among the Quick Fixes of their cells.');
    return;
  }
  await preview(fit.uri, replacements);
}

async function preview(uri: vscode.Uri, replacements: readonly vscode.TextEdit[]): Promise<void> {
  const [edit, label] = [new vscode.WorkspaceEdit(), `Fixes in ${counted(replacements.length, 'row')}`];
  // The preview opens for an entry that needs confirming, but shows that one unticked. So a file has one that does nothing.
  // It must not be a `createFile`, for which VS Code would no longer check the document's version.
  const needsConfirmation = uri.scheme === 'untitled';
  if (!needsConfirmation) edit.renameFile(uri, uri, { ignoreIfExists: true }, { label, needsConfirmation: true });
  for (const { range, newText } of replacements) edit.replace(uri, range, newText, { label, needsConfirmation });
  // A document that is opened again counts its versions from 1, so other text can come to have this version.
  const closing = vscode.workspace.onDidCloseTextDocument((document) => {
    if (!document.isClosed || !areOneFile(document.uri, uri)) return;
    void vscode.commands.executeCommand('refactorPreview.discard');
    void showInformation('The preview was closed with its file, and nothing was changed.');
  });
  try {
    await vscode.workspace.applyEdit(edit);
  } finally {
    closing.dispose();
  }
}

/** One for a whole row, so that the preview cannot take half of a swap. Undefined unless every cell is as the edits expect. */
export function replacementFor({ result }: FileFit, edits: readonly Edit[]): vscode.TextEdit | undefined {
  if (!result || edits.length === 0) return undefined;
  const [{ placement, snapshot }, [{ cell }]] = [result, edits];
  const [record, line] = [snapshot.presentText(cell), snapshot.currentLine(cell.line)];
  const splices = record === undefined ? undefined : splicesFor(record, edits, placement.form);
  if (record === undefined || line === undefined || !splices?.length) return undefined;
  const [{ end }, { start }] = [splices[0], splices[splices.length - 1]];
  const text = spliced(record.slice(0, end), splices).slice(start);
  return vscode.TextEdit.replace(rangeIn(record, line, { start, end }), text);
}
