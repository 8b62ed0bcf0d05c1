// Which files of a folder are its tables.

export interface FolderEntry {
  readonly name: string;
  /** A link to a folder is none, because it may lead in a circle. */
  readonly isFolder: boolean;
}

export const TABLE_ENDINGS = '.csv, .tsv or .tab';

export function isTableName(name: string): boolean {
  return /\.(?:csv|tsv|tab)$/i.test(name);
}

/** At any depth, each as the steps of its path from the folder. Hidden folders and node_modules are passed over. */
export async function tablesWithin(
  list: (folder: readonly string[]) => Promise<readonly FolderEntry[]>,
  folder: readonly string[] = [],
): Promise<string[][]> {
  const tables: string[][] = [];
  for (const { name, isFolder } of (await list(folder)).toSorted((one, other) => (one.name < other.name ? -1 : 1))) {
    if (!isFolder && isTableName(name)) tables.push([...folder, name]);
    if (isFolder && !name.startsWith('.') && name !== 'node_modules')
      tables.push(...(await tablesWithin(list, [...folder, name])));
  }
  return tables;
}
