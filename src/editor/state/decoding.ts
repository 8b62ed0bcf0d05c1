// VS Code puts U+FFFD where it cannot decode a file's bytes, and any save then writes that in their place.
import * as vscode from 'vscode';
import { runJob } from '../../worker/thread';

export interface WrongDecoding {
  /** The encoding that the bytes seem to be in, unless none is better than the editor's. */
  readonly better?: string;
}

/** The names that VS Code has for encodings, where they are not just ours without the punctuation. */
const EDITOR_NAMES: Readonly<Record<string, string>> = { ibm866: 'cp866', big5: 'cp950', latin1: 'iso88591' };

const verdicts = new WeakMap<vscode.TextDocument, { state: string; verdict: Promise<WrongDecoding | undefined> }>();

/** Undefined when saving the document would keep the bytes that were not edited. `chosen` is the user's encoding. */
export function wrongDecodingOf(document: vscode.TextDocument, chosen?: string): Promise<WrongDecoding | undefined> {
  const state = JSON.stringify([document.version, document.isDirty, document.encoding, chosen]);
  const known = verdicts.get(document);
  const verdict = known?.state === state ? known.verdict : examine(document, chosen);
  verdicts.set(document, { state, verdict });
  return verdict;
}

export function editorNameOf(encoding: string): string {
  const name = encoding.toLowerCase().replace(/[^a-z\d]/g, '');
  return EDITOR_NAMES[name] ?? name;
}

async function examine(document: vscode.TextDocument, chosen?: string): Promise<WrongDecoding | undefined> {
  if (document.isUntitled || !document.getText().includes('\ufffd')) return undefined;
  // A file that is gone has no bytes to lose.
  const bytes = await vscode.workspace.fs.readFile(document.uri).then(undefined, () => new Uint8Array());
  if (await survives(bytes, document.encoding)) return undefined;
  const guess = await runJob({ kind: 'encoding', source: bytes, chosen }).catch(() => undefined);
  return { better: guess && (await survives(bytes, editorNameOf(guess))) ? guess : undefined };
}

/** A file may hold a U+FFFD of its own, and that one does survive. */
async function survives(bytes: Uint8Array, encoding: string): Promise<boolean> {
  const text = await vscode.workspace.decode(bytes, { encoding });
  if (!text.includes('\ufffd')) return true;
  const saved = await vscode.workspace.encode(text, { encoding });
  return saved.length === bytes.length && saved.every((byte, at) => byte === bytes[at]);
}
