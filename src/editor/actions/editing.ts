// Makes fixes in the document, as one edit that is neither saved nor made unasked.
import * as vscode from 'vscode';
import { editsOf } from '../../checking/fixes';
import { groupBy } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted } from '../../common/words';
import { spliced, splicesFor, type Edit } from '../../table/csv/edits';
import type { FileFit } from '../state/file-fit';
import { rangeIn } from '../views/cell-range';
import { showInformation } from '../workbench/messages';
import { showFile } from '../workbench/tabs';
import { warnOfWrongDecoding } from './reopening';

export async function applyFix(fit: FileFit, edits: readonly Edit[]): Promise<void> {
  if (await warnOfWrongDecoding(fit)) return;
  const [replacement, edit] = [replacementFor(fit, edits), new vscode.WorkspaceEdit()];
  if (replacement) edit.set(fit.uri, [replacement]);
  if (!replacement || !(await vscode.workspace.applyEdit(edit)))
    throw new InputError(
      'The cell is no longer as it was when the fix was offered, so nothing was changed. Refit the file.',
    );
}

/** Shows every fix in VS Code's preview. */
export async function fixAll(fit: FileFit): Promise<void> {
  if (fit.result?.snapshot.hasDocument === false)
    throw new InputError('VS Code does not let extensions edit this file. Run "cwm check --fixed" on it instead.');
  await showFile(fit.uri);
  if (await warnOfWrongDecoding(fit)) return;
  const edits = editsOf(fit.result?.placement.findings().map(({ finding }) => finding) ?? []);
  const replacements = [...groupBy(edits, ({ cell }) => cell.line).values()].flatMap(
    (own) => replacementFor(fit, own) ?? [],
  );
  if (replacements.length === 0) {
    void showInformation('The table proves no fix. Any suggestions are among the Quick Fixes of their cells.');
    return;
  }
  const edit = new vscode.WorkspaceEdit();
  const label = `Fixes in ${counted(replacements.length, 'row')}`;
  // The preview opens for an entry that needs confirming, but shows that one unticked. So a file has one that does nothing.
  const needsConfirmation = fit.uri.scheme === 'untitled';
  if (!needsConfirmation) edit.createFile(fit.uri, { ignoreIfExists: true }, { label, needsConfirmation: true });
  for (const { range, newText } of replacements) edit.replace(fit.uri, range, newText, { label, needsConfirmation });
  await vscode.workspace.applyEdit(edit);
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
