// A file as it stood when it was judged, and where its lines have gone since.
import { tabulate } from '../../common/arrays';
import type { Source } from '../../table/csv/dialect';
import type { RecordLines } from '../../table/csv/places';
import { LineMap, type Edit } from './line-map';

/** What is needed of the editor's document. */
export interface Document {
  readonly lineCount: number;
  readonly encoding: string;
  readonly isDirty: boolean;
  readonly isClosed: boolean;
  readonly isUntitled: boolean;
  getText(): string;
  lineAt(line: number): { readonly text: string; readonly range: { readonly end: Edit['end'] } };
  offsetAt(position: Edit['end']): number;
}

interface Change {
  readonly document: Document;
  readonly contentChanges: readonly { readonly range: Pick<Edit, 'start' | 'end'>; readonly text: string }[];
}

/** An event with more edits than this is a rewrite, and is not followed. */
const MOST_EDITS_FOLLOWED = 2000;

export class Snapshot {
  /** The text has changed since. */
  stale = false;
  private presentLength: number | undefined;
  private lines = new LineMap();
  private lineStarts: number[] | undefined;

  constructor(
    readonly source: Source,
    /** Both are absent when the file cannot be had as a document. */
    public document?: Document,
    readonly text?: string,
  ) {}

  /** Of the file as it is now, in characters or bytes. */
  get size(): number {
    return this.presentLength ?? this.source.length;
  }

  get hasDocument(): boolean {
    return this.document !== undefined;
  }

  /** The encoding in which the editor decoded the text, unless that is UTF-8 or the bytes were read instead. */
  get encoding(): string | undefined {
    const encoding = typeof this.source === 'string' ? this.document?.encoding : undefined;
    return encoding?.startsWith('utf8') ? undefined : encoding;
  }

  follow({ document, contentChanges }: Change): void {
    if (!this.document) {
      this.stale = true;
      return;
    }
    // The document shows the outcome of all the changes together, so it can vouch for a lone one only.
    const readsAs = contentChanges.length === 1 ? this.readsAs.bind(this) : undefined;
    if (contentChanges.length > MOST_EDITS_FOLLOWED) this.lines.forgetAll();
    else
      for (const { range, text } of contentChanges)
        this.lines.apply({ start: range.start, end: range.end, text }, readsAs);
    this.compareWith(document);
  }

  /** The file was closed and is open again, perhaps with other content. A change of language brings the same document back. */
  reopen(document: Document): void {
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
      const [original, current] = [line - 1 + offset, first + offset];
      if (this.lines.currentOf(original) !== current || !this.isUnchanged(original, current)) return undefined;
    }
    return first;
  }

  /** What a record now reads, given its 1-based lines then. Undefined unless they are still there, one after another. */
  presentText({ line, lastLine }: RecordLines): string | undefined {
    const [document, first] = [this.document, this.currentLine(line)];
    if (!document || first === undefined) return undefined;
    const last = first + lastLine - line;
    if (this.currentLine(lastLine) !== last || last >= document.lineCount) return undefined;
    return tabulate(last - first + 1, (offset) => document.lineAt(first + offset).text).join('\n');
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
  private compareWith(document: Document): void {
    this.presentLength = document.offsetAt(document.lineAt(document.lineCount - 1).range.end);
    this.stale = this.presentLength !== this.text?.length || document.getText() !== this.text;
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
    const before = text.slice(this.lineStarts[original], this.lineStarts[original + 1]);
    return before.replace(/\r?\n$/, '') === document.lineAt(current).text;
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}
