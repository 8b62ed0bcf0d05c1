// Reading and writing files. An output is never half-written, and never replaces an input.
import { statSync, type Stats } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../common/input-error';
import { checkFileSize } from '../common/limits';
import { printable } from '../common/words';

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'There is no such file or folder. Check the path.',
  ENOTDIR: 'Part of the path is not a folder. Check the path.',
  EISDIR: 'It is a folder. Name a file.',
  EACCES: 'Permission is denied. Check its permissions.',
  EPERM: 'Permission is denied. Check its permissions.',
  EROFS: 'The disk is read-only. Choose another place.',
  ENOSPC: 'The disk is full. Free some space.',
};

export async function readSource(path: string): Promise<Uint8Array> {
  if (path === '-') return readStandardInput();
  checkFileSize(statOf(path)?.size ?? 0);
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
  return readFile(path).catch((error: unknown) => refuse('read', path, error));
}

/** Run before the work, so that no fit is wasted. */
export function checkTargets(targets: readonly string[], inputs: readonly string[], force: boolean): void {
  for (const [index, target] of targets.entries()) {
    const [name, existing] = [printable(target), statOf(target)];
    if (target === '-') throw new InputError('An output cannot go to standard output. Name a file, or use --json.');
    const isInput = inputs
      .map(statOf)
      .some((input) => input && existing && input.dev === existing.dev && input.ino === existing.ino);
    if (isInput)
      throw new InputError(`${name} is an input, and inputs are never changed. Choose another name for the output.`);
    if (existing && !existing.isFile())
      throw new InputError(`${name} is not an ordinary file. Choose another name for the output.`);
    if (existing && !force)
      throw new InputError(`${name} exists already. Choose another name, or replace it with --force.`);
    if (!statOf(dirname(target))?.isDirectory())
      throw new InputError(`The folder of ${name} does not exist. Create it, or choose another.`);
    if (targets.slice(0, index).some((other) => resolve(other) === resolve(target)))
      throw new InputError(`${name} is named for two outputs. Give each its own file.`);
  }
}

export async function writeWhole(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  try {
    await writeFile(draft, pieces, { flag: 'wx' });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    refuse('write', path, error);
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function refuse(action: string, path: string, error: unknown): never {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string')) throw error;
  throw new InputError(
    `Cannot ${action} ${printable(path)}. ${CAUSES[error.code] ?? `The system reports ${error.code}. Check the path and the disk.`}`,
  );
}
