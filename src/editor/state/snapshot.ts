// A file as it stood when a fit began, and where its lines have gone since.
import * as vscode from 'vscode';
import { checkFileSize } from '../../common/limits';
import type { Source } from '../../table/csv/dialect';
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

  /** The source to copy in an export. An editor's text is written as UTF-8, and marked as that if its file was anything but plain UTF-8. */
  get sourceToCopy(): Source {
    const { source, document } = this;
    if (typeof source !== 'string' || document?.encoding === 'utf8') return source;
    return `\ufeff${source}`;
  }

  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    // The document shows the outcome of all the changes together, so it can vouch for a lone one only.
    const readsAs = contentChanges.length === 1 ? this.readsAs.bind(this) : undefined;
    if (contentChanges.length > MOST_EDITS_FOLLOWED) this.lines.forgetAll();
    else
      for (const {
        range: { start, end },
        text,
      } of contentChanges)
        this.lines.apply({ start, end, text }, readsAs);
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

  /** The 0-based line to which a 1-based line has moved, edited or not. */
  currentLine(line: number): number | undefined {
    return this.lines.currentOf(line - 1);
  }

  /** The 1-based line that a 0-based line of the document used to be. */
  originalLine(current: number): number | undefined {
    const original = this.lines.originalOf(current);
    return original === undefined ? undefined : original + 1;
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
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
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
