// The tables that the files and folders on a command line stand for.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join, relative, resolve, sep } from 'node:path';
import { excludedBy, tablesWithin, type FileTree, type PassedOver } from '../common/table-files';
import { isFolder, listFolder, stepsOf } from './files';

export interface FoundTable {
  readonly path: string;
  /** The folder that was named for it, if any. */
  readonly folder?: string;
}

/** Each once, in the order of their names. A pattern may start at the folder that was named, or at the working one. */
export async function findTables(
  places: readonly string[],
  patterns: readonly string[],
  onUnread: (path: string, error: unknown) => void,
): Promise<{ tables: FoundTable[]; passedOver: PassedOver[] }> {
  const matches = excludedBy(patterns);
  const isExcluded = (path: string, ending: string = ''): boolean =>
    matches(relative('', path).split(sep).join('/') + ending);
  const [found, passedOver] = [new Map<string, FoundTable>(), [] as PassedOver[]];
  const add = (table: FoundTable): unknown => found.has(resolve(table.path)) || found.set(resolve(table.path), table);
  for (const place of places) {
    if (!isFolder(place)) {
      if (isExcluded(place) || matches(basename(place))) passedOver.push({ path: place, reason: 'excluded' });
      else add({ path: place });
      continue;
    }
    const root = stepsOf(place);
    const tree: FileTree = {
      list(folder) {
        const path = join(place, ...folder.slice(root.length));
        return listFolder(path).catch((error: unknown) => (onUnread(path, error), []));
      },
      text: (file) => readFile(file.join(sep), 'utf8').catch(() => undefined),
      exists: (path) => Promise.resolve(existsSync(path.join(sep))),
    };
    const walk = await tablesWithin(
      tree,
      root,
      (path) => matches(path) || isExcluded(join(place, path), path.endsWith('/') ? '/' : ''),
    );
    for (const steps of walk.tables) add({ path: join(place, ...steps), folder: place });
    passedOver.push(...walk.passedOver.map(({ path, reason }) => ({ path: join(place, path), reason })));
  }
  return { tables: [...found.values()].sort((one, other) => (one.path < other.path ? -1 : 1)), passedOver };
}
