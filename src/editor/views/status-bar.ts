import * as vscode from 'vscode';
import { atypicalCount, describeLabels, describeSubject } from '../../analysis/text/wording';
import { counted, wholeNumber } from '../../common/words';
import { familyOf } from '../../model/families/list';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { withoutIcons } from '../workbench/plain-text';
import { SECTION } from '../workbench/settings';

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
  const { tabGroups } = vscode.window;
  return vscode.Disposable.from(
    item,
    fits.onDidChange(update),
    tabGroups.onDidChangeTabs(update),
    tabGroups.onDidChangeTabGroups(update),
  );
}

function statusText({ activity, result }: FileFit): string | undefined {
  if (activity.kind === 'running') return '$(sync) CWM: fitting';
  if (!result) return activity.kind === 'failed' ? '$(error) CWM: failed' : undefined;
  if (result.placement.hasOtherHeader) return '$(warning) CWM: the header has changed';
  const { model } = result.placement.labelled;
  const { labelsRows, title } = familyOf(model);
  const cells = result.placement.findings().length;
  const rows = labelsRows ? `${wholeNumber(atypicalCount(model))} atypical` : title;
  const [groups, toCheck] = [counted(model.k, 'group'), `${counted(cells, 'cell')} to check`];
  const summary = `CWM: ${model.k === 0 ? toCheck : `${groups}, ${cells > 0 ? toCheck : rows}`}`;
  return result.snapshot.stale ? `$(warning) ${summary} (out of date)` : `$(graph-scatter) ${summary}`;
}
