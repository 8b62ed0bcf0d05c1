// What a command prints, and how it ends.
import { isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Outputs } from './arguments';

export const EXIT = { success: 0, bug: 1, badInput: 2, suspects: 3 } as const;

export interface Terminal {
  print(pieces: Iterable<string>): Promise<void>;
  /** To standard error. */
  warn(line: string): void;
  /** With `done` at `total` it is taken away again. */
  progress(done: number, total: number, name: string): void;
}

export function statusFor({ failsOnSuspects, acceptsAll }: Outputs, findings: number): number {
  return failsOnSuspects && !acceptsAll && findings > 0 ? EXIT.suspects : EXIT.success;
}

/** How code review names a table. */
export function uriOf(path: string): string {
  const near = relative('', path);
  return near.startsWith('..') || isAbsolute(near)
    ? pathToFileURL(path).href
    : near.split(sep).map(encodeURIComponent).join('/');
}
