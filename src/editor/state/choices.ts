// What a user last chose for each file. The stored form is a promise to users: add to it, never change it.
import type { Memento } from 'vscode';
import type { Request } from '../../analysis/setup/request';

const KEY = 'choices.v1';
const MOST_FILES = 500;

/** Most recent first. A request holds only the options that differ from the settings. */
type Stored = readonly { readonly uri: string; readonly request: Request }[];

export function recallChoice(store: Memento, uri: string): Request | undefined {
  return store.get<Stored>(KEY, []).find((entry) => entry.uri === uri)?.request;
}

/** Forgets the file when there is no request. */
export async function rememberChoice(store: Memento, uri: string, request: Request | undefined): Promise<void> {
  const others = store.get<Stored>(KEY, []).filter((entry) => entry.uri !== uri);
  await store.update(KEY, [...(request ? [{ uri, request }] : []), ...others].slice(0, MOST_FILES));
}
