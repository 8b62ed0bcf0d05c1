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
import { labelledBy } from '../analysis/report/labelled';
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

interface Products {
  readonly table: LabelledFile;
  readonly json: () => Iterable<string>;
  readonly summary: () => string;
  readonly page: () => Iterable<string>;
}

export interface Ending {
  readonly printed: Iterable<string>;
  /** For standard error, because standard output holds JSON. */
  readonly aside?: string;
  /** Cells are worth checking, and the command was told to fail if any are. */
  readonly fails?: boolean;
}

const SHELL = process.platform === 'win32' && !process.env.SHELL ? 'powershell' : 'posix';

/** Writes any files that the command names. */
export async function run(command: Command): Promise<Ending> {
  if (command.kind !== 'fit' && command.kind !== 'score')
    return { printed: [command.kind === 'help' ? helpText() : `${version}\n`] };
  const { outputs } = command;
  const [targets, fixed] = [[...outputs.files.values()], outputs.files.get('fixed')];
  checkTargets(targets, command.kind === 'score' ? [command.file, command.savedFit] : [command.file], outputs.force);
  const result = command.kind === 'fit' ? await fit(command) : await applySavedFit(command);
  const mended = fixed === undefined ? undefined : { path: fixed, ...tableWithFixes(result.table) };
  await writeFiles(result, outputs, mended?.bytes);
  const changes = mended && fixSummary(result.table.labelled, mended.made, command.file, mended.path);
  return {
    printed: outputs.json ? result.json() : [result.summary(), ...(changes ? ['\n', changes] : [])],
    aside: outputs.json ? changes : undefined,
    fails: outputs.failsOnSuspects && result.table.labelled.check.findings.length > 0,
  };
}

async function fit({ file, request, workers, outputs }: Extract<Command, { kind: 'fit' }>): Promise<Products> {
  const source = await readSource(file);
  const analysis = await analyseInPool(source, request, {
    workers,
    wants: wantsOf(request, outputs),
  });
  const { report, rows } = analysis;
  const labelled = labelledBy(analysis, report.shown, rows);
  return {
    page: () =>
      pageOf(file, {
        labelled,
        fit: { report, labellings: analysis.labellings, shown: report.shown },
        notes: [],
        command: fitCommand(basename(file), analysis.request, SHELL),
      }),
    table: { labelled, source, reading: request.options },
    json: () => reportJson(analysis),
    summary: () =>
      request.command === 'check'
        ? checkSummary(analysis, file)
        : fitSummary(analysis, outputs.failsOnSuspects ? file : undefined),
  };
}

function wantsOf({ command }: Request, { json, files, failsOnSuspects }: Outputs): Wants | undefined {
  if (json || files.has('report')) return undefined;
  const [leadsWithCells, hasPage] = [command === 'check', files.has('html')];
  const check = leadsWithCells || hasPage || failsOnSuspects || files.has('suspects') || files.has('fixed');
  return { errors: leadsWithCells && !hasPage ? 'none' : 'shown', check, otherModels: hasPage };
}

async function applySavedFit({ file, savedFit, reading }: Extract<Command, { kind: 'score' }>): Promise<Products> {
  const saved = readSavedFit(await readBytes(savedFit));
  const source = await readSource(file);
  const scoring = await scoreTable(source, saved, reading);
  return {
    table: { labelled: scoring, source, reading },
    json: () => scoringJson(scoring),
    page: () =>
      pageOf(file, {
        labelled: scoring,
        notes: scoring.notes,
        command: ['cwm score', ...[savedFit, file].map((path) => quotedFor(SHELL, basename(path)))].join(' '),
      }),
    summary: () => scoringSummary(scoring, file),
  };
}

/** It names the file without its folder, because the page is for sending. */
function pageOf(file: string, content: Omit<PageSource, 'assets' | 'version' | 'fileName'>): string[] {
  const assets = PAGE_ASSETS.map((name) => readFileSync(join(__dirname, name), 'utf8'));
  return reportPage({ ...content, assets, version, fileName: file === '-' ? 'Standard input' : basename(file) });
}

async function writeFiles({ table, json, page }: Products, outputs: Outputs, mended?: Uint8Array): Promise<void> {
  const contents: Record<FileFlag, () => Iterable<Uint8Array | string>> = {
    output: () => tableWithLabels(table),
    cleaned: () => tableWithout(table, outputs.dropped),
    suspects: () => tableOfSuspects(table),
    fixed: () => [mended ?? ''],
    report: json,
    html: page,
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
