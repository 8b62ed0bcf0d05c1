// Carries out a command.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { version } from '../../package.json';
import type { Wants } from '../analysis/analyse';
import { reportJson, scoringJson } from '../analysis/export/json';
import { PAGE_ASSETS, reportPage, type PageSource } from '../analysis/export/page';
import {
  tableOfSuspects,
  tableWithFixes,
  tableWithLabels,
  tableWithout,
  type LabelledFile,
} from '../analysis/export/tables';
import { labelledBy, type Labelled } from '../analysis/report/labelled';
import { readSavedFit } from '../analysis/report/saved-fit';
import { scoreTable } from '../analysis/score';
import { fitCommand } from '../analysis/text/command-line';
import { quotedFor } from '../analysis/text/shells';
import { InputError } from '../common/input-error';
import type { Request } from '../fitting/request/request';
import { analyseInPool } from '../worker/pool';
import type { Command, FileFlag, Outputs } from './arguments';
import { checkTargets, readBytes, readSource, writeWhole } from './files';
import { helpText } from './help';
import { checkSummary, fitSummary, fixSummary, scoringSummary } from './summary';
import { sarifText, reviewed } from '../analysis/export/sarif';
import { entriesAccepting, withoutAcceptedValues, type CalledCorrect } from '../checking/called-correct';
import { Acceptances } from './acceptances';
import { checkMany } from './check-many';
import { type Terminal, EXIT, uriOf, statusFor } from './ending';

interface Products {
  readonly table: LabelledFile;
  /** With the findings whose values were accepted too. */
  readonly whole: Pick<Labelled, 'table' | 'check'>;
  readonly json: () => Iterable<string>;
  readonly summary: () => string;
  readonly page: Omit<PageSource, 'assets' | 'version' | 'fileName'>;
}

const SHELL = process.platform === 'win32' && !process.env.SHELL ? 'powershell' : 'posix';

/** Writes any files that the command names, and gives the exit status. */
export async function run(command: Command, terminal: Terminal): Promise<number> {
  if (command.kind === 'check many') return checkMany(command, terminal);
  if (command.kind === 'analyse' || command.kind === 'score') return runOnFile(command, terminal);
  await terminal.print([command.kind === 'help' ? helpText(command.topic) : `${version}\n`]);
  return EXIT.success;
}

async function runOnFile(command: Extract<Command, { file: string }>, terminal: Terminal): Promise<number> {
  const { file, outputs } = command;
  checkTargets(outputs.targets, command.kind === 'score' ? [file, command.savedFit] : [file], outputs.force);
  if (outputs.acceptsAll && file === '-')
    throw new InputError(
      '--accept-all keeps values by the name of their file, and standard input has none. Name the file.',
    );
  const acceptances = new Acceptances();
  const calledCorrect = await acceptances.calledCorrectIn(file);

  const result =
    command.kind === 'analyse'
      ? await analyseFile(command, calledCorrect)
      : await applySavedFit(command, calledCorrect);
  const { findings } = result.table.labelled.check;
  const fixed = outputs.files.get('fixed');
  const mended = fixed === undefined ? undefined : { path: fixed, ...tableWithFixes(result.table) };
  await writeFiles(result, command, mended?.bytes);
  if (outputs.sarif) await writeWhole(outputs.sarif, [sarifText([reviewed(uriOf(file), findings)], version)]);
  if (outputs.acceptsAll) await acceptances.accept(file, entriesAccepting(result.whole, calledCorrect));
  const changes = [
    ...(mended ? [fixSummary(result.table.labelled, mended.made, file, mended.path)] : []),
    ...(await acceptances.save((line) => terminal.warn(line))),
  ].join('');
  if (outputs.json && changes) terminal.warn(changes.trimEnd());
  await terminal.print(outputs.json ? result.json() : [result.summary(), changes && `\n${changes}`]);
  return statusFor(outputs, findings.length);
}

async function analyseFile(
  { file, request, workers, outputs }: Extract<Command, { kind: 'analyse' }>,
  calledCorrect: CalledCorrect,
): Promise<Products> {
  const source = await readSource(file);
  const whole = await analyseInPool(source, request, { workers, calledCorrect, wants: wantsOf(request, outputs) });
  const analysis = withoutAcceptedValues(whole, calledCorrect);
  const { report, rows, labellings } = analysis;
  const labelled = labelledBy(analysis, report.shown, rows);
  const command = fitCommand(basename(file), analysis.request, SHELL);
  return {
    table: { labelled, source, reading: request.options },
    whole,
    page: { labelled, fit: { report, labellings, shown: report.shown }, notes: [], command },
    json: () => reportJson(analysis),
    summary: () =>
      request.command === 'check'
        ? checkSummary(analysis, file)
        : fitSummary(analysis, outputs.failsOnSuspects ? file : undefined),
  };
}

function wantsOf({ command }: Request, outputs: Outputs): Wants | undefined {
  const { json, files, hasDetails, failsOnSuspects, acceptsAll, sarif } = outputs;
  if (json || files.has('report')) return undefined;
  const [leadsWithCells, hasPage] = [command === 'check', files.has('html')];
  const savesFindings = hasPage || sarif !== undefined || files.has('suspects') || files.has('fixed');
  const check = leadsWithCells || savesFindings || failsOnSuspects || acceptsAll;
  return { errors: leadsWithCells && !hasPage && !hasDetails ? 'none' : 'shown', check, otherModels: hasPage };
}

async function applySavedFit(
  { file, savedFit, reading }: Extract<Command, { kind: 'score' }>,
  calledCorrect: CalledCorrect,
): Promise<Products> {
  const saved = readSavedFit(await readBytes(savedFit));
  const source = await readSource(file);
  const whole = await scoreTable(source, saved, reading);
  const scoring = withoutAcceptedValues(whole, calledCorrect);
  const command = ['cwm score', ...[savedFit, file].map((path) => quotedFor(SHELL, basename(path)))].join(' ');
  return {
    table: { labelled: scoring, source, reading },
    whole,
    page: { labelled: scoring, notes: scoring.notes, command },
    json: () => scoringJson(scoring),
    summary: () => scoringSummary(scoring, file),
  };
}

/** It names the file without its folder, because the page is for sending. */
function pageOf(file: string, content: Products['page']): string[] {
  const assets = PAGE_ASSETS.map((name) => readFileSync(join(__dirname, name), 'utf8'));
  return reportPage({ ...content, assets, version, fileName: file === '-' ? 'Standard input' : basename(file) });
}

async function writeFiles(
  { table, json, page }: Products,
  { kind, file, outputs }: Extract<Command, { file: string }>,
  mended?: Uint8Array,
): Promise<void> {
  const contents: Record<FileFlag, () => Iterable<Uint8Array | string>> = {
    output: () => tableWithLabels(table, { predictions: kind === 'score', details: outputs.hasDetails }),
    cleaned: () => tableWithout(table, outputs.dropped),
    suspects: () => tableOfSuspects(table),
    fixed: () => [mended ?? ''],
    report: json,
    html: () => pageOf(file, page),
  };
  // One that fails does not cost the others.
  const outcomes = await Promise.allSettled(
    [...outputs.files].map(async ([flag, path]) => writeWhole(path, contents[flag]())),
  );
  const errors = outcomes.flatMap((outcome): unknown[] => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (errors.length === 0) return;
  if (errors.every((error) => error instanceof InputError))
    throw new InputError(errors.map(({ message }) => message).join(' '));
  throw errors.find((error) => !(error instanceof InputError));
}
