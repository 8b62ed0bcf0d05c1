import * as vscode from 'vscode';
import { HARMFUL_LABELS } from '../../analysis/report/report';
import { rowStory } from '../../analysis/text/row-story';
import { LABELS } from '../../model/labels/labels';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import type { Placement } from '../state/placement';
import { isEnabled, SECTION } from '../workbench/settings';

/** VS Code shows no more than this for one file. */
const MOST_PROBLEMS = 1000;

/** Lists atypical rows under Problems, when the user has asked for that. */
export function listProblems(fits: Fits): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection(SECTION);
  const update = ({ uri }: FileFit): void => {
    const placement = isEnabled('showInProblems', uri) ? fits.get(uri)?.result?.placement : undefined;
    collection.set(uri, placement && problemsOf(placement));
  };
  return vscode.Disposable.from(
    collection,
    fits.onDidChange(update),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(`${SECTION}.showInProblems`)) fits.all.forEach(update);
    }),
  );
}

function problemsOf(placement: Placement): vscode.Diagnostic[] {
  return placement.atypicalRows.slice(0, MOST_PROBLEMS).flatMap((row) => {
    const line = placement.lineOf(row);
    if (line === undefined) return [];
    const { title, facts } = rowStory(placement.labelled, row);
    const isHarmful = HARMFUL_LABELS.includes(LABELS[placement.labelled.rows.labels[row]]);
    const severity = isHarmful ? vscode.DiagnosticSeverity.Warning : vscode.DiagnosticSeverity.Information;
    const problem = new vscode.Diagnostic(
      new vscode.Range(line, 0, line, Number.MAX_SAFE_INTEGER),
      `${title}. ${facts[0]}`,
      severity,
    );
    return [Object.assign(problem, { source: 'CWM' })];
  });
}
