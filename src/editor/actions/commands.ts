// Connects commands, the panel's intents and saves to what they do.
import * as vscode from 'vscode';
import { InputError } from '../../common/input-error';
import type { ExportKind } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import { Fits } from '../state/fits';
import { isChangedSinceFit } from '../state/result';
import { offerWhatApplies } from '../views/context-keys';
import { explainOnHover } from '../views/hover';
import { showInlineLabels } from '../views/inline-labels';
import { Panel, type Intent } from '../views/panel';
import { Problems } from '../views/problems';
import { showStatus } from '../views/status-bar';
import { reportingFailure } from '../workbench/messages';
import { cycleInlineMode, isEnabled, SECTION } from '../workbench/settings';
import { activeUri } from '../workbench/tabs';
import { fixAll } from './editing';
import { copyCommand, exportResult } from './exports';
import { applySavedFit, fitFile, refit, retry } from './fitting';
import { goToAtypicalRow, goToSuspect, revealCell, revealLine } from './navigation';
import { applyQuickFix, CONFIRM_COMMAND, confirmValue, FIX_COMMAND, offerQuickFixes } from './quick-fixes';
import { reopen, REOPEN_COMMAND } from './reopening';
import { restoreFits } from './restoring';
import { openSample } from './sample';
import { saveBeside } from './saving';
import { shareAccepted } from './accepting';
import { FolderCheck } from './folder-check';
import { Watcher, offerCheckOnOpen } from './watching';

export function registerEverything(context: vscode.ExtensionContext): vscode.Disposable[] {
  const fits = new Fits(context.globalState);
  const panel = new Panel(
    context.extensionUri,
    fits,
    (intent, fit) =>
      void reportingFailure(() =>
        intent.kind === 'restore' ? fit && restoring.restore(fit.uri) : obey(intent, fit, fits, context),
      ),
  );
  const restoring = restoreFits(context.workspaceState, fits);
  const problems = new Problems(fits);
  const folders = new FolderCheck(fits, problems);
  const watcher = new Watcher(fits, (uri) => problems.isListed(uri));
  const current = (): FileFit | undefined => (panel.hasFocus ? panel.fit : fits.get(activeUri()));

  /** A menu passes its file. From the palette it is the active one, or the only one in sight. */
  const fileOf = (argument: unknown): vscode.Uri => {
    const uri =
      argument instanceof vscode.Uri && argument.scheme !== 'webview-panel'
        ? argument
        : (current()?.uri ?? activeUri() ?? vscode.window.visibleTextEditors.at(0)?.document.uri);
    if (!uri) throw new InputError('No file is open. Open a CSV file, or run "Contaminated CWM: Open Sample".');
    return uri;
  };
  const fitted = (argument?: unknown): FileFit => {
    const fit = argument instanceof vscode.Uri ? fits.get(argument) : current();
    if (!fit?.result) throw new InputError('This file has no fit yet. Run "Fit Contaminated CWM" first.');
    return fit;
  };
  const exportAs = (what: ExportKind): Promise<void> => exportResult(fitted(), what, context.extensionUri);
  const commands: Record<string, (argument: unknown) => unknown> = {
    async fit(argument) {
      const uri = fileOf(argument);
      await fitFile(uri, fits, panel);
      if (fits.get(uri)?.result?.placement.findings().length)
        void reportingFailure(() => offerCheckOnOpen(context.globalState));
    },
    async checkFolder(argument) {
      const folder = argument instanceof vscode.Uri ? argument : await pickFolder();
      if (folder) await folders.check(folder);
      watcher.checkVisible();
    },
    applySavedFit: (argument) => applySavedFit(fileOf(argument), fits, panel),
    refit: () => refit(fitted(), fits),
    showPanel: () => panel.show(current() ?? panel.fit),
    nextSuspect: () => goToSuspect(fitted(), 1),
    previousSuspect: () => goToSuspect(fitted(), -1),
    [CONFIRM_COMMAND]: (argument) => confirmValue(fits, argument, context.workspaceState),
    shareAccepted: () => shareAccepted(fits, fitted()),
    [FIX_COMMAND]: (argument) => applyQuickFix(fits, argument),
    [REOPEN_COMMAND]: async (argument) => {
      const fit = fitted(argument);
      if (await reopen(fit)) await (fit.isCheckOnly ? fit.check() : refit(fit, fits));
    },
    fixAll: (argument) => fixAll(fitted(argument)),
    forgetConfirmed: () => fits.confirm(fitted()),
    nextAtypical: () => goToAtypicalRow(fitted(), 1),
    previousAtypical: () => goToAtypicalRow(fitted(), -1),
    toggleLabels: cycleInlineMode,
    exportPage: () => exportAs('page'),
    exportSuspects: () => exportAs('suspects'),
    exportLabelled: () => exportAs('labelled'),
    exportDetailed: () => exportAs('detailed'),
    exportCleaned: () => exportAs('cleaned'),
    exportReport: () => exportAs('report'),
    copyCommand: () => copyCommand(fitted()),
    clear() {
      const uri = fileOf(undefined);
      problems.unlist(uri);
      fits.remove(uri);
    },
    openSample: () => openSample(context),
  };

  return [
    fits,
    panel,
    restoring,
    folders,
    watcher,
    showInlineLabels(fits),
    explainOnHover(fits),
    offerQuickFixes(fits),
    problems,
    showStatus(fits, current),
    offerWhatApplies(fits, current),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      const fit = fits.get(uri);
      if (fit && isChangedSinceFit(fit) && !fit.isCheckOnly && isEnabled('refitOnSave', uri))
        void reportingFailure(() => refit(fit, fits));
    }),
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`${SECTION}.${name}`, (argument: unknown) =>
        reportingFailure(() => run(argument)),
      ),
    ),
  ];
}

async function pickFolder(): Promise<vscode.Uri | undefined> {
  const { workspaceFolders: folders = [] } = vscode.workspace;
  if (folders.length === 0) throw new InputError('No folder is open. Open one that holds tables.');
  return (folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick())?.uri;
}

function obey(
  intent: Exclude<Intent, { kind: 'restore' }>,
  fit: FileFit | undefined,
  fits: Fits,
  context: vscode.ExtensionContext,
): Promise<void> | undefined {
  if (intent.kind === 'open sample') return openSample(context);
  if (!fit) return undefined;
  switch (intent.kind) {
    case 'show model':
      return fit.show(intent.index);
    case 'plot':
      fit.plot = intent.choice;
      return undefined;
    case 'reveal':
      return revealLine(fit, intent.line);
    case 'reveal cell':
      return revealCell(fit, intent.cell);
    case 'refit':
      return refit(fit, fits, intent.request);
    case 'retry':
      return retry(fit, fits);
    case 'cancel':
      fit.cancel();
      return undefined;
    case 'export':
      return exportResult(fit, intent.what, context.extensionUri);
    case 'copy command':
      return copyCommand(fit);
    case 'save plot':
      return saveBeside({
        source: fit.uri,
        title: 'Save Plot',
        suffix: `-${intent.name}.png`,
        content: () => Promise.resolve(Uint8Array.from(atob(intent.base64), (character) => character.charCodeAt(0))),
      });
  }
}
