// Checks several tables, one after another, and keeps nothing of each but its counts.
import { join, resolve } from 'node:path';
import { version } from '../../package.json';
import { CELLS_ONLY } from '../analysis/analyse';
import { reportLine } from '../analysis/export/json';
import { type Reviewed, reviewed, sarifText } from '../analysis/export/sarif';
import { describeAccepted } from '../analysis/text/cell-list';
import { entriesAccepting, withoutAcceptedValues } from '../checking/called-correct';
import { InputError } from '../common/input-error';
import { type FolderEntry, tablesWithin, TABLE_ENDINGS } from '../common/table-files';
import { printable, listed, wholeNumber, counted } from '../common/words';
import { analyseInPool } from '../worker/pool';
import { Acceptances } from './acceptances';
import type { Command } from './arguments';
import { type Terminal, uriOf, EXIT, statusFor } from './ending';
import { checkTargets, readSource, writeWhole, listFolder, isFolder } from './files';
import { findingLines } from './summary';

interface Named {
  readonly path: string;
  /** The folder that was named for it, if any. */
  readonly folder?: string;
}

/** Gives the exit status. */
export async function checkMany(
  { places, request, workers, outputs }: Extract<Command, { kind: 'check many' }>,
  terminal: Terminal,
): Promise<number> {
  const counts = { tables: 0, doubtful: 0, findings: 0, accepted: 0, unread: 0 };
  const review: Reviewed[] = [];
  const passOver = (path: string, error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    terminal.warn(`cwm: ${printable(path)}: ${error.message}`);
    review.push({ uri: uriOf(path), failure: error.message });
    counts.unread++;
  };
  const tables = await tablesAt(places, passOver);
  checkTargets(
    outputs.sarif ? [outputs.sarif] : [],
    tables.map(({ path }) => path),
    outputs.force,
  );
  const acceptances = new Acceptances();
  for (const { path } of tables) await acceptances.calledCorrectIn(path);

  for (const [index, { path, folder }] of tables.entries()) {
    terminal.progress(index, tables.length, path);
    try {
      const calledCorrect = await acceptances.calledCorrectIn(path);
      const analysis = await analyseInPool(await readSource(path), request, {
        workers,
        calledCorrect,
        wants: outputs.json ? undefined : CELLS_ONLY,
      });
      const { check } = withoutAcceptedValues(analysis, calledCorrect);
      await terminal.print(
        outputs.json ? reportLine(path, { ...analysis, check }) : findingLines(check, path).map((line) => `${line}\n`),
      );
      if (outputs.acceptsAll) await acceptances.accept(path, entriesAccepting(analysis, calledCorrect), folder);
      if (outputs.sarif) review.push(reviewed(uriOf(path), check.findings));
      counts.tables++;
      counts.doubtful += Math.sign(check.findings.length);
      counts.findings += check.findings.length;
      counts.accepted += check.acceptedCount ?? 0;
    } catch (error) {
      passOver(path, error);
    }
  }
  terminal.progress(tables.length, tables.length, '');

  if (outputs.sarif) await writeWhole(outputs.sarif, [sarifText(review, version)]);
  const closing = [`${summaryOf(counts)}\n`, ...(await acceptances.save((line) => terminal.warn(line)))];
  if (outputs.json) terminal.warn(closing.join('').trimEnd());
  else await terminal.print(counts.findings > 0 ? ['\n', ...closing] : closing);
  return counts.unread > 0 ? EXIT.badInput : statusFor(outputs, counts.findings);
}

/** Each once, in the order of their names. */
async function tablesAt(places: readonly string[], passOver: (path: string, error: unknown) => void): Promise<Named[]> {
  const found = new Map<string, Named>();
  for (const place of places) {
    const list = async (steps: readonly string[]): Promise<FolderEntry[]> => {
      const path = join(place, ...steps);
      return listFolder(path).catch((error: unknown) => (passOver(path, error), []));
    };
    const within = isFolder(place) && (await tablesWithin(list));
    for (const table of within
      ? within.map((steps) => ({ path: join(place, ...steps), folder: place }))
      : [{ path: place }])
      if (!found.has(resolve(table.path))) found.set(resolve(table.path), table);
  }
  if (found.size === 0)
    throw new InputError(
      `There is no ${TABLE_ENDINGS} file in ${listed(places.map(printable))}. Name another folder, or the files themselves.`,
    );
  return [...found.values()].sort((one, other) => (one.path < other.path ? -1 : 1));
}

function summaryOf(counts: Record<'tables' | 'doubtful' | 'findings' | 'accepted' | 'unread', number>): string {
  const { tables, doubtful, findings, accepted, unread } = counts;
  const where = `${wholeNumber(doubtful)} of ${counted(tables, 'file')}`;
  return [
    findings > 0 && `${counted(findings, 'cell')} in ${where} ${findings === 1 ? 'is' : 'are'} worth checking.`,
    findings === 0 &&
      tables > 0 &&
      `No cell ${accepted > 0 ? 'is left to check' : 'stands out'} in ${counted(tables, 'file')}.`,
    accepted > 0 && describeAccepted(accepted),
    unread > 0 && `${counted(unread, 'file')} could not be read.`,
  ]
    .filter(Boolean)
    .join(' ');
}
