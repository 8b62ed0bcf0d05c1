// Writes results as JSON, in pieces, so that millions of rows never become one string.
import type { Findings } from '../../checking/witnesses/cell-score';
import { tabulate } from '../../common/arrays';
import { rowName } from '../../fitting/columns/row-names';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import { showing, type FitReport } from '../../fitting/fitted/fit-report';
import type { Frame } from '../../fitting/frame/frame';
import { LABELS, LEVERAGE, type RowResults } from '../../model/labels/labels';
import type { Scoring } from '../report/labelled';
import { formatVersionOf, type Report, type Row, type ScoredRow, type ScoredRows } from '../report/report';
import { reportSuspect, suspectsOf } from '../report/suspects';

const ROWS_PER_PIECE = 2000;

/** A result whose rows are made only when they are wanted. */
interface LazyResult<Head, Entry> {
  readonly head: Head;
  readonly rowCount: number;
  readonly rowAt: (row: number) => Entry;
}

/** A fit, as it reads with one of its models on show. */
export interface ShownFit {
  readonly report: FitReport;
  readonly table: Pick<LabelledTable, 'lines' | 'names'>;
  readonly rows: RowResults;
  readonly findings: Findings;
}

export function reportJson(fit: ShownFit): Generator<string> {
  return inPieces(reportDocument(fit));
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

function reportDocument(fit: ShownFit): LazyResult<Omit<Report, 'rows'>, Row> {
  const { report, table } = fit;
  const head = { formatVersion: formatVersionOf(report), ...showing(report, report.shown) };
  return { head, rowCount: table.lines.length, rowAt: (row) => rowAt(report, fit, row) };
}

function scoringDocument({
  subject,
  model,
  table,
  rows,
  findings,
  predictions,
  notes,
}: Scoring): LazyResult<Omit<ScoredRows, 'rows'>, ScoredRow> {
  const { responses, covariates } = subject;
  const rowCount = table.lines.length;
  const scoredRow = (row: number): ScoredRow => {
    const [plain, entry] = [rowAt(subject, { table, rows, findings }, row), predictions.entryOfRow[row]];
    if (entry < 0) return plain;
    return {
      ...plain,
      outlierProbability: Number.isNaN(plain.outlierProbability) ? null : plain.outlierProbability,
      expected: predictions.expected.map((values) => values[entry]),
      groupProbabilities: predictions.groupProbabilities.map((values) => rounded(values[entry])),
      leverage: (rows.labels[row] & LEVERAGE) !== 0,
    };
  };
  const head = {
    formatVersion: formatVersionOf({ ...subject, models: [model] }),
    responses,
    covariates,
    rowCount,
    skipped: table.skipped,
    notes,
    model,
  } as const;
  return { head, rowCount, rowAt: scoredRow };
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

function rowAt(frame: Frame, { table, rows, findings }: Omit<ShownFit, 'report'>, row: number): Row {
  const suspects = suspectsOf(findings, row);
  const name = suspects.length > 0 && rowName(table.names, row);
  return {
    line: table.lines[row],
    group: rows.groups[row] + 1,
    label: LABELS[rows.labels[row]],
    groupProbability: rounded(rows.groupProbability[row]),
    outlierProbability: rounded(rows.outlierProbability[row]),
    leverageProbability: rounded(rows.leverageProbability[row]),
    score: roundedScore(findings.scores[row]),
    ...(name && { name }),
    ...(suspects.length > 0 && { suspects: suspects.map((suspect) => reportSuspect(frame, suspect)) }),
  };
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
