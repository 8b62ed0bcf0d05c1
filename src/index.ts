// The library. It only wraps the jobs that the editor runs too.
import { reportOf, scoredRowsOf } from './analysis/export/json';
import type { Report, ScoredRows } from './analysis/report/report';
import { withoutAcceptedValues } from './checking/called-correct';
import {
  calledCorrectIn,
  controlsOf,
  requestOf,
  scoreOptionsOf,
  type FitRequest,
  type ScoreRequest,
} from './library/requests';
import { reportBytes, tableInputOf, type TableData } from './library/table-data';
import { runJob } from './worker/thread';

export { InputError } from './common/input-error';
export type { Report, ScoredRows } from './analysis/report/report';
export type { FitRequest, ScoreRequest } from './library/requests';
export type { TableData } from './library/table-data';

/**
 * Fits a contaminated Gaussian cluster-weighted model, and labels every row.
 * It resolves to the report that `cwm fit --json` prints, and rejects with an `InputError` for input that cannot be used.
 *
 * @example
 * const report = await fit(csv, { responses: ['minutes'], covariates: ['distance_km'], k: 2 });
 * const outliers = report.rows.filter((row) => row.label === 'outlier');
 */
export function fit(table: TableData, request: FitRequest = {}): Promise<Report> {
  return reportFor('fit', table, request);
}

/**
 * As `fit`, but it chooses the columns, their roles and their transforms itself, and uses rows with gaps.
 * It resolves to the report that `cwm check --json` prints.
 *
 * @example
 * const { findings } = await check(csv);
 * for (const { line, message } of findings) console.log(line, message);
 */
export function check(table: TableData, request: FitRequest = {}): Promise<Report> {
  return reportFor('check', table, request);
}

/**
 * Labels another table with a report, without refitting. The report is an object, or its JSON as text or bytes.
 * It resolves to what `cwm score --json` prints.
 *
 * @example
 * const { rows } = await score(report, [{ distance_km: 12, minutes: 95 }]);
 * console.log(rows[0].label);
 */
export async function score(
  report: Report | string | Uint8Array,
  table: TableData,
  request: ScoreRequest = {},
): Promise<ScoredRows> {
  const job = {
    kind: 'score',
    source: tableInputOf(table),
    report: reportBytes(report),
    options: scoreOptionsOf(request),
  } as const;
  const calledCorrect = calledCorrectIn(request);
  return scoredRowsOf(withoutAcceptedValues(await runJob(job, controlsOf(request)), calledCorrect));
}

async function reportFor(command: 'fit' | 'check', table: TableData, request: FitRequest): Promise<Report> {
  const job = {
    kind: 'analyse',
    source: tableInputOf(table),
    request: requestOf(command, request),
    calledCorrect: calledCorrectIn(request),
  } as const;
  return reportOf(withoutAcceptedValues(await runJob(job, controlsOf(request)), job.calledCorrect));
}
