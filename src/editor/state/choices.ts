// What is remembered of each file. The stored forms are a promise to users: add to them, never change them.
import type { Memento } from 'vscode';
import type { WrittenRequest } from '../../fitting/request/written';
import { areOneFile, isWithin } from '../workbench/file-key';

/** Under each key is a list of entries, the most recent first. */
interface Stored {
  /** A request holds only the options that differ from the settings. Version 0.2 called its dispensable columns `suggested`. */
  'choices.v1': { readonly uri: string; readonly request: WrittenRequest & { readonly suggested?: string[] } };
  /** The cells that were called correct, in the forms of checking/confirmed.ts. */
  'confirmed.v1': { readonly uri: string; readonly cells: readonly string[] };
}

const MOST_FILES = 500;

export function recallChoice(store: Memento, uri: string): WrittenRequest | undefined {
  const stored = recall(store, 'choices.v1', uri)?.request;
  if (!stored?.suggested) return stored;
  const { suggested: dispensable, ...request } = stored;
  return { ...request, dispensable };
}

/** Forgets the file when there is no request. */
export function rememberChoice(store: Memento, uri: string, request: WrittenRequest | undefined): Promise<void> {
  return remember(store, 'choices.v1', uri, request && { uri, request });
}

export function recallConfirmed(store: Memento, uri: string): readonly string[] {
  return recall(store, 'confirmed.v1', uri)?.cells ?? [];
}

export function rememberConfirmed(store: Memento, uri: string, cells: readonly string[]): Promise<void> {
  return remember(store, 'confirmed.v1', uri, cells.length > 0 ? { uri, cells } : undefined);
}

export function filesConfirmed(store: Memento): Stored['confirmed.v1'][] {
  return store.get<Stored['confirmed.v1'][]>('confirmed.v1', []);
}

/** For a file, or a folder and all that is in it. What was known of a file that it replaces is forgotten. */
export async function followRename(store: Memento, from: string, to: string): Promise<void> {
  const renamed = (uri: string): string => [to, ...uri.split('/').slice(from.split('/').length)].join('/');
  const keys: (keyof Stored)[] = ['choices.v1', 'confirmed.v1'];
  const updates = keys.map((key) => {
    const entries = store.get<{ uri: string }[]>(key, []);
    const moved = entries
      .filter(({ uri }) => isWithin(uri, from))
      .map((entry) => ({ ...entry, uri: renamed(entry.uri) }));
    const others = entries.filter(
      ({ uri }) => !isWithin(uri, from) && !moved.some((each) => areOneFile(each.uri, uri)),
    );
    return moved.length > 0 ? store.update(key, [...moved, ...others]) : Promise.resolve();
  });
  await Promise.all(updates);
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
