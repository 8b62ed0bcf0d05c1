// The files of accepted values, as the editor reads and extends them.
import * as vscode from 'vscode';
import { ACCEPTED_FILE, acceptedText, NONE_ACCEPTED, readAccepted, type AcceptedRow } from '../../checking/accepted';
import { type AcceptedFile, acceptedFilesAbove, entriesFor, nameWithin } from '../../checking/accepted-files';
import { isReachable, isSameFile, readText, writeSafely } from '../workbench/disk';

/** The nearest comes first. A damaged one is refused. */
function filesAbove(table: vscode.Uri): Promise<AcceptedFile[]> {
  if (table.scheme === 'untitled') return Promise.resolve([]);
  return acceptedFilesAbove(table.path.split('/'), async (folder) => {
    const uri = fileIn(table, folder);
    // A folder above the workspace may be closed to us, and then has nothing to say.
    return (await isReachable(uri))
      ? readAccepted(await readText(uri), vscode.workspace.asRelativePath(uri))
      : undefined;
  });
}

export async function acceptedIn(table: vscode.Uri): Promise<AcceptedRow[]> {
  const isTable = (path: readonly string[]): Promise<boolean> =>
    isSameFile(table, table.with({ path: path.join('/') }));
  return entriesFor(table.path.split('/'), await filesAbove(table), isTable);
}

/** Where a table's file would be created: at the top of its workspace folder, or else beside it. */
function newAcceptedFile(table: vscode.Uri): vscode.Uri {
  const folder = vscode.workspace.getWorkspaceFolder(table)?.uri ?? vscode.Uri.joinPath(table, '..');
  return vscode.Uri.joinPath(folder, ACCEPTED_FILE);
}

/** Settles when the last change has been written, so that each reads what the one before it wrote. */
let writing: Promise<unknown> = Promise.resolve();

/** Adds the rows to the nearest file. False when there is none, unless one may be created. */
export function accept(table: vscode.Uri, rows: readonly AcceptedRow[], mayCreate: boolean): Promise<boolean> {
  const written = writing.then(async () => {
    const created = mayCreate && {
      folder: newAcceptedFile(table).path.split('/').slice(0, -1),
      content: NONE_ACCEPTED,
    };
    const home = (await filesAbove(table)).at(0) ?? created;
    if (!home) return false;
    const entries = rows.map((row) => ({ file: nameWithin(home.folder, table.path.split('/')), ...row }));
    await writeSafely(fileIn(table, home.folder), new TextEncoder().encode(acceptedText(home.content, entries)));
    return true;
  });
  writing = written.catch(() => undefined);
  return written;
}

/** A version from Git names its file in the query, so with that kept the table itself would be read. */
function fileIn(table: vscode.Uri, folder: readonly string[]): vscode.Uri {
  return table.with({ path: [...folder, ACCEPTED_FILE].join('/'), query: '' });
}
