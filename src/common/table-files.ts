// Which files of a folder are its tables.
import ignore, { type Ignore } from 'ignore';
import { groupBy, tabulate } from './arrays';
import { isSpareName } from './held-files';
import { listed, printable } from './words';

export interface FolderEntry {
  readonly name: string;
  /** A link to a folder is none, because it may lead in a circle. */
  readonly isFolder: boolean;
}

/** A path is a list of steps from the root. */
type Path = readonly string[];

export interface FileTree {
  list(folder: Path): Promise<readonly FolderEntry[]>;
  /** Undefined when there is no such file. */
  text(file: Path): Promise<string | undefined>;
  exists(path: Path): Promise<boolean>;
}

export interface Walk {
  /** Both are paths from the folder that was named. */
  readonly tables: string[][];
  readonly passedOver: PassedOver[];
}

export interface PassedOver {
  readonly path: string;
  readonly reason: string;
}

/** Patterns as in a .gitignore, which apply from one folder down. */
interface Rules {
  readonly depth: number;
  readonly patterns: Ignore;
}

export const TABLE_ENDINGS = '.csv, .tsv or .tab';

export function isTableName(name: string): boolean {
  return /\.(?:csv|tsv|tab)$/i.test(name);
}

/** Whether a path, with forward slashes and one at the end of a folder, matches any of these patterns of a .gitignore. */
export function excludedBy(patterns: readonly string[]): (path: string) => boolean {
  const rules = patternsOf(patterns);
  return (path) => ignore.isPathValid(path) && rules.ignores(path);
}

/** At any depth. Hidden folders and node_modules are never looked into. `isExcluded` takes a path from `root`. */
export async function tablesWithin(tree: FileTree, root: Path, isExcluded: (path: string) => boolean): Promise<Walk> {
  const walk: Walk = { tables: [], passedOver: [] };
  const visit = async (folder: Path, inherited: readonly Rules[]): Promise<void> => {
    const entries = (await tree.list(folder)).toSorted((one, other) => (one.name < other.name ? -1 : 1));
    const rules = [...inherited, ...(await rulesIn(tree, folder))];
    for (const { name, isFolder } of entries) {
      if (isFolder ? name.startsWith('.') || name === 'node_modules' : !isTableName(name)) continue;
      const whole = [...folder, name];
      const path = textOf(whole.slice(root.length), isFolder);
      const reason =
        (isExcluded(path) && 'excluded') ||
        (isIgnored(whole, isFolder, rules) && 'in .gitignore') ||
        (!isFolder && leftoverIn(name));
      if (reason) walk.passedOver.push({ path, reason });
      else if (isFolder) await visit(whole, rules);
      else walk.tables.push(whole.slice(root.length));
    }
  };
  await visit(root, await rulesAbove(tree, root));
  return walk;
}

/** A sentence for each reason. */
export function describePassedOver(files: readonly PassedOver[]): string[] {
  return [...groupBy(files, ({ reason }) => reason)].map(
    ([reason, own]) => `Passed over ${listed(own.map(({ path }) => printable(path)))} (${reason}).`,
  );
}

function leftoverIn(name: string): string | false {
  return name.startsWith('._') ? "macOS's metadata" : isSpareName(name) && 'left by an unfinished export';
}

/** Up to the top of the repository, if there is one. A folder that was named is checked although Git ignores it. */
async function rulesAbove(tree: FileTree, root: Path): Promise<Rules[]> {
  const folders = tabulate(root.length, (depth) => root.slice(0, depth + 1));
  const top = (await Promise.all(folders.map((folder) => tree.exists([...folder, '.git'])))).lastIndexOf(true);
  const above = top < 0 ? [] : folders.slice(top, -1);
  const rules = (await Promise.all(above.map((folder) => rulesIn(tree, folder)))).flat();
  return isIgnored(root, true, rules) ? [] : rules;
}

async function rulesIn(tree: FileTree, folder: Path): Promise<Rules[]> {
  const text = await tree.text([...folder, '.gitignore']);
  return text === undefined ? [] : [{ depth: folder.length, patterns: patternsOf(text) }];
}

/** The nearest file that has a word on it decides. */
function isIgnored(path: Path, isFolder: boolean, rules: readonly Rules[]): boolean {
  const verdicts = rules.map(({ depth, patterns }) => patterns.test(textOf(path.slice(depth), isFolder)));
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

function patternsOf(patterns: string | readonly string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

function textOf(path: Path, isFolder: boolean): string {
  return path.join('/') + (isFolder ? '/' : '');
}
