import { setImmediate } from 'node:timers/promises';
import { analyse } from '../../src/analysis/analyse';
import { reportJson, scoredRowsOf } from '../../src/analysis/export/json';
import type { Report } from '../../src/analysis/report/report';
import { readSavedFit } from '../../src/analysis/report/saved-fit';
import { scoreTable } from '../../src/analysis/score';
import { parseOptions, type OptionTexts } from '../../src/fitting/request/options';
import type { WrittenRequest } from '../../src/fitting/request/written';
import { BARE } from './tables';

/** The report as it would be saved, with a few views of it. */
export async function fit(
  { csv, request }: { csv: string; request: WrittenRequest },
  options: OptionTexts = {},
  changes: Partial<WrittenRequest> = {},
) {
  // Many fits in a row never leave the thread idle, and the runner gives up on a worker that has not answered it for a minute.
  await setImmediate();
  const analysis = await analyse(csv, { ...request, ...changes, options: parseOptions(changes.options ?? options) });
  const json = [...reportJson(analysis)].join('');
  const report: Report = JSON.parse(json);
  const shown = report.models[report.shown!];
  return {
    analysis,
    json,
    report,
    shown,
    notes: report.notes.join('\n'),
    flagged: report.rows.filter(({ label }) => label !== 'typical').map(({ line }) => line),
    slopes: shown?.groups.map(({ responses }) => responses.coefficients[1]?.[0]),
    model: (family: string, k: number) => report.models.find((model) => model.family === family && model.k === k)!,
  };
}

/** As a bare `cwm check`. */
export function check(csv: string, options: OptionTexts = {}, changes: Partial<WrittenRequest> = {}) {
  return fit({ csv, request: { command: 'check', ...BARE, options } }, options, changes);
}

/** What `cwm score --json` prints. */
export async function scored(report: string, csv: string, options: OptionTexts = {}) {
  return scoredRowsOf(await scoreTable(csv, readSavedFit(Buffer.from(report)), parseOptions(options)));
}
