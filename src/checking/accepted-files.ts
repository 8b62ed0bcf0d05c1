// Finds the files of accepted values that bear on a table: the one beside it, and those in the folders above.

import { groupBy, tabulate } from '../common/arrays';
import type { AcceptedValues, Acceptance } from './accepted';

export interface AcceptedFile {
  /** The steps of its folder's path. */
  readonly folder: readonly string[];
  readonly content: AcceptedValues;
}

/** The nearest comes first. `table` has the steps of a whole path, and `read` gives nothing for a folder with no such file. */
export async function acceptedFilesAbove(
  table: readonly string[],
  read: (folder: readonly string[]) => Promise<AcceptedValues | undefined>,
): Promise<AcceptedFile[]> {
  const folders = tabulate(table.length - 1, (up) => table.slice(0, -1 - up));
  const found = await Promise.all(folders.map(async (folder) => ({ folder, content: await read(folder) })));
  return found.flatMap(({ folder, content }) => (content ? { folder, content } : []));
}

/** How the file of a folder names a table. macOS and Windows encode an accent differently. */
export function nameWithin(folder: readonly string[], table: readonly string[]): string {
  return table.slice(folder.length).join('/').normalize();
}

/** `isTable` tells whether another spelling leads to the table, which is for its file system to say. */
export async function entriesFor(
  table: readonly string[],
  files: readonly AcceptedFile[],
  isTable: (path: readonly string[]) => boolean | PromiseLike<boolean>,
): Promise<Acceptance[]> {
  const entries: Acceptance[][] = [];
  for (const { folder, content } of files) {
    const name = nameWithin(folder, table);
    for (const [file, own] of groupBy(content.accepted, (entry) => entry.file.normalize())) {
      const isRespelt = file !== name && file.toLowerCase() === name.toLowerCase();
      if (isRespelt ? await isTable([...folder, ...file.split('/')]) : file === name) entries.push(own);
    }
  }
  return entries.flat();
}
