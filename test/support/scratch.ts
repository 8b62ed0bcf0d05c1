import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary folder. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cwm-'));
  return {
    folder,
    path: (name: string) => join(folder, name),
    write(name: string, content: string | Uint8Array) {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** On Windows, only administrators and developers may make symbolic links. */
export function mayLink() {
  const scratch = scratchFolder();
  try {
    symlinkSync(scratch.write('file', ''), scratch.path('link'));
    return true;
  } catch {
    return false;
  } finally {
    scratch.remove();
  }
}
