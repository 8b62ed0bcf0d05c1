import * as vscode from 'vscode';
import { HARMFUL_LABELS } from '../../analysis/report/report';
import { rowStory } from '../../analysis/text/row-story';
import { messageOf } from '../../checking/findings';
import { LABELS } from '../../model/labels/labels';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import type { Placement } from '../state/placement';
import { isEnabled, SECTION } from '../workbench/settings';
import { rangeOfCell } from './cell-range';

/** VS Code shows no more than this for one file. */
export const MOST_PROBLEMS = 1000;

/** Lists the suspects and the other atypical rows under Problems, when the user has asked for that. */
export function listProblems(fits: Fits): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection(SECTION);
  const update = ({ uri }: FileFit): void => {
    const [fit, hasRows] = [fits.get(uri), isEnabled('showInProblems', uri)];
    const placement = hasRows || fit?.isInProblems ? fit?.result?.placement : undefined;
    collection.set(uri, placement && problemsOf(placement, hasRows));
  };
  return vscode.Disposable.from(
    collection,
    fits.onDidChange(update),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(`${SECTION}.showInProblems`)) fits.all.forEach(update);
    }),
  );
}

function problemsOf(placement: Placement, hasRows: boolean): vscode.Diagnostic[] {
  const { Warning, Information } = vscode.DiagnosticSeverity;
  const problems = placement
    .findings()
    .slice(0, MOST_PROBLEMS)
    .map((cell) => new vscode.Diagnostic(rangeOfCell(cell), messageOf(cell.finding), Warning));
  for (const placed of hasRows ? placement.atypicalRows() : []) {
    if (problems.length === MOST_PROBLEMS) break;
    if (placement.findingsAt(placed.line).length > 0) continue;
    const { labelled, row, line } = placed;
    const { title, reason } = rowStory(labelled, row);
    const severity = HARMFUL_LABELS.includes(LABELS[labelled.rows.labels[row]]) ? Warning : Information;
    problems.push(
      new vscode.Diagnostic(new vscode.Range(line, 0, line, Number.MAX_SAFE_INTEGER), `${title}. ${reason}`, severity),
    );
  }
  return problems.map((problem) => Object.assign(problem, { source: 'CWM' }));
}
