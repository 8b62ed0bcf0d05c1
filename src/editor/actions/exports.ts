// What can be taken away from a fit: tables, the report, and the command that repeats it.
import * as vscode from 'vscode';
import { HARMFUL_LABELS } from '../../analysis/report/report';
import { fitCommand } from '../../analysis/text/command-line';
import { meaningOf } from '../../analysis/text/wording';
import { InputError } from '../../common/input-error';
import { capitalised, counted } from '../../common/words';
import { LABELS, type Label } from '../../model/labels/labels';
import type { ExportKind } from '../../protocol';
import type { Job } from '../../worker/jobs';
import { runJob } from '../../worker/run-job';
import type { FileFit, Result } from '../state/file-fit';
import { showInformation } from '../workbench/messages';
import { extensionOf, saveBeside } from './saving';

const TITLES: Readonly<Record<ExportKind, string>> = {
  suspects: 'Export Cells to Check',
  labelled: 'Export Table with Labels',
  cleaned: 'Export Table Without Atypical Rows',
  report: 'Export Report',
};

export async function exportResult({ uri, result }: FileFit, what: ExportKind): Promise<void> {
  if (!result) return;
  if (what === 'report') {
    await saveBeside({
      source: uri,
      title: TITLES[what],
      suffix: '-cwm.json',
      content: () => runJob(reportJob(result)),
    });
    return;
  }
  if (result.snapshot.stale)
    throw new InputError(
      'The file has changed since it was fitted, so an export would lack your edits. Refit it first.',
    );
  const dropped = what === 'cleaned' ? await pickKindsToDrop(result) : undefined;
  if (what === 'cleaned' && !dropped?.length) return;
  const { snapshot, reading, placement } = result;
  const file = { source: snapshot.sourceToCopy, reading, labelled: placement.labelled };
  await saveBeside({
    source: uri,
    title: TITLES[what],
    suffix: `-${what}${extensionOf(uri) || '.csv'}`,
    content: () =>
      runJob(what === 'suspects' ? { kind: 'write suspects', file } : { kind: 'write table', file, dropped }),
  });
}

export async function copyCommand({ uri, result }: FileFit): Promise<void> {
  if (result?.outcome.kind !== 'fit') return;
  const shell = process.platform === 'win32' ? 'powershell' : 'posix';
  await vscode.env.clipboard.writeText(
    fitCommand(vscode.workspace.asRelativePath(uri, false), result.outcome.analysis.request, shell),
  );
  void showInformation(
    `Copied the cwm command for ${shell === 'posix' ? 'a POSIX shell' : 'PowerShell'}. It reads the file as saved.`,
  );
}

function reportJob({ outcome }: Result): Extract<Job, { kind: 'write report' | 'write scoring' }> {
  if (outcome.kind === 'scoring') return { kind: 'write scoring', scoring: outcome.scoring };
  const { analysis, shown } = outcome;
  const { lines, names } = analysis.table;
  const report = { ...analysis.report, shown: shown.index };
  return {
    kind: 'write report',
    fit: { report, table: { lines, names }, rows: shown.rows, findings: analysis.findings },
  };
}

async function pickKindsToDrop({ placement }: Result): Promise<Label[] | undefined> {
  const { model, subject } = placement.labelled;
  const items = LABELS.slice(1).map((value) => ({
    value,
    label: capitalised(value),
    description: counted(model.labelCounts?.[value] ?? 0, 'row'),
    detail: `Such a row ${meaningOf(value, subject)}.`,
    picked: HARMFUL_LABELS.includes(value),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Which kinds of row should be left out?',
    canPickMany: true,
  });
  return picked?.map(({ value }) => value);
}
