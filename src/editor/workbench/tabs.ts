// Files by their tabs, which a file too large to have a document still has.
import * as vscode from 'vscode';

export function activeUri(): vscode.Uri | undefined {
  return uriOf(vscode.window.tabGroups.activeTabGroup.activeTab) ?? vscode.window.activeTextEditor?.document.uri;
}

/** A tab that holds the file, and a visible one if there is any. */
export function tabOf(uri: vscode.Uri): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter((tab) => uriOf(tab)?.toString() === uri.toString());
  return tabs.find((tab) => tab.isActive && tab.group.isActive) ?? tabs.find((tab) => tab.isActive) ?? tabs.at(0);
}

/** Shows the file where it is open already, or else in the first column. `line` is 0-based. */
export async function showFile(uri: vscode.Uri, line?: number, preserveFocus: boolean = false): Promise<void> {
  const selection = line === undefined ? undefined : new vscode.Range(line, 0, line, 0);
  // A page that the API cannot name, such as the walkthrough, is left in sight.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const freeColumn = activeTab && activeTab.input === undefined ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
  const viewColumn = tabOf(uri)?.group.viewColumn ?? freeColumn;
  const options: vscode.TextDocumentShowOptions = { viewColumn, selection, preserveFocus, preview: false };
  await vscode.commands.executeCommand('vscode.open', uri, options);
}

function uriOf(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText || tab?.input instanceof vscode.TabInputCustom
    ? tab.input.uri
    : undefined;
}
