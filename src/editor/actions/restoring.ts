// Results do not outlast the window. A fit always gives the same one, so repeating it brings the marks back.
import * as vscode from 'vscode';
import type { ModelChoice } from '../../protocol';
import { Fits } from '../state/fits';
import { fileKey } from '../workbench/file-key';
import { reportingFailure } from '../workbench/messages';
import { tabOf } from '../workbench/tabs';
import { refit } from './fitting';

interface Entry {
  readonly uri: string;
  readonly chosenModel?: ModelChoice;
}

const KEY = 'fitted';

/** `restore` is for the panel's file. Every other file that had a fit gets it back once it is in sight. */
export function restoreFits(
  store: vscode.Memento,
  fits: Fits,
): vscode.Disposable & { restore(uri: vscode.Uri): Promise<void> } {
  const waiting = new Map(store.get<Entry[]>(KEY, []).map((entry) => [fileKey(entry.uri), entry]));
  for (const [key, { uri }] of waiting) if (!tabOf(vscode.Uri.parse(uri))) waiting.delete(key);
  const restore = async (uri: vscode.Uri): Promise<void> => {
    const entry = waiting.get(fileKey(uri));
    if (!entry || !waiting.delete(fileKey(uri))) return;
    const fit = fits.open(uri);
    if (!fit.isCheckOnly || fit.activity.kind !== 'idle') return;
    fit.chosenModel = entry.chosenModel;
    await refit(fit, fits);
  };
  const restoreVisible = (): void => {
    for (const { document } of vscode.window.visibleTextEditors) void reportingFailure(() => restore(document.uri));
  };
  const save = (): void => {
    const held = fits.all.filter(
      ({ uri, result, activity }) =>
        uri.scheme !== 'untitled' &&
        (result ? result.outcome.kind === 'fit' && !result.outcome.isCheckOnly : activity.kind === 'running'),
    );
    const entries = [
      ...waiting.values(),
      ...held.map(({ uri, chosenModel }) => ({ uri: uri.toString(), chosenModel })),
    ];
    if (JSON.stringify(entries) !== JSON.stringify(store.get(KEY, []))) void store.update(KEY, entries);
  };
  const subscriptions = vscode.Disposable.from(
    fits.onDidChange(save),
    vscode.window.onDidChangeVisibleTextEditors(restoreVisible),
  );
  restoreVisible();
  return Object.assign(subscriptions, { restore });
}
