// What can be taken away from a fit: tables, the report, and the command that repeats it.
import * as vscode from 'vscode';
import { version } from '../../../package.json';
import { PAGE_ASSETS, type PageSource } from '../../analysis/export/page';
import type { Labelled } from '../../analysis/report/labelled';
import { HARMFUL_LABELS } from '../../analysis/report/report';
import { fitCommand } from '../../analysis/text/command-line';
import { SHELL_NAMES, shellAt } from '../../analysis/text/shells';
import { meaningOf } from '../../analysis/text/wording';
import { InputError } from '../../common/input-error';
import { capitalised, counted } from '../../common/words';
import { LABELS, type Label } from '../../model/labels/labels';
import type { ExportKind } from '../../protocol';
import type { Job } from '../../worker/jobs';
import { runJob } from '../../worker/thread';
import type { FileFit } from '../state/file-fit';
import { originalOf } from '../state/files';
import { asShown, withErrors, type Result } from '../state/result';
import { readText } from '../workbench/disk';
import { showInformation } from '../workbench/messages';
import { extensionOf, saveBeside } from './saving';

const TITLES: Readonly<Record<ExportKind, string>> = {
  suspects: 'Export Cells to Check',
  labelled: 'Export Table with Labels',
  detailed: 'Export Table with Fitted Values',
  cleaned: 'Export Table Without Atypical Rows',
  report: 'Export Report',
  page: 'Export Report as One Page',
};

type WritingJob = Extract<Job, { kind: `write ${string}` }>;

export async function exportResult(fit: FileFit, what: ExportKind, extensionUri: vscode.Uri): Promise<void> {
  if (fit.isFirstAnswer)
    throw new InputError('This is only a first answer. Let the fit finish, or fit again, before you export it.');
  const [{ uri }, result] = [fit, await presentResult(fit)];
  if (!result) return;
  const save = (suffix: string, job: () => WritingJob | Promise<WritingJob>): Promise<void> =>
    saveBeside({ source: uri, title: TITLES[what], suffix, content: async () => runJob(await job()) });
  if (what === 'report') return save('-cwm.json', () => reportJob(result));
  if (what === 'page')
    return save('-cwm.html', async () => ({ kind: 'write page', page: await pageSourceOf(fit, result, extensionUri) }));
  const dropped = what === 'cleaned' ? await pickKindsToDrop(result) : undefined;
  if (what === 'cleaned' && !dropped?.length) return;
  const { reading } = result.basis;
  const { source, encoding = reading.encoding } = await originalOf(uri, result.snapshot);
  const file = { source, reading: { ...reading, encoding }, labelled: withoutConfirmed(result) };
  const additions = { predictions: result.outcome.kind === 'scoring', details: what === 'detailed' };
  return save(`-${what}${extensionOf(uri) || '.csv'}`, () =>
    what === 'suspects' ? { kind: 'write suspects', file } : { kind: 'write table', file, dropped, additions },
  );
}

/** VS Code may be late to reload a file that changed on disk, so the disk is looked at again. */
async function presentResult(fit: FileFit): Promise<Result | undefined> {
  await fit.checkDisk();
  await fit.settled();
  await fit.checkDisk();
  if (fit.whyOutOfDate)
    throw new InputError(
      'The file has changed since it was fitted, so an export would have its old rows. Refit it first.',
    );
  return fit.result;
}

export async function copyCommand(fit: FileFit): Promise<void> {
  if (fit.result?.outcome.kind !== 'fit') return;
  const command = commandOf(fit, vscode.workspace.asRelativePath(fit.uri, false));
  if (command === undefined) throw new InputError('An untitled file has no command. Save it, and fit it again.');
  const folder = vscode.workspace.getWorkspaceFolder(fit.uri);
  await vscode.env.clipboard.writeText(command);
  void showInformation(
    `Copied the cwm command for ${SHELL_NAMES[shellAt(vscode.env.shell)]}. Run it in ${folder ? `the folder ${folder.name}` : 'any folder'}. It reads the file as saved.`,
  );
}

function commandOf({ uri, result, chosenModel }: FileFit, path: string): string | undefined {
  if (result?.outcome.kind !== 'fit' || uri.scheme === 'untitled') return undefined;
  const { request, report } = result.outcome.analysis;
  const k = report.models.at(result.outcome.shown.index)?.k ?? 1;
  const options = {
    ...request.options,
    ...(result.snapshot.encoding && { encoding: result.snapshot.encoding }),
    ...(chosenModel && { k: { least: k, most: k } }),
  };
  return fitCommand(path, { ...request, options }, shellAt(vscode.env.shell));
}

async function pageSourceOf(fit: FileFit, result: Result, extensionUri: vscode.Uri): Promise<PageSource> {
  const { outcome } = result;
  return {
    assets: await Promise.all(PAGE_ASSETS.map((name) => readText(vscode.Uri.joinPath(extensionUri, 'dist', name)))),
    version,
    fileName: fit.name,
    command: commandOf(fit, fit.name),
    labelled: withoutConfirmed(result),
    plot: fit.plot,
    notes: outcome.kind === 'scoring' ? outcome.scoring.notes : [],
    fit:
      outcome.kind === 'fit'
        ? { report: outcome.analysis.report, labellings: outcome.analysis.labellings, shown: outcome.shown.index }
        : undefined,
  };
}

async function reportJob({ outcome }: Result): Promise<WritingJob> {
  if (outcome.kind === 'scoring') return { kind: 'write scoring', scoring: outcome.scoring };
  return { kind: 'write report', fit: asShown(await withErrors(outcome.analysis, runJob), outcome.shown) };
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

/** A value that was called correct is no longer one to send to anyone. */
function withoutConfirmed({ placement }: Result): Labelled {
  const { labelled } = placement;
  return { ...labelled, check: { ...labelled.check, findings: placement.openFindings() } };
}
