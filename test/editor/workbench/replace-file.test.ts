import { expect, test } from 'vitest';
import { replaceFile } from '../../../src/editor/workbench/replace-file';

const [TARGET, DRAFT] = [{ path: '/out.csv' }, { path: '/out.new.csv' }];
type Place = typeof TARGET;

/** As in VS Code, a write keeps a file's mode, and a rename takes the draft's along. */
function fakeFileSystem(files: Record<string, { text: string; mode: number }>, refusals = 0) {
  const reach = ({ path }: Place) => {
    if (path === TARGET.path && refusals-- > 0) throw new Error(`EBUSY: resource busy or locked, open '${path}'`);
  };
  const later = <T>(action: () => T) => Promise.resolve().then(action);
  return {
    stat: ({ path }: Place) => later(() => files[path].mode),
    writeFile: (place: Place, bytes: Uint8Array) =>
      later(() => {
        reach(place);
        files[place.path] = { mode: files[place.path]?.mode ?? 0o644, text: Buffer.from(bytes).toString() };
      }),
    rename: (from: Place, to: Place) =>
      later(() => {
        Reflect.deleteProperty(files, to.path);
        reach(to);
        files[to.path] = files[from.path];
        Reflect.deleteProperty(files, from.path);
      }),
    delete: ({ path }: Place) => later(() => void Reflect.deleteProperty(files, path)),
  };
}

test('a new file is made, and no draft is left', async () => {
  const files = {};
  await replaceFile(fakeFileSystem(files), TARGET, DRAFT, Buffer.from('new'));
  expect(files).toEqual({ '/out.csv': { text: 'new', mode: 0o644 } });
});

test('a private file that is held for a moment is replaced, and stays private', async () => {
  const files = { '/out.csv': { text: 'old', mode: 0o600 } };
  await replaceFile(fakeFileSystem(files, 2), TARGET, DRAFT, Buffer.from('new'));
  expect(files).toEqual({ '/out.csv': { text: 'new', mode: 0o600 } });
});

test('when a file cannot be replaced, both it and the result remain', async () => {
  const files = { '/out.csv': { text: 'old', mode: 0o644 } };
  await expect(replaceFile(fakeFileSystem(files, Infinity), TARGET, DRAFT, Buffer.from('new'))).rejects.toThrow(
    /Close it in the other program.*out\.new\.csv/,
  );
  expect(files).toMatchObject({ '/out.csv': { text: 'old' }, '/out.new.csv': { text: 'new' } });
});
