// Writes results as JSON, in pieces, so that millions of rows never become one string.
import { LABELS, LEVERAGE, type RowResults } from '../../model/labels/labels';
import type { Scoring } from '../report/labelled';
import { FORMAT_VERSION, type ReportHead, type Row } from '../report/report';

const ROWS_PER_PIECE = 2000;

/** A scored row. One that lacks a response has the three further fields, and one that lacks all has no outlier probability. */
interface ScoredRow extends Omit<Row, 'outlierProbability'> {
  readonly outlierProbability: number | null;
  readonly expected?: number[];
  readonly groupProbabilities?: number[];
  readonly leverage?: boolean;
}

export function reportJson(report: ReportHead, lines: Int32Array, rows: RowResults): Generator<string> {
  return withRows(report, lines.length, (row) => rowAt(lines, rows, row));
}

export function scoringJson({ subject, model, table, rows, predictions, notes }: Scoring): Generator<string> {
  const { responses, covariates } = subject;
  const head = {
    formatVersion: FORMAT_VERSION,
    responses,
    covariates,
    rowCount: table.lines.length,
    skipped: table.skipped,
    notes,
    model,
  };
  return withRows(head, table.lines.length, (row): ScoredRow => {
    const entry = predictions.entryOfRow[row];
    if (entry < 0) return rowAt(table.lines, rows, row);
    return {
      ...rowAt(table.lines, rows, row),
      expected: predictions.expected.map((values) => values[entry]),
      groupProbabilities: predictions.groupProbabilities.map((values) => rounded(values[entry])),
      leverage: (rows.labels[row] & LEVERAGE) !== 0,
    };
  });
}

export function rounded(probability: number): number {
  return Math.round(probability * 1e6) / 1e6;
}

function rowAt(lines: Int32Array, rows: RowResults, row: number): Row {
  return {
    line: lines[row],
    group: rows.groups[row] + 1,
    label: LABELS[rows.labels[row]],
    groupProbability: rounded(rows.groupProbability[row]),
    outlierProbability: rounded(rows.outlierProbability[row]),
    leverageProbability: rounded(rows.leverageProbability[row]),
  };
}

/** The head is indented, but with each list of numbers on one line. Then comes a line per row. */
function* withRows(head: object, count: number, rowOf: (row: number) => object): Generator<string> {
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
