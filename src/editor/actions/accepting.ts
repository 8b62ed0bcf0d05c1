// "This value is correct": in the team's file where there is one, and until then in this editor alone.
import * as vscode from 'vscode';
import { WHAT_IT_SHOWS } from '../../checking/accepted';
import type { Finding } from '../../checking/findings';
import { InputError } from '../../common/input-error';
import { accept } from '../state/accepted';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { reportingFailure, showInformation } from '../workbench/messages';

const OFFERED = 'offeredAcceptedFile';
const CREATE = 'Create the File';

export async function callCorrect(
  fits: Fits,
  fit: FileFit,
  keys: readonly string[],
  store: vscode.Memento,
): Promise<void> {
  const findings = (fit.result?.placement.findings() ?? [])
    .map(({ finding }) => finding)
    .filter(({ key }) => keys.includes(key));
  let isShared = false;
  try {
    isShared = await accept(fit.uri, findings, false);
  } finally {
    // Also when the file is damaged, so that the answer is not lost.
    await (isShared ? fit.readAccepted() : fits.confirm(fit, keys));
  }
  if (isShared || fit.uri.scheme === 'untitled' || store.get(OFFERED) === true) return;
  await store.update(OFFERED, true);
  void reportingFailure(() => shareAccepted(fits, fit));
}

/** Moves what was called correct in this editor into the file, which is created only if the user agrees. */
export async function shareAccepted(fits: Fits, fit: FileFit): Promise<void> {
  if (fit.uri.scheme === 'untitled')
    throw new InputError('Accepted values are kept by the name of their file. Save it first.');
  const confirmed = (): Finding[] => fit.result?.placement.confirmedFindings() ?? [];
  if (!(await accept(fit.uri, confirmed(), false))) {
    const where = vscode.workspace.getWorkspaceFolder(fit.uri)?.name ?? 'the folder of the table';
    const question = `Only this editor knows what you call correct. Keep it in a file in ${where}, for your team and for the cwm command? ${WHAT_IT_SHOWS}`;
    if ((await showInformation(question, CREATE)) !== CREATE) return;
    await accept(fit.uri, confirmed(), true);
  }
  const moved = confirmed().map(({ key }) => key);
  await fit.readAccepted();
  await fits.forget(fit, moved);
}
