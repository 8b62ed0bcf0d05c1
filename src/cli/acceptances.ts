// The files of accepted values, as the command reads and extends them.
import { existsSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import {
  type AcceptedValues,
  type Acceptance,
  type AcceptedRow,
  WHAT_IT_SHOWS,
  acceptedText,
  NONE_ACCEPTED,
  readAccepted,
  ACCEPTED_FILE,
} from '../checking/accepted';
import { entriesFor, nameWithin, type AcceptedFile, acceptedFilesAbove } from '../checking/accepted-files';
import type { CalledCorrect } from '../checking/called-correct';
import { counted, printable } from '../common/words';
import { leadToOneFile } from './file-identity';
import { readBytes, stepsOf, whileLocked, writeWhole } from './files';

export class Acceptances {
  private readonly byPath = new Map<string, Promise<AcceptedValues | undefined>>();
  private readonly added = new Map<string, Acceptance[]>();

  /** Refuses a damaged file, so it comes before the work. Standard input lies in no folder. */
  async calledCorrectIn(table: string): Promise<CalledCorrect> {
    const isTable = (path: readonly string[]): boolean =>
      existsSync(path.join(sep)) && leadToOneFile(path.join(sep), table);
    return { entries: table === '-' ? [] : await entriesFor(stepsOf(table), await this.above(table), isTable) };
  }

  /** They go to the nearest file. With none, they go to a new one in `folder`. */
  async accept(table: string, rows: readonly AcceptedRow[], folder: string = dirname(table)): Promise<void> {
    const home = (await this.above(table)).at(0)?.folder ?? stepsOf(folder);
    const entries = rows.map((row) => ({ file: nameWithin(home, stepsOf(table)), ...row }));
    this.added.set(fileIn(home), (this.added.get(fileIn(home)) ?? []).concat(entries));
  }

  /** Says what it wrote. Each file is read again first, because another run may have added to it. */
  async save(warn: (line: string) => void): Promise<string[]> {
    const lines: string[] = [];
    for (const [path, entries] of this.added) {
      await whileLocked(path, async () => {
        const present = await contentOf(path);
        if (!present) warn(`Creating a file in ${printable(dirname(path))}: ${WHAT_IT_SHOWS}`);
        if (!present || entries.length > 0) await writeWhole(path, [acceptedText(present ?? NONE_ACCEPTED, entries)]);
      });
      lines.push(`Accepted ${counted(entries.length, 'value')} in ${shown(path)}.\n`);
    }
    return lines;
  }

  private above(table: string): Promise<AcceptedFile[]> {
    return acceptedFilesAbove(stepsOf(table), (folder) => {
      const content = this.byPath.get(fileIn(folder)) ?? contentOf(fileIn(folder));
      this.byPath.set(fileIn(folder), content);
      return content;
    });
  }
}

async function contentOf(path: string): Promise<AcceptedValues | undefined> {
  return existsSync(path) ? readAccepted(new TextDecoder().decode(await readBytes(path)), shown(path)) : undefined;
}

function fileIn(folder: readonly string[]): string {
  return [...folder, ACCEPTED_FILE].join(sep);
}

function shown(path: string): string {
  const near = relative('', path);
  return printable(near.startsWith('..') ? path : near);
}
