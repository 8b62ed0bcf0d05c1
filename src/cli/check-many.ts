// Checks several tables, one after another, and keeps nothing of each but its counts.
import { version } from '../../package.json';
import { CELLS_ONLY, type Analysis } from '../analysis/analyse';
import { reportLine } from '../analysis/export/json';
import { type Reviewed, reviewed, sarifText } from '../analysis/export/sarif';
import { describeAccepted } from '../analysis/text/cell-list';
import { entriesAccepting, withoutAcceptedValues, type CalledCorrect } from '../checking/called-correct';
import { InputError } from '../common/input-error';
import { describePassedOver, TABLE_ENDINGS } from '../common/table-files';
import { printable, listed, wholeNumber, counted } from '../common/words';
import { isEmptyTable } from '../table/open';
import { analyseInPool } from '../worker/pool';
import { Acceptances } from './acceptances';
import type { Command } from './arguments';
import { type Terminal, uriOf, EXIT, statusFor } from './ending';
import { checkTargets, readSource, writeWhole, isFolder } from './files';
import { findTables, type FoundTable } from './find-tables';
import { findingLines } from './summary';

/** Gives the exit status. */
export async function checkMany(
  { places, excluded, request, workers, outputs }: Extract<Command, { kind: 'check many' }>,
  terminal: Terminal,
): Promise<number> {
  const counts = { tables: 0, doubtful: 0, findings: 0, accepted: 0, unread: 0 };
  const review: Reviewed[] = [];
  const noteUnread = (path: string, error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error;
    terminal.warn(`cwm: ${printable(path)}: ${error.message}`);
    review.push({ uri: uriOf(path), failure: error.message });
    counts.unread++;
  };
  const { tables, passedOver } = await findTables(places, excluded, noteUnread);
  const paths = tables.map(({ path }) => path);
  checkTargets(outputs.targets, paths, outputs.force);
  const acceptances = new Acceptances();
  for (const path of paths) await acceptances.calledCorrectIn(path);

  /** Undefined for an empty table in a folder. One that was named is refused. */
  const analysed = async (table: FoundTable, calledCorrect: CalledCorrect): Promise<Analysis | undefined> => {
    const { path, folder } = table;
    const source = await readSource(path);
    if (folder === undefined || !isEmptyTable(source, request.options))
      return analyseInPool(source, request, { workers, calledCorrect, wants: outputs.json ? undefined : CELLS_ONLY });
    passedOver.push({ path, reason: 'no rows' });
    return undefined;
  };
  for (const [index, table] of tables.entries()) {
    const { path, folder } = table;
    terminal.progress(index, tables.length, path);
    const calledCorrect = await acceptances.calledCorrectIn(path);
    const whole = await analysed(table, calledCorrect).catch((error: unknown) => noteUnread(path, error));
    if (!whole) continue;
    const analysis = withoutAcceptedValues(whole, calledCorrect);
    const { findings, acceptedCount = 0, columnCount } = analysis.check;
    await terminal.print(
      outputs.json ? reportLine(path, analysis) : findingLines(analysis.check, path).map((line) => `${line}\n`),
    );
    if (outputs.acceptsAll) await acceptances.accept(path, entriesAccepting(whole, calledCorrect), folder);
    if (outputs.sarif) review.push(reviewed(uriOf(path), findings));
    if (columnCount === 0 && findings.length === 0) passedOver.push({ path, reason: 'no column could be checked' });
    counts.tables++;
    counts.doubtful += Math.sign(findings.length);
    counts.findings += findings.length;
    counts.accepted += acceptedCount;
  }
  terminal.progress(tables.length, tables.length, '');

  const notes = describePassedOver(passedOver);
  const isAllExcluded = passedOver.length > 0 && !places.some(isFolder);
  if (counts.tables + counts.unread === 0 && !isAllExcluded)
    throw new InputError(
      [
        `There is no ${TABLE_ENDINGS} file to check in ${listed(places.map(printable))}.`,
        ...notes,
        'Name another folder, or the files themselves.',
      ].join(' '),
    );
  if (outputs.sarif) await writeWhole(outputs.sarif, [sarifText(review, version)]);
  const closing = [
    ...[summaryOf(counts), ...notes].filter(Boolean).map((line) => `${line}\n`),
    ...(await acceptances.save((line) => terminal.warn(line))),
  ];
  if (outputs.json) terminal.warn(closing.join('').trimEnd());
  else await terminal.print(counts.findings > 0 ? ['\n', ...closing] : closing);
  return counts.unread > 0 ? EXIT.badInput : statusFor(outputs, counts.findings);
}

function summaryOf(counts: Record<'tables' | 'doubtful' | 'findings' | 'accepted' | 'unread', number>): string {
  const { tables, doubtful, findings, accepted, unread } = counts;
  const files = counted(tables, 'file');
  const where = `${wholeNumber(doubtful)} of ${files}`;
  return [
    findings > 0 && `${counted(findings, 'cell')} in ${where} ${findings === 1 ? 'is' : 'are'} worth checking.`,
    findings === 0 && tables > 0 && `No cell ${accepted > 0 ? 'is left to check' : 'stands out'} in ${files}.`,
    accepted > 0 && describeAccepted(accepted),
    unread > 0 && `${counted(unread, 'file')} could not be read.`,
  ]
    .filter(Boolean)
    .join(' ');
}
