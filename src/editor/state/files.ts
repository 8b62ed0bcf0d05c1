// A file's text or bytes, as VS Code gives them.
import * as vscode from 'vscode';
import { InputError } from '../../common/input-error';
import { checkFileSize } from '../../common/limits';
import type { Source } from '../../table/csv/dialect';
import { openDocumentOf } from '../workbench/tabs';
import { Snapshot } from './snapshot';

/** VS Code shows no larger document to an extension. */
const LARGEST_DOCUMENT = 50 * 2 ** 20;
/** What the editor shows for bytes that it could not decode. */
const MISDECODED = /[\ufffd\0]/;

/** The text in the editor, unsaved edits included. Saved bytes stand in where the editor has no text, or the wrong text. */
export async function takeSnapshot(uri: vscode.Uri, encodingIsChosen: boolean): Promise<Snapshot> {
  const document = await documentOf(uri);
  if (!document) return new Snapshot(await vscode.workspace.fs.readFile(uri));
  const [text, version] = [document.getText(), document.version];
  const isSaved = !document.isDirty && !document.isUntitled;
  if (!isSaved || !(encodingIsChosen || MISDECODED.test(text))) return new Snapshot(text, document, text);
  const bytes = await vscode.workspace.fs.readFile(uri);
  if (document.version !== version) return takeSnapshot(uri, encodingIsChosen);
  // UTF-16 that is shown byte by byte has other lines than its rows have.
  return text.slice(0, 100).includes('\0') ? new Snapshot(bytes) : new Snapshot(bytes, document, text);
}

/** What an export copies. The editor evens out line ends, so that is the saved bytes wherever there are any. */
export async function originalOf(
  uri: vscode.Uri,
  { source, document, encoding }: Snapshot,
): Promise<{ readonly source: Source; readonly encoding?: string }> {
  if (typeof source !== 'string' || !document) return { source };
  if (!document.isUntitled && (document.isClosed || !document.isDirty))
    return { source: await vscode.workspace.fs.readFile(uri), encoding: encoding ?? 'utf-8' };
  if (!document.isUntitled && MISDECODED.test(source))
    throw new InputError(
      'The editor could not decode some characters, so an export of the unsaved text would lose them. Undo your edits, choose Reopen with Encoding, and fit again.',
    );
  return { source: document.encoding === 'utf8' ? source : `\ufeff${source}` };
}

/** Nothing tells an extension when a file that is in no editor changes, so this reads it. Unsaved text owes nothing to the disk. */
export async function hasChangedOnDisk(uri: vscode.Uri, { source, document }: Snapshot): Promise<boolean> {
  if (uri.scheme === 'untitled' || (document?.isDirty && !document.isClosed)) return false;
  const bytes = await vscode.workspace.fs.readFile(uri);
  const unended = (text: string): string => text.replace(/\r\n?/g, '\n');
  return typeof source === 'string'
    ? unended(await vscode.workspace.decode(bytes, { encoding: document?.encoding ?? 'utf8' })) !== unended(source)
    : bytes.length !== source.length || bytes.some((byte, at) => byte !== source[at]);
}

async function documentOf(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const open = openDocumentOf(uri);
  if (open) return open;
  const { size } = await vscode.workspace.fs.stat(uri);
  checkFileSize(size);
  // It also refuses a file that looks binary. The reader then says what the bytes are.
  return size > LARGEST_DOCUMENT ? undefined : vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}
