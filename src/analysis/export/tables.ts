// The source table, written out with the results added or with atypical rows removed, and the table of its suspects.
import { editsOf } from '../../checking/fixes';
import { formatValue } from '../../common/format';
import { InputError } from '../../common/input-error';
import { LABELS, type Label } from '../../model/labels/labels';
import { rowOfLine } from '../../table/columns/rows';
import type { DecimalMark } from '../../table/columns/table';
import type { ReadingOptions, Source } from '../../table/csv/dialect';
import type { Edit } from '../../table/csv/edits';
import { readLayout } from '../../table/csv/layout';
import { patched } from '../../table/csv/patch';
import { rewriteTable, writeTable } from '../../table/csv/rewrite';
import { predictionFor, type Labelled } from '../report/labelled';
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

const SUSPECT_HEADINGS = 'line name column value expected low high slip correction label score message'.split(' ');

export function tableWithLabels({ source, reading, labelled }: LabelledFile): Generator<Uint8Array> {
  const { subject, model, table, rows, predictions } = withLabels(labelled);
  const predicted = predictions?.expected.at(0)?.length ? subject.responses : [];
  const headings = [...HEADINGS, ...predicted.map((name) => `cwm_expected_${name}`)];
  const skipped = new Set(table.skipped.map(({ line }) => line));
  const write = (value: number): string => numberText(value, table.decimal);
  return rewriteTable(readLayout(source, reading), {
    headings,
    change: (line) => {
      const row = rowOfLine(table, line);
      if (row < 0)
        return skipped.has(line) ? headings.map((heading) => (heading === 'cwm_label' ? 'skipped' : '')) : undefined;
      const group = rows.groups[row];
      const probabilities = [rows.groupProbability, rows.outlierProbability, rows.leverageProbability].map((values) =>
        rounded(values[row]),
      );
      const expected = predicted.map((_, target) => Number(predictionFor(labelled, row)?.[target].toPrecision(12)));
      return [
        model.groups[group].name ?? String(group + 1),
        LABELS[rows.labels[row]],
        ...[...probabilities, ...expected].map(write),
      ];
    },
  });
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
