// What is remembered of each file. The stored forms are a promise to users: add to them, never change them.
import type { Memento } from 'vscode';
import type { Request } from '../../analysis/setup/request';
import { areOneFile } from '../workbench/file-key';

/** Under each key is a list of entries, the most recent first. */
interface Stored {
  /** A request holds only the options that differ from the settings. */
  'choices.v1': { readonly uri: string; readonly request: Request };
  /** The cells that were called correct, as `confirmationKey` gives them. */
  'confirmed.v1': { readonly uri: string; readonly cells: readonly string[] };
}

const MOST_FILES = 500;

export function recallChoice(store: Memento, uri: string): Request | undefined {
  return recall(store, 'choices.v1', uri)?.request;
}

/** Forgets the file when there is no request. */
export function rememberChoice(store: Memento, uri: string, request: Request | undefined): Promise<void> {
  return remember(store, 'choices.v1', uri, request && { uri, request });
}

export function recallConfirmed(store: Memento, uri: string): readonly string[] {
  return recall(store, 'confirmed.v1', uri)?.cells ?? [];
}

export function rememberConfirmed(store: Memento, uri: string, cells: readonly string[]): Promise<void> {
  return remember(store, 'confirmed.v1', uri, cells.length > 0 ? { uri, cells } : undefined);
}

/** The name of an untitled file is given to the next one too, so nothing is kept under it. */
function isLasting(uri: string): boolean {
  return !uri.startsWith('untitled:');
}

function recall<Key extends keyof Stored>(store: Memento, key: Key, uri: string): Stored[Key] | undefined {
  return isLasting(uri) ? store.get<Stored[Key][]>(key, []).find((entry) => areOneFile(entry.uri, uri)) : undefined;
}

async function remember<Key extends keyof Stored>(
  store: Memento,
  key: Key,
  uri: string,
  entry: Stored[Key] | undefined,
): Promise<void> {
  if (!isLasting(uri)) return;
  const others = store.get<Stored[Key][]>(key, []).filter((other) => !areOneFile(other.uri, uri));
  await store.update(key, [...(entry ? [entry] : []), ...others].slice(0, MOST_FILES));
}
