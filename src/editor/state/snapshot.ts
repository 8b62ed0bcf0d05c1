// A file as it stood when a fit began, and where its lines have gone since.
import * as vscode from 'vscode';
import { tabulate } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { checkFileSize } from '../../common/limits';
import type { Source } from '../../table/csv/dialect';
import type { RecordLines } from '../../table/csv/places';
import { openDocumentOf } from '../workbench/tabs';
import { LineMap } from './line-map';

/** VS Code shows no larger document to an extension. */
const LARGEST_DOCUMENT = 50 * 2 ** 20;
/** An event with more edits than this is a rewrite, and is not followed. */
const MOST_EDITS_FOLLOWED = 2000;
/** What the editor shows for bytes that it could not decode. */
const MISDECODED = /[\ufffd\0]/;

export class Snapshot {
  /** The text has changed since. */
  stale = false;
  /** The 1-based lines, as they were then, that edits have touched. The latest come last. */
  readonly touched = new Set<number>();
  private lines = new LineMap();
  private lineStarts: number[] | undefined;

  private constructor(
    readonly source: Source,
    /** Both are absent when the file cannot be had as a document. */
    private document?: vscode.TextDocument,
    private readonly text?: string,
  ) {}

  /** The text in the editor, unsaved edits included. Saved bytes stand in where the editor has no text, or the wrong text. */
  static async take(uri: vscode.Uri, encodingIsChosen: boolean): Promise<Snapshot> {
    const document = await documentOf(uri);
    if (!document) return new Snapshot(await vscode.workspace.fs.readFile(uri));
    const [text, version] = [document.getText(), document.version];
    const isSaved = !document.isDirty && !document.isUntitled;
    if (!isSaved || !(encodingIsChosen || MISDECODED.test(text))) return new Snapshot(text, document, text);
    const bytes = await vscode.workspace.fs.readFile(uri);
    if (document.version !== version) return Snapshot.take(uri, encodingIsChosen);
    // UTF-16 that is shown byte by byte has other lines than its rows have.
    return text.slice(0, 100).includes('\0') ? new Snapshot(bytes) : new Snapshot(bytes, document, text);
  }

  get hasDocument(): boolean {
    return this.document !== undefined;
  }

  /** The encoding in which the editor decoded the text, unless that is UTF-8 or the bytes were read instead. */
  get encoding(): string | undefined {
    const encoding = typeof this.source === 'string' ? this.document?.encoding : undefined;
    return encoding?.startsWith('utf8') ? undefined : encoding;
  }

  /** What an export copies. The editor evens out line ends, so that is the saved bytes wherever there are any. */
  async original(uri: vscode.Uri): Promise<{ readonly source: Source; readonly encoding?: string }> {
    const { source, document } = this;
    if (typeof source !== 'string' || !document) return { source };
    if (!document.isUntitled && (document.isClosed || !document.isDirty))
      return { source: await vscode.workspace.fs.readFile(uri), encoding: this.encoding ?? 'utf-8' };
    if (!document.isUntitled && MISDECODED.test(source))
      throw new InputError(
        'The editor could not decode some characters, so an export of the unsaved text would lose them. Undo your edits, choose Reopen with Encoding, and fit again.',
      );
    return { source: document.encoding === 'utf8' ? source : `\ufeff${source}` };
  }

  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    // The document shows the outcome of all the changes together, so it can vouch for a lone one only.
    const readsAs = contentChanges.length === 1 ? this.readsAs.bind(this) : undefined;
    if (contentChanges.length > MOST_EDITS_FOLLOWED) this.lines.forgetAll();
    else
      for (const {
        range: { start, end },
        text,
      } of contentChanges) {
        this.touch(start.line);
        this.lines.apply({ start, end, text }, readsAs);
      }
    this.compareWith(document);
  }

  /** The file was closed and is open again, perhaps with other content. A change of language brings the same document back. */
  reopen(document: vscode.TextDocument): void {
    if (!this.document || document === this.document) return;
    this.document = document;
    this.lines.forgetAll();
    this.compareWith(document);
  }

  /** The 0-based line on which a record now starts, given its 1-based lines then. Undefined once it has been edited. */
  locate(line: number, lastLine: number = line): number | undefined {
    if (!this.document) return undefined;
    const first = this.lines.currentOf(line - 1);
    if (first === undefined) return undefined;
    for (let offset = 0; offset <= lastLine - line; offset++) {
      if (
        this.lines.currentOf(line - 1 + offset) !== first + offset ||
        !this.isUnchanged(line - 1 + offset, first + offset)
      )
        return undefined;
    }
    return first;
  }

  /** What a record now reads, given its 1-based lines then. Undefined unless they are still there, one after another. */
  presentText({ line, lastLine }: RecordLines): string | undefined {
    const [document, first] = [this.document, this.lines.currentOf(line - 1)];
    const last = (first ?? NaN) + lastLine - line;
    if (!document || first === undefined || this.lines.currentOf(lastLine - 1) !== last || last >= document.lineCount)
      return undefined;
    return tabulate(last - first + 1, (offset) => document.lineAt(first + offset).text).join('\n');
  }

  /** Nothing tells an extension when a file that is in no editor changes, so this reads it. */
  async compareWithDisk(uri: vscode.Uri): Promise<void> {
    if (this.stale || uri.scheme === 'untitled' || (this.document?.isDirty && !this.document.isClosed)) return;
    const { source, document } = this;
    const bytes = await vscode.workspace.fs.readFile(uri);
    const unended = (text: string): string => text.replace(/\r\n?/g, '\n');
    const isSame =
      typeof source === 'string'
        ? unended(await vscode.workspace.decode(bytes, { encoding: document?.encoding ?? 'utf8' })) === unended(source)
        : bytes.length === source.length && bytes.every((byte, at) => byte === source[at]);
    this.stale ||= !isSame;
  }

  /** The 0-based line to which a 1-based line has moved, edited or not. */
  currentLine(line: number): number | undefined {
    return this.lines.currentOf(line - 1);
  }

  /** The 1-based line that a 0-based line of the document used to be. */
  originalLine(current: number): number | undefined {
    const original = this.lines.originalOf(current);
    return original === undefined ? undefined : original + 1;
  }

  private touch(current: number): void {
    const original = this.originalLine(current);
    if (original === undefined) return;
    this.touched.delete(original);
    this.touched.add(original);
  }

  /** Undoing every edit makes the snapshot current again. */
  private compareWith(document: vscode.TextDocument): void {
    const lastLine = document.lineAt(document.lineCount - 1);
    this.stale = document.offsetAt(lastLine.range.end) !== this.text?.length || document.getText() !== this.text;
    if (!this.stale) this.lines = new LineMap();
  }

  /** The text itself is compared, so no label can land on another row however the edits were reported. */
  private isUnchanged(original: number, current: number): boolean {
    return this.stale ? this.readsAs(original, current) : current < (this.document?.lineCount ?? 0);
  }

  private readsAs(original: number, current: number): boolean {
    const { document, text = '' } = this;
    if (!document || current >= document.lineCount) return false;
    this.lineStarts ??= lineStartsOf(text);
    return (
      text.slice(this.lineStarts[original], this.lineStarts[original + 1]).replace(/\r?\n$/, '') ===
      document.lineAt(current).text
    );
  }
}

async function documentOf(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const open = openDocumentOf(uri);
  if (open) return open;
  const { size } = await vscode.workspace.fs.stat(uri);
  checkFileSize(size);
  // It also refuses a file that looks binary. The reader then says what the bytes are.
  return size > LARGEST_DOCUMENT ? undefined : vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}
