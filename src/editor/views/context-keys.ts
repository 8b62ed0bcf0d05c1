// Tells the palette, the menus and the keys which commands apply to the current file.
import * as vscode from 'vscode';
import { atypicalCount } from '../../analysis/text/wording';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import type { Result } from '../state/result';
import { SECTION } from '../workbench/settings';
import { onDidChangeFocus } from '../workbench/tabs';

const KEYS: Readonly<Record<string, (fit: FileFit, result: Result) => boolean>> = {
  hasFit: () => true,
  hasOwnFit: ({ uri }, { basis }) => basis.order?.kind === 'fit' && uri.scheme !== 'untitled',
  hasCells: (_, { placement }) => placement.findings().length > 0,
  hasFixes: (_, { placement }) => placement.findings().some(({ finding }) => finding.fix),
  hasAtypical: (_, { placement }) => atypicalCount(placement.labelled.model) > 0,
  hasConfirmed: ({ confirmed }) => confirmed.size > 0,
};

export function offerWhatApplies(fits: Fits, current: () => FileFit | undefined): vscode.Disposable {
  const told = new Map<string, boolean>();
  const update = (): void => {
    const fit = current();
    for (const [key, test] of Object.entries(KEYS)) {
      const holds = !!fit?.result && test(fit, fit.result);
      if (holds !== (told.get(key) ?? false))
        void vscode.commands.executeCommand('setContext', `${SECTION}.${key}`, holds);
      told.set(key, holds);
    }
  };
  return vscode.Disposable.from(fits.onDidChange(update), onDidChangeFocus(update));
}
