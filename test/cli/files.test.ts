// Outputs, on the real disk and on one that behaves as those of Windows and macOS do.
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { checkTargets, writeWhole } from '../../src/cli/files';
import { mayLink, scratchFolder } from '../support/scratch';

const disk = vi.hoisted(() => ({
  refusals: 0,
  ignoresCase: false,
  idOf: undefined as ((path: string) => bigint) | undefined,
}));

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const held = Object.assign(new Error('EBUSY: resource busy or locked, rename'), { code: 'EBUSY' });
  return {
    ...real,
    rename: (from: string, to: string) => (disk.refusals-- > 0 ? Promise.reject(held) : real.rename(from, to)),
  };
});
vi.mock('node:fs', async (original) => {
  const real = await original<typeof import('node:fs')>();
  return {
    ...real,
    existsSync: (path: string) =>
      real.existsSync(disk.ignoresCase ? path.replace(/[^\\/]+$/, (name) => name.toLowerCase()) : path),
    statSync: (path: string, options?: { bigint?: boolean }) => {
      const id = disk.idOf?.(path);
      return Object.assign(
        real.statSync(path, options),
        id !== undefined && { ino: options?.bigint ? id : Number(id) },
      );
    },
  };
});

const scratch = scratchFolder();
afterAll(scratch.remove);
afterEach(() => void Object.assign(disk, { refusals: 0, ignoresCase: false, idOf: undefined }));

test.skipIf(process.platform === 'win32')('a private file stays private', async () => {
  const file = scratch.write('private.csv', 'old');
  chmodSync(file, 0o600);
  await writeWhole(file, ['new']);
  expect([statSync(file).mode & 0o777, readFileSync(file, 'utf8')]).toEqual([0o600, 'new']);
});

test.skipIf(!mayLink())('a link is written through, and is one output with its target', async () => {
  const [target, link] = [scratch.path('target.csv'), scratch.path('link.csv')];
  symlinkSync('target.csv', link);
  expect(() => checkTargets([target, link], [], true)).toThrow(/same file as another output/);
  await writeWhole(link, ['new']);
  expect([lstatSync(link).isSymbolicLink(), readFileSync(target, 'utf8')]).toEqual([true, 'new']);
});

test('names that differ in letter case are one output where they are one file', () => {
  disk.ignoresCase = true;
  expect(() => checkTargets([scratch.path('out.csv'), scratch.path('Out.csv')], [], false)).toThrow(/same file/);
});

test.each([
  ['all 0', () => 0n],
  ['too long for a number', (path: string) => 2n ** 60n + BigInt(path.length)],
])('files whose ids are %s are still told apart', (_name, idOf) => {
  const [input, output] = [scratch.write('in.csv', '1'), scratch.write('other.csv', '2')];
  disk.idOf = idOf;
  expect(() => checkTargets([output], [input], true)).not.toThrow();
  expect(() => checkTargets([input], [input], true)).toThrow(/is an input/);
});

test('a file that a scanner holds for a moment is written after all', async () => {
  disk.refusals = 2;
  await writeWhole(scratch.write('scanned.csv', 'old'), ['new']);
  expect(readFileSync(scratch.path('scanned.csv'), 'utf8')).toBe('new');
});

test('a file that stays open elsewhere is left as it is, and the result is kept beside it', async () => {
  disk.refusals = Infinity;
  const file = scratch.write('open.csv', 'old');
  const message = await writeWhole(file, ['new']).then(String, String);
  const [, spare] = /Close it in the other program.* The result is in (.*)\.$/.exec(message)!;
  expect([readFileSync(file, 'utf8'), readFileSync(spare, 'utf8')]).toEqual(['old', 'new']);
});
