import * as vscode from 'vscode';
import { firstAtLeast } from '../../common/arrays';
import { wholeNumber } from '../../common/words';
import type { FileFit } from '../state/file-fit';
import { showInformation } from '../workbench/messages';
import { showFile } from '../workbench/tabs';

const MESSAGE_MILLISECONDS = 3000;

/** Moves the cursor to the next (1) or previous (-1) atypical row, going round at the ends. */
export async function goToAtypicalRow({ uri, result }: FileFit, direction: 1 | -1): Promise<void> {
  const lines = result?.placement.atypicalRows.flatMap((row) => result.placement.lineOf(row) ?? []) ?? [];
  if (lines.length === 0) {
    void showInformation('No row of this file is labelled atypical.');
    return;
  }
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const cursor =
    editors.find((editor) => editor?.document.uri.toString() === uri.toString())?.selection.active.line ?? 0;
  const wanted = direction === 1 ? firstAtLeast(lines, cursor + 1) : firstAtLeast(lines, cursor) - 1;
  const index = (wanted + lines.length) % lines.length;
  await showFile(uri, lines[index]);
  vscode.window.setStatusBarMessage(
    `Atypical row ${wholeNumber(index + 1)} of ${wholeNumber(lines.length)}`,
    MESSAGE_MILLISECONDS,
  );
}

/** Shows a line, given by its 1-based number at the time of the fit. The panel keeps the focus. */
export async function revealLine({ uri, result }: FileFit, line: number): Promise<void> {
  const current = result?.snapshot.currentLine(line);
  if (current === undefined) void showInformation(`Line ${line} has been removed or replaced since the fit.`);
  else await showFile(uri, current, true);
}
