// Writes results as JSON, in pieces, so that millions of rows never become one string.
import type { Learnt } from '../../checking/check';
import { findingsOn, type Check } from '../../checking/findings';
import { NO_SCORE } from '../../checking/scores';
import { tabulate } from '../../common/arrays';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import { showing, type FitReport } from '../../fitting/fitted/fit-report';
import { NONE_SHOWN } from '../../fitting/fitted/unfitted';
import { LABELS, LEVERAGE } from '../../model/labels/labels';
import type { Labelled, Scoring } from '../report/labelled';
import { predictionFor } from '../report/predict';
import {
  formatVersionOf,
  reportFinding,
  type FindingReport,
  type Report,
  type Row,
  type ScoredRow,
  type ScoredRows,
  type SuspectReport,
} from '../report/report';
import { verdictOn } from '../text/verdict';
import { savedLearnt } from '../report/saved-learnt';

const ROWS_PER_PIECE = 2000;

/** The public type has no null for these, so that a program can index `models` with them once `unfitted` is absent. */
const NO_INDICES: object = { best: null, shown: null };

/** A result whose rows are made only when they are wanted. */
interface LazyResult<Head, Entry> {
  readonly head: Head;
  readonly rowCount: number;
  readonly rowAt: (row: number) => Entry;
}

/** A fit, as it reads with one of its models on show. */
export interface ShownFit extends Pick<Labelled, 'rows' | 'check'> {
  readonly report: FitReport;
  readonly learnt: Learnt;
  readonly table: Pick<LabelledTable, 'lines'>;
}

export function reportJson(fit: ShownFit): Generator<string> {
  return inPieces(reportDocument(fit));
}

/** On one line, with the name of its file first. */
export function* reportLine(file: string, fit: ShownFit): Generator<string> {
  yield `{"file":${JSON.stringify(file)},`;
  let isFirst = true;
  for (const piece of reportJson(fit)) {
    yield piece.slice(Number(isFirst)).replace(/\n */g, '');
    isFirst = false;
  }
  yield '\n';
}

export function reportOf(fit: ShownFit): Report {
  return inWhole(reportDocument(fit));
}

export function scoringJson(scoring: Scoring): Generator<string> {
  return inPieces(scoringDocument(scoring));
}

export function scoredRowsOf(scoring: Scoring): ScoredRows {
  return inWhole(scoringDocument(scoring));
}

/** All that it takes to score other rows. It may hold subjects' names, so it is not to be saved as it is. */
export function reportHead(fit: Pick<ShownFit, 'report' | 'learnt'>): Omit<Report, 'findings' | 'unchecked' | 'rows'> {
  const { report, learnt } = fit;
  const head = {
    formatVersion: formatVersionOf({ ...report, learnt }),
    verdict: report.unfitted ?? verdictOn(report, report.models[report.shown]),
    ...showing(report, report.shown),
    ...(report.shown === NONE_SHOWN && NO_INDICES),
  };
  return Object.keys(learnt).length > 0 ? { ...head, learnt } : head;
}

function checkReport({ findings, unchecked }: Check): Pick<Report, 'findings' | 'unchecked'> {
  return { findings: findings.map(reportFinding), unchecked };
}

function reportDocument(fit: ShownFit): LazyResult<Omit<Report, 'rows'>, Row> {
  const whole = reportHead(fit);
  const head = { ...whole, ...(whole.learnt && { learnt: savedLearnt(fit.learnt) }), ...checkReport(fit.check) };
  return { head, rowCount: fit.table.lines.length, rowAt: (row) => rowAt(fit, row) };
}

function scoringDocument(scoring: Scoring): LazyResult<Omit<ScoredRows, 'rows'>, ScoredRow> {
  const { subject, model, table, rows, check, notes } = scoring;
  const { responses, covariates } = subject;
  const rowCount = table.lines.length;
  const scoredRow = (row: number): ScoredRow => {
    const [plain, prediction] = [rowAt(scoring, row), predictionFor(scoring, row)];
    if (!prediction) return plain;
    const { estimates, groupProbabilities, meansByGroup } = prediction;
    return {
      ...plain,
      outlierProbability: Number.isNaN(plain.outlierProbability) ? null : plain.outlierProbability,
      expected: estimates.map(({ mean }) => mean),
      low: estimates.map(({ low }) => low),
      high: estimates.map(({ high }) => high),
      groupProbabilities: groupProbabilities.map(rounded),
      expectedByGroup: meansByGroup,
      leverage: (rows.labels[row] & LEVERAGE) !== 0,
    };
  };
  const formatVersion = formatVersionOf({ ...subject, models: [model], shown: 0 });
  const head = { formatVersion, responses, covariates, rowCount, skipped: table.skipped, notes, model };
  return { head: { ...head, ...checkReport(check) }, rowCount, rowAt: scoredRow };
}

/** Exactly what parsing the JSON would give. */
function inWhole<Head, Entry>({ head, rowCount, rowAt }: LazyResult<Head, Entry>): Head & { rows: Entry[] } {
  return { ...(JSON.parse(JSON.stringify(head)) as Head), rows: tabulate(rowCount, rowAt) };
}

export function roundedScore(score: number): number {
  return Math.round(score * 1e3) / 1e3 + 0;
}

export function rounded(probability: number): number {
  return Math.round(probability * 1e6) / 1e6;
}

function rowAt({ table, rows, check }: Pick<ShownFit, 'table' | 'rows' | 'check'>, row: number): Row {
  const findings = findingsOn(check, table.lines[row]);
  const suspects = findings.map(reportFinding).flatMap(suspectIn);
  const name = suspects.length > 0 && findings[0].name;
  return {
    line: table.lines[row],
    group: rows.groups[row] + 1,
    label: LABELS[rows.labels[row]],
    groupProbability: rounded(rows.groupProbability[row]),
    outlierProbability: rounded(rows.outlierProbability[row]),
    leverageProbability: rounded(rows.leverageProbability[row]),
    score: roundedScore(check.scores.at(table.lines[row]) ?? NO_SCORE),
    ...(name && { name }),
    ...(suspects.length > 0 && { suspects }),
  };
}

/** A finding that has a range for its cell is among its row's suspects too. */
function suspectIn({ columns, value, expected, low, high, slip, correction }: FindingReport): SuspectReport[] {
  if (value === undefined || expected === undefined || low === undefined || high === undefined) return [];
  const suspect = { column: columns[0], value, expected, low, high };
  return [{ ...suspect, ...(slip && { slip }), ...(correction !== undefined && { correction }) }];
}

/** The head is indented, but with each list of numbers on one line. Then comes a line per row. */
function* inPieces({ head, rowCount: count, rowAt: rowOf }: LazyResult<object, object>): Generator<string> {
  const indented = JSON.stringify(head, undefined, 2).replace(/\[\n[-+\d.e,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  yield `${indented.slice(0, -'\n}'.length)},\n  "rows": [`;
  for (let first = 0; first < count; first += ROWS_PER_PIECE) {
    let piece = '';
    for (let row = first; row < Math.min(count, first + ROWS_PER_PIECE); row++)
      piece += `${row > 0 ? ',' : ''}\n    ${JSON.stringify(rowOf(row))}`;
    yield piece;
  }
  yield '\n  ]\n}\n';
}
