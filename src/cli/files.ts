// Reading and writing files. An output is never half-written, and never replaces an input.
import { rmSync } from 'node:fs';
import { chmod, chown, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { CLOSE_IT, patiently, spareName } from '../common/held-files';
import { InputError } from '../common/input-error';
import { checkFileSize } from '../common/limits';
import { printable } from '../common/words';
import { destinationOf, leadToOneFile, statOf } from './file-identity';
import type { FolderEntry } from '../common/table-files';

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'There is no such file or folder. Check the path.',
  ENOTDIR: 'Part of the path is not a folder. Check the path.',
  EISDIR: 'It is a folder. Name a file.',
  EACCES: 'Permission is denied. Check its permissions.',
  EBUSY: CLOSE_IT,
  EPERM: `${CLOSE_IT} If none has, check its permissions.`,
  EROFS: 'The disk is read-only. Choose another place.',
  ENOSPC: 'The disk is full. Free some space.',
  ELOCKED: 'Another run is still writing it. Try again when that has ended.',
};

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** In all, longer than the ten seconds after which the lock of a run that died is taken over. */
const LOCK_RETRIES = { retries: 80, minTimeout: 20, maxTimeout: 200, randomize: true };

export async function readSource(path: string): Promise<Uint8Array> {
  if (path === '-') return readStandardInput();
  checkFileSize(Number(statOf(path)?.size ?? 0));
  return readBytes(path);
}

async function readStandardInput(): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of process.stdin as AsyncIterable<Buffer>) {
    checkFileSize((size += piece.length));
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  return patiently(() => readFile(path)).catch((error: unknown) => refuse('read', path, error));
}

export function stepsOf(path: string): string[] {
  return resolve(path)
    .replace(/[\\/]$/, '')
    .split(sep);
}

export function isFolder(path: string): boolean {
  return path !== '-' && statOf(path)?.isDirectory() === true;
}

export async function listFolder(path: string): Promise<FolderEntry[]> {
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) => refuse('read', path, error));
  return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
}

/** Run before the work, so that no fit is wasted. */
export function checkTargets(targets: readonly string[], inputs: readonly string[], force: boolean): void {
  for (const [index, target] of targets.entries()) {
    const [name, existing] = [printable(target), statOf(target)];
    if (target === '-') throw new InputError('An output cannot go to standard output. Name a file, or use --json.');
    if (existing && inputs.some((input) => leadToOneFile(input, target)))
      throw new InputError(`${name} is an input, and inputs are never changed. Choose another name for the output.`);
    if (existing && !existing.isFile())
      throw new InputError(`${name} is not an ordinary file. Choose another name for the output.`);
    if (existing && !force)
      throw new InputError(`${name} exists already. Choose another name, or replace it with --force.`);
    if (!statOf(dirname(destinationOf(target)))?.isDirectory())
      throw new InputError(`The folder of ${name} does not exist. Create it, or choose another.`);
    if (targets.slice(0, index).some((other) => leadToOneFile(other, target)))
      throw new InputError(`${name} is the same file as another output. Give each its own file.`);
  }
}

/** A link keeps leading to the file, and the file keeps its permissions. */
export async function writeWhole(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  const [target, existing] = [destinationOf(path), statOf(path)];
  const draft = join(dirname(target), spareName(basename(target)));
  const mode = existing && Number(existing.mode) & 0o777;
  await removingOnSignal(draft, async () => {
    try {
      await writeFile(draft, pieces, { flag: 'wx', mode });
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      refuse('write', path, error);
    }
    // Not every drive has owners and modes, and not every user may set them.
    if (existing && mode !== undefined)
      await Promise.allSettled([chown(draft, Number(existing.uid), Number(existing.gid)), chmod(draft, mode)]);
    await patiently(() => rename(draft, target)).catch((error: unknown) =>
      refuse('write', path, error, ` The result is in ${printable(draft)}.`),
    );
  });
}

/** Only for as long as it takes, because a process that listens for a signal does not hear it while it computes. */
async function removingOnSignal(draft: string, write: () => Promise<void>): Promise<void> {
  const forget = (): void => SIGNALS.forEach((signal) => process.off(signal, remove));
  const remove = (signal: NodeJS.Signals): void => {
    forget();
    rmSync(draft, { force: true });
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.prependListener(signal, remove);
  await write().finally(forget);
}

/** Keeps other runs of the command out of a file that is read and then replaced. */
export async function whileLocked<T>(path: string, action: () => Promise<T>): Promise<T> {
  // It listens for signals from the moment that it is loaded.
  const { lock } = await import('proper-lockfile');
  const release = await lock(destinationOf(path), { realpath: false, retries: LOCK_RETRIES }).catch((error: unknown) =>
    refuse('write', path, error),
  );
  return action().finally(release);
}

export function refuse(action: string, path: string, error: unknown, sequel: string = ''): never {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string')) throw error;
  throw new InputError(
    `Cannot ${action} ${printable(path)}. ${CAUSES[error.code] ?? `The system reports ${error.code}. Check the path and the disk.`}${sequel}`,
  );
}
