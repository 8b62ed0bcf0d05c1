// The source table, written out with the results added or with atypical rows removed, and the table of its suspects.
import { editsOf } from '../../checking/fixes';
import { formatValue } from '../../common/format';
import { InputError } from '../../common/input-error';
import { groupTag } from '../../fitting/fitted/names';
import { LABELS, type Label } from '../../model/labels/labels';
import { rowOfLine } from '../../table/columns/rows';
import type { DecimalMark } from '../../table/columns/table';
import type { ReadingOptions, Source } from '../../table/csv/dialect';
import type { Edit } from '../../table/csv/edits';
import { readLayout } from '../../table/csv/layout';
import { patched } from '../../table/csv/patch';
import { rewriteTable, writeTable } from '../../table/csv/rewrite';
import type { Labelled } from '../report/labelled';
import { fittedValues, predictionFor } from '../report/predict';
import { reportFinding } from '../report/report';
import { rounded, roundedScore } from './json';

/** A file, and what is to be written into it. */
export interface LabelledFile {
  readonly source: Source;
  readonly reading: ReadingOptions;
  readonly labelled: Labelled;
}

const HEADINGS = [
  'cwm_group',
  'cwm_label',
  'cwm_group_probability',
  'cwm_outlier_probability',
  'cwm_leverage_probability',
];

/** A fitted value has this many more decimals than its column. */
const FURTHER_DECIMALS = 2;
const MOST_DIGITS = 12;

const SUSPECT_HEADINGS = 'line name column value expected low high slip correction label score message'.split(' ');

/** Columns that may follow those of the labels. */
export interface Additions {
  /** The expected responses of rows that lack them, if there are such rows. */
  readonly predictions?: boolean;
  /** The group's name, and each response set against the line of the row's own group. */
  readonly details?: boolean;
}

interface Columns {
  readonly headings: readonly string[];
  readonly cellsAt: (row: number) => readonly (string | number)[];
}

export function tableWithLabels(
  { source, reading, labelled }: LabelledFile,
  { predictions, details }: Additions = {},
): Generator<Uint8Array> {
  const { table, rows } = withLabels(labelled);
  const parts = [
    labelColumns(labelled),
    ...(predictions && rows.unanswered ? [predictionColumns(labelled)] : []),
    ...(details ? [detailColumns(labelled)] : []),
  ];
  const headings = parts.flatMap((part) => part.headings);
  const skipped = new Set(table.skipped.map(({ line }) => line));
  return rewriteTable(readLayout(source, reading), {
    headings,
    change: (line) => {
      const row = rowOfLine(table, line);
      if (row < 0)
        return skipped.has(line) ? headings.map((heading) => (heading === 'cwm_label' ? 'skipped' : '')) : undefined;
      const cells = parts.flatMap(({ cellsAt }) => cellsAt(row));
      return cells.map((cell) => (typeof cell === 'string' ? cell : numberText(cell, table.decimal)));
    },
  });
}

function labelColumns({ model, rows }: Labelled): Columns {
  const probabilities = [rows.groupProbability, rows.outlierProbability, rows.leverageProbability];
  return {
    headings: HEADINGS,
    cellsAt: (row) => [
      model.groups[rows.groups[row]].name ?? String(rows.groups[row] + 1),
      LABELS[rows.labels[row]],
      ...probabilities.map((values) => rounded(values[row])),
    ],
  };
}

function predictionColumns(labelled: Labelled): Columns {
  const { responses } = labelled.subject;
  return {
    headings: responses.map((name) => `cwm_expected_${name}`),
    cellsAt: (row) =>
      predictionFor(labelled, row)?.estimates.map(({ mean }) => roundedFor(mean)) ?? responses.map(() => NaN),
  };
}

function detailColumns(labelled: Labelled): Columns {
  const { subject, model, table, rows } = labelled;
  const columns = table.columns.slice(subject.covariates.length);
  const scales = subject.columns.slice(subject.covariates.length);
  const kinds = ['fitted', 'residual', 'low', 'high'];
  return {
    headings: ['cwm_group_name', ...subject.responses.flatMap((name) => kinds.map((kind) => `cwm_${kind}_${name}`))],
    cellsAt: (row) => [
      groupTag(model, rows.groups[row]),
      ...fittedValues(labelled, row).flatMap(({ mean, low, high }, target) => {
        const scale = scales[target];
        const write = (value: number): string | number =>
          scale.isDate ? formatValue(value, scale) : roundedFor(value, scale.decimals);
        return [write(mean), roundedFor(columns[target].values[row] - mean, scale.decimals), write(low), write(high)];
      }),
    ],
  };
}

/** For a column that is written to these decimals, if they are known. */
function roundedFor(value: number, decimals?: number): number {
  const text = decimals === undefined ? value.toPrecision(MOST_DIGITS) : value.toFixed(decimals + FURTHER_DECIMALS);
  return Number(text) + 0;
}

export function tableWithout(
  { source, reading, labelled }: LabelledFile,
  dropped: readonly Label[],
): Generator<Uint8Array> {
  const { table, rows } = withLabels(labelled);
  return rewriteTable(readLayout(source, reading), {
    headings: [],
    change: (line) => {
      const row = rowOfLine(table, line);
      return row >= 0 && dropped.includes(LABELS[rows.labels[row]]) ? 'drop' : undefined;
    },
  });
}

/** The file with every fix made, and the edits that could be made. */
export function tableWithFixes({ source, reading, labelled }: LabelledFile): { bytes: Uint8Array; made: Edit[] } {
  const layout = readLayout(source, reading);
  return patched(layout.text, layout, editsOf(labelled.check.findings));
}

/** One finding a row, the worst first. */
export function tableOfSuspects({ source, reading, labelled: { table, rows, check } }: LabelledFile): Uint8Array[] {
  const lines = check.findings.map((finding) => {
    const { columns, value, expected, low, high, slip = '', correction, message } = reportFinding(finding);
    const [cell, row] = [finding.cells.at(0), rowOfLine(table, finding.line)];
    const write = (number: number | undefined): string | undefined =>
      number === undefined ? undefined : cell?.isDate ? formatValue(number, cell) : numberText(number, table.decimal);
    return [
      String(cell?.line ?? finding.line),
      finding.name,
      columns.join(', '),
      write(value) ?? cell?.text,
      ...[expected, low, high].map(write),
      slip,
      write(correction) ?? (finding.fix ?? finding.suggestion)?.[0].text,
      row < 0 ? '' : LABELS[rows.labels[row]],
      numberText(roundedScore(finding.score), table.decimal),
      message,
    ].map((text) => text ?? '');
  });
  return [writeTable(readLayout(source, reading), [SUSPECT_HEADINGS, ...lines])];
}

function withLabels(labelled: Labelled): Labelled {
  if (labelled.subject.unfitted)
    throw new InputError(`The rows have no labels to export. ${labelled.subject.unfitted}`);
  return labelled;
}

function numberText(value: number, decimal: DecimalMark): string {
  return Number.isNaN(value) ? '' : String(value).replace('.', decimal === 'comma' ? ',' : '.');
}
