// The source table, written out with the results added or with atypical rows removed, and the table of its suspects.
import type { Suspect } from '../../checking/witnesses/cell-score';
import { firstAtLeast } from '../../common/arrays';
import { formatValue } from '../../common/format';
import { rowName } from '../../fitting/columns/row-names';
import { LABELS, type Label } from '../../model/labels/labels';
import type { DecimalMark } from '../../table/columns/table';
import type { ReadingOptions, Source } from '../../table/csv/dialect';
import { readLayout } from '../../table/csv/layout';
import { patched } from '../../table/csv/patch';
import { rewriteTable, writeTable } from '../../table/csv/rewrite';
import { predictionFor, type Labelled } from '../report/labelled';
import { editsOf, reportSuspect, worstFirst } from '../report/suspects';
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

const SUSPECT_HEADINGS = [
  'line',
  'name',
  'column',
  'value',
  'expected',
  'low',
  'high',
  'slip',
  'correction',
  'label',
  'score',
];

export function tableWithLabels({ source, reading, labelled }: LabelledFile): Generator<Uint8Array> {
  const { subject, model, table, rows, predictions } = labelled;
  const predicted = predictions?.expected.at(0)?.length ? subject.responses : [];
  const headings = [...HEADINGS, ...predicted.map((name) => `cwm_expected_${name}`)];
  const skipped = new Set(table.skipped.map(({ line }) => line));
  const write = (value: number): string => numberText(value, table.decimal);
  return rewriteTable(readLayout(source, reading), {
    headings,
    change: (line) => {
      const row = rowOfLine(table.lines, line);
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
  { source, reading, labelled: { table, rows } }: LabelledFile,
  dropped: readonly Label[],
): Generator<Uint8Array> {
  return rewriteTable(readLayout(source, reading), {
    headings: [],
    change: (line) => {
      const row = rowOfLine(table.lines, line);
      return row >= 0 && dropped.includes(LABELS[rows.labels[row]]) ? 'drop' : undefined;
    },
  });
}

/** The file with every named fix made, and the suspects whose cells have changed, in its order. */
export function tableWithFixes({ source, reading, labelled }: LabelledFile): { bytes: Uint8Array; fixed: Suspect[] } {
  const [layout, { suspects }] = [readLayout(source, reading), labelled.findings];
  const { bytes, made } = patched(layout.text, layout, editsOf(suspects));
  const lines = new Set(made.map(({ cell }) => cell.line));
  return { bytes, fixed: suspects.filter(({ fix, cell }) => fix && lines.has(cell.line)) };
}

/** One cell a row, the worst first. */
export function tableOfSuspects({ source, reading, labelled }: LabelledFile): Uint8Array[] {
  const { subject, table, rows, findings } = labelled;
  const cells = worstFirst(findings).map((suspect) => {
    const { column, value, expected, low, high, slip = '', correction = NaN } = reportSuspect(subject, suspect);
    const write = (number: number): string =>
      subject.columns[suspect.column].isDate && !Number.isNaN(number)
        ? formatValue(number, { isDate: true })
        : numberText(number, table.decimal);
    return [
      String(suspect.place.line),
      rowName(table.names, suspect.row) ?? '',
      column,
      ...[value, expected, low, high].map(write),
      slip,
      write(correction),
      LABELS[rows.labels[suspect.row]],
      numberText(roundedScore(findings.scores[suspect.row]), table.decimal),
    ];
  });
  return [writeTable(readLayout(source, reading), [SUSPECT_HEADINGS, ...cells])];
}

function numberText(value: number, decimal: DecimalMark): string {
  return Number.isNaN(value) ? '' : String(value).replace('.', decimal === 'comma' ? ',' : '.');
}

function rowOfLine(lines: Int32Array, line: number): number {
  const row = firstAtLeast(lines, line);
  return lines[row] === line ? row : -1;
}
