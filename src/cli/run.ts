// Carries out a command.
import { join } from 'node:path';
import { version } from '../../package.json';
import { reportJson, scoringJson } from '../analysis/export/json';
import { tableWithLabels, tableWithout, type LabelledFile } from '../analysis/export/tables';
import { labelledBy } from '../analysis/report/labelled';
import { scoreTable } from '../analysis/score';
import { analyseInPool } from '../worker/pool';
import type { Command, Outputs } from './arguments';
import { checkTargets, readBytes, readSource, writeWhole } from './files';
import { helpText } from './help';
import { fitSummary, scoringSummary } from './summary';

interface Products {
  readonly table: LabelledFile;
  readonly json: () => Iterable<string>;
  readonly summary: () => string;
}

/** Writes any files that the command names, and returns what it prints. */
export async function run(command: Command): Promise<Iterable<string>> {
  if (command.kind !== 'fit' && command.kind !== 'score')
    return [command.kind === 'help' ? helpText() : `${version}\n`];
  const { outputs } = command;
  const targets = [outputs.labelled, outputs.cleaned, outputs.report].filter((path) => path !== undefined);
  checkTargets(targets, command.kind === 'score' ? [command.file, command.savedFit] : [command.file], outputs.force);
  const result = command.kind === 'fit' ? await fit(command) : await applySavedFit(command);
  await writeFiles(result, outputs);
  return outputs.json ? result.json() : [result.summary()];
}

async function fit({ file, request, workers }: Extract<Command, { kind: 'fit' }>): Promise<Products> {
  const source = await readSource(file);
  const analysis = await analyseInPool(source, request, { script: join(__dirname, 'worker.js'), workers });
  const { report, rows } = analysis;
  return {
    table: { labelled: labelledBy(analysis, report.shown, rows), source, reading: request.options },
    json: () => reportJson(analysis),
    summary: () => fitSummary(analysis),
  };
}

async function applySavedFit({ file, savedFit, reading }: Extract<Command, { kind: 'score' }>): Promise<Products> {
  // Loaded here, so that a fit does not wait for the schemas.
  const { readSavedFit } = await import('../analysis/report/saved-fit');
  const saved = readSavedFit(await readBytes(savedFit));
  const source = await readSource(file);
  const scoring = scoreTable(source, saved, reading);
  return {
    table: { labelled: scoring, source, reading },
    json: () => scoringJson(scoring),
    summary: () => scoringSummary(scoring),
  };
}

async function writeFiles({ table, json }: Products, { labelled, cleaned, dropped, report }: Outputs): Promise<void> {
  if (labelled !== undefined) await writeWhole(labelled, tableWithLabels(table));
  if (cleaned !== undefined) await writeWhole(cleaned, tableWithout(table, dropped));
  if (report !== undefined) await writeWhole(report, json());
}
