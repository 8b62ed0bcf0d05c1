// Results do not outlast the window. A fit always gives the same one, so repeating it brings the marks back.
import * as vscode from 'vscode';
import type { Fits } from '../state/fits';
import type { Memory } from '../state/result';
import { fileKey } from '../workbench/file-key';
import { reportingFailure } from '../workbench/messages';
import { tabOf } from '../workbench/tabs';
import { carryOut, refit } from './fitting';

/** Earlier versions kept no order, which was then the remembered choice. */
type Entry = Partial<Memory> & { readonly uri: string };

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
    if (!entry) return;
    waiting.delete(fileKey(uri));
    const fit = fits.open(uri);
    if (!fit.isCheckOnly || fit.activity.kind !== 'idle') return;
    fit.chosenModel = entry.chosenModel;
    await (entry.order ? carryOut(fit, fits, entry.order, vscode.ProgressLocation.Window) : refit(fit, fits));
  };
  const restoreVisible = (): void => {
    for (const { document } of vscode.window.visibleTextEditors) void reportingFailure(() => restore(document.uri));
  };
  const save = (): void => {
    const held = fits.all.flatMap(({ uri, memory }) =>
      memory && uri.scheme !== 'untitled' ? { uri: uri.toString(), ...memory } : [],
    );
    const entries = [...waiting.values(), ...held];
    if (JSON.stringify(entries) !== JSON.stringify(store.get(KEY, []))) void store.update(KEY, entries);
  };
  const subscriptions = vscode.Disposable.from(
    fits.onDidChange(save),
    vscode.window.onDidChangeVisibleTextEditors(restoreVisible),
  );
  restoreVisible();
  return Object.assign(subscriptions, { restore });
}
