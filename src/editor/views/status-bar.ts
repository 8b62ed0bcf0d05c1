import * as vscode from 'vscode';
import { describeLabels, describeSubject } from '../../analysis/text/wording';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { withoutIcons } from '../workbench/plain-text';
import { SECTION } from '../workbench/settings';
import { onDidChangeFocus } from '../workbench/tabs';
import { statusText } from './status-text';

/** Shows the current file's fit in the status bar. */
export function showStatus(fits: Fits, current: () => FileFit | undefined): vscode.Disposable {
  const item = vscode.window.createStatusBarItem(`${SECTION}.status`, vscode.StatusBarAlignment.Right, 200);
  item.name = 'Contaminated CWM';
  item.command = `${SECTION}.showPanel`;
  const update = (): void => {
    const fit = current();
    const text = fit && statusText(fit);
    if (!fit || !text) {
      item.hide();
      return;
    }
    const labelled = fit.result?.placement.labelled;
    const summary = labelled?.model.k
      ? `${describeSubject(labelled.subject, labelled.model)}. ${describeLabels(labelled.model)} `
      : '';
    item.text = text;
    item.tooltip = withoutIcons(`${summary}Click to show the panel.`);
    item.show();
  };
  return vscode.Disposable.from(item, fits.onDidChange(update), onDidChangeFocus(update));
}
