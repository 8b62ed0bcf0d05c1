// Reading and writing files. An output is never half-written, and never replaces an input.
import { chmod, chown, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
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
};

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
}

export function refuse(action: string, path: string, error: unknown, sequel: string = ''): never {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string')) throw error;
  throw new InputError(
    `Cannot ${action} ${printable(path)}. ${CAUSES[error.code] ?? `The system reports ${error.code}. Check the path and the disk.`}${sequel}`,
  );
}
