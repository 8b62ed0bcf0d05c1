// The one owner of the diagnostics, of files that were fitted, opened, or checked with their folder.
import * as vscode from 'vscode';
import { HARMFUL_LABELS } from '../../analysis/report/report';
import { rowStory } from '../../analysis/text/row-story';
import { messageOf, type Finding } from '../../checking/findings';
import type { Fits } from '../state/fits';
import type { Placement } from '../state/placement';
import { fileKey, isWithin } from '../workbench/file-key';
import { isEnabled, onDidChangeSetting, SECTION } from '../workbench/settings';
import { tabOf } from '../workbench/tabs';
import { rangeOfCell } from './cell-range';
import { labelOf } from './label-text';

/** VS Code shows no more than this for one file. */
export const MOST_PROBLEMS = 1000;

export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection(SECTION);
  /** The files whose folder was checked, with what was last known of each. It stands while the file has no fit. */
  private readonly listed = new Map<string, { readonly uri: vscode.Uri; problems: readonly vscode.Diagnostic[] }>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly fits: Fits) {
    const { workspace } = vscode;
    const deletions = workspace.createFileSystemWatcher('**', true, true);
    const updateAll = (): void => fits.all.forEach(({ uri }) => this.update(uri));
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      deletions,
      deletions.onDidDelete((uri) => this.unlist(uri)),
      workspace.onDidDeleteFiles(({ files }) => files.forEach((uri) => this.unlist(uri))),
      workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri }) => this.unlist(oldUri))),
      fits.onDidChange(({ uri }) => this.update(uri)),
      vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && updateAll()),
      onDidChangeSetting('showInProblems', updateAll),
    );
  }

  isListed(uri: vscode.Uri): boolean {
    return this.listed.has(fileKey(uri));
  }

  list(uri: vscode.Uri, problems: readonly vscode.Diagnostic[]): void {
    this.listed.set(fileKey(uri), { uri, problems });
    this.update(uri);
  }

  /** A file, or all that are in a folder. */
  unlist(place: vscode.Uri): void {
    for (const [key, { uri }] of this.listed) if (isWithin(uri, place) && this.listed.delete(key)) this.update(uri);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** A closed file has problems only while it is listed. */
  private update(uri: vscode.Uri): void {
    const entry = this.listed.get(fileKey(uri));
    const placement = (entry ?? tabOf(uri)) && this.fits.get(uri)?.result?.placement;
    const problems = placement ? problemsOf(placement, isEnabled('showInProblems', uri)) : entry?.problems;
    if (entry && placement && !placement.snapshot.stale) entry.problems = problemsOf(placement, false);
    for (const problem of problems ?? []) problem.source = 'CWM';
    this.collection.set(uri, problems);
  }
}

export function diagnosticOf(finding: Finding, range: vscode.Range): vscode.Diagnostic {
  const message = `${finding.name ? `${finding.name}: ` : ''}${messageOf(finding)}`;
  return new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Warning);
}

/** The cells to check, and with `hasRows` the other atypical rows. */
function problemsOf(placement: Placement, hasRows: boolean): vscode.Diagnostic[] {
  const { Warning, Information } = vscode.DiagnosticSeverity;
  const problems = placement
    .findings()
    .slice(0, MOST_PROBLEMS)
    .map((cell) => diagnosticOf(cell.finding, rangeOfCell(cell)));
  for (const placed of hasRows ? placement.atypicalRows() : []) {
    if (problems.length === MOST_PROBLEMS) break;
    if (placement.findingsAt(placed.line).length > 0) continue;
    const { title, reason } = rowStory(placed.labelled, placed.row);
    const severity = HARMFUL_LABELS.includes(labelOf(placed)) ? Warning : Information;
    const range = new vscode.Range(placed.line, 0, placed.line, Number.MAX_SAFE_INTEGER);
    problems.push(new vscode.Diagnostic(range, `${title}. ${reason}`, severity));
  }
  return problems;
}
