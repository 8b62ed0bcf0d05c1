// Files by their tabs, which a file too large to have a document still has.
import * as vscode from 'vscode';
import { areOneFile } from './file-key';

const CONTEXT_CHARACTERS = 12;

export function activeUri(): vscode.Uri | undefined {
  return uriOf(vscode.window.tabGroups.activeTabGroup.activeTab) ?? vscode.window.activeTextEditor?.document.uri;
}

/** Fires whenever another file may have become the active one. */
export function onDidChangeFocus(listener: () => void): vscode.Disposable {
  const { tabGroups } = vscode.window;
  return vscode.Disposable.from(tabGroups.onDidChangeTabs(listener), tabGroups.onDidChangeTabGroups(listener));
}

/** A tab that holds the file, and a visible one if there is any. */
export function tabOf(uri: vscode.Uri): vscode.Tab | undefined {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs).filter((tab) => areOneFile(uriOf(tab), uri));
  return tabs.find((tab) => tab.isActive && tab.group.isActive) ?? tabs.find((tab) => tab.isActive) ?? tabs.at(0);
}

/** Shows the file's text where the file is open already, or else in the first column. */
export async function showFile(
  uri: vscode.Uri,
  selection?: vscode.Range,
  preserveFocus: boolean = false,
): Promise<void> {
  // A page that the API cannot name, such as the walkthrough, is left in sight.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const freeColumn = activeTab && activeTab.input === undefined ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
  const viewColumn = editorOf(uri)?.viewColumn ?? tabOf(uri)?.group.viewColumn ?? freeColumn;
  const options: vscode.TextDocumentShowOptions = { viewColumn, selection, preserveFocus, preview: false };
  // `vscode.open` would open whichever custom editor is the default for the file, and that shows no labels.
  await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
  // A selection that is only just in view would hide its neighbours, and the light bulb.
  if (selection && !selection.isEmpty)
    editorOf(uri)?.revealRange(
      selection.with(undefined, selection.end.translate(0, CONTEXT_CHARACTERS)),
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
}

/** A text editor in which the file is in sight: the active one, if that is one. */
export function editorOf(uri: vscode.Uri): vscode.TextEditor | undefined {
  return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((editor) =>
    areOneFile(editor?.document.uri, uri),
  );
}

export function openDocumentOf(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => areOneFile(document.uri, uri));
}

function uriOf(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText || tab?.input instanceof vscode.TabInputCustom
    ? tab.input.uri
    : undefined;
}
