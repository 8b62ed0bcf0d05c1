// The source table, written out with the results added or with atypical rows removed.
import { firstAtLeast } from '../../common/arrays';
import { LABELS, type Label } from '../../model/labels/labels';
import type { Source } from '../../table/csv/dialect';
import { readLayout } from '../../table/csv/layout';
import { rewriteTable } from '../../table/csv/rewrite';
import { predictionFor, type Labelled } from '../report/labelled';
import { parseOptions, type OptionTexts } from '../setup/options';
import { rounded } from './json';

/** A file, and what is to be written into it. */
export interface LabelledFile {
  readonly source: Source;
  readonly reading: OptionTexts;
  readonly labelled: Labelled;
}

const HEADINGS = [
  'cwm_group',
  'cwm_label',
  'cwm_group_probability',
  'cwm_outlier_probability',
  'cwm_leverage_probability',
];

export function tableWithLabels({ source, reading, labelled }: LabelledFile): Generator<Uint8Array> {
  const { subject, model, table, rows, predictions } = labelled;
  const predicted = predictions?.expected.at(0)?.length ? subject.responses : [];
  const headings = [...HEADINGS, ...predicted.map((name) => `cwm_expected_${name}`)];
  const skipped = new Set(table.skipped.map(({ line }) => line));
  const write = (value: number): string =>
    Number.isNaN(value) ? '' : String(value).replace('.', table.decimal === 'comma' ? ',' : '.');
  return rewriteTable(readLayout(source, parseOptions(reading)), {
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
  return rewriteTable(readLayout(source, parseOptions(reading)), {
    headings: [],
    change: (line) => {
      const row = rowOfLine(table.lines, line);
      return row >= 0 && dropped.includes(LABELS[rows.labels[row]]) ? 'drop' : undefined;
    },
  });
}

function rowOfLine(lines: Int32Array, line: number): number {
  const row = firstAtLeast(lines, line);
  return lines[row] === line ? row : -1;
}
