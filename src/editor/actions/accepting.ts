// "This value is correct": in the team's file where there is one, and until then in this editor alone.
import * as vscode from 'vscode';
import { cellOf, isSameCell } from '../../analysis/text/cell-list';
import { WHAT_IT_SHOWS, type AcceptedRow } from '../../checking/accepted';
import { FindingIndex } from '../../checking/accepted-rows';
import { confirmationsOf, confirmedBy } from '../../checking/confirmed';
import type { Finding } from '../../checking/findings';
import { InputError } from '../../common/input-error';
import { accept } from '../state/accepted';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { reportingFailure, showInformation } from '../workbench/messages';

const OFFERED = 'offeredAcceptedFile';
const CREATE = 'Create the File';

/** A finding is known again by what sets it apart from the others of its table. */
export interface Confirmation {
  readonly findings: readonly Finding[];
  readonly among: readonly Finding[];
}

export async function callCorrect(
  fits: Fits,
  fit: FileFit,
  { findings: chosen, among: all }: Confirmation,
  store: vscode.Memento,
): Promise<void> {
  const findings = all.filter((finding) => chosen.some((each) => isSameCell(cellOf(each), cellOf(finding))));
  let isShared = false;
  try {
    isShared = await accept(fit.uri, entriesOf(findings, all), false);
  } finally {
    // Also when the file is damaged, so that the answer is not lost.
    await (isShared ? fit.readAccepted() : fits.confirm(fit, confirmationsOf(findings, all)));
  }
  if (isShared || fit.uri.scheme === 'untitled' || store.get(OFFERED) === true) return;
  await store.update(OFFERED, true);
  void reportingFailure(() => shareAccepted(fits, fit));
}

/** Moves what was called correct in this editor into the file, which is created only if the user agrees. */
export async function shareAccepted(fits: Fits, fit: FileFit): Promise<void> {
  if (fit.uri.scheme === 'untitled')
    throw new InputError('Accepted values are kept by the name of their file. Save it first.');
  let moving = confirmedNow(fit);
  if (!(await accept(fit.uri, moving.entries, false))) {
    const where = vscode.workspace.getWorkspaceFolder(fit.uri)?.name ?? 'the folder of the table';
    const question = `Only this editor knows what you call correct. Keep it in a file in ${where}, for your team and for the cwm command? ${WHAT_IT_SHOWS}`;
    if ((await showInformation(question, CREATE)) !== CREATE) return;
    moving = confirmedNow(fit);
    await accept(fit.uri, moving.entries, true);
  }
  await fit.readAccepted();
  await fits.forget(fit, moving.confirmations);
}

/** The confirmations that cover some finding, and the entries that would do the same. */
function confirmedNow({ result, confirmed }: FileFit): { confirmations: string[]; entries: AcceptedRow[] } {
  if (!result) return { confirmations: [], entries: [] };
  const all = result.placement.allFindings();
  const covered = confirmedBy([...confirmed], all, result.placement.labelled.table);
  return {
    confirmations: [...confirmed].filter((_, index) => covered[index].length > 0),
    entries: entriesOf([...new Set(covered.flat())], all),
  };
}

function entriesOf(chosen: readonly Finding[], all: readonly Finding[]): AcceptedRow[] {
  const index = new FindingIndex(all);
  return chosen.map((finding) => index.entryFor(finding));
}
