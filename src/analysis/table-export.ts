// The source table, written out with the results added or with atypical rows removed.
import { firstAtLeast } from '../model/arrays';
import type { DecimalMark, Source } from '../table/dialect';
import { readLayout } from '../table/layout';
import { rewriteTable } from '../table/rewrite';
import type { Analysis } from './analyse';
import { rounded } from './json';
import { parseOptions, type OptionTexts } from './options';
import { LABELS, type Label, type RowResults } from './report';
import type { Predictions, Scoring } from './score';

export interface LabelledTable extends LabelledRows {
  readonly source: Source;
  readonly reading: OptionTexts;
}

export interface LabelledRows {
  readonly lines: Int32Array;
  readonly skippedLines: readonly number[];
  readonly decimal: DecimalMark;
  readonly rows: RowResults;
  /** Per group: its known name, if it has one. */
  readonly groupNames: readonly (string | undefined)[];
  readonly responses: readonly string[];
  readonly predictions?: Predictions;
}

const HEADINGS = [
  'cwm_group',
  'cwm_label',
  'cwm_group_probability',
  'cwm_outlier_probability',
  'cwm_leverage_probability',
];

export function labelledFit({ report, table }: Analysis, shown: number, rows: RowResults): LabelledRows {
  const groupNames = report.models[shown].groups.map(({ name }) => name);
  return {
    lines: table.lines,
    skippedLines: report.skipped.map(({ line }) => line),
    decimal: table.decimal,
    rows,
    groupNames,
    responses: report.responses,
  };
}

export function labelledScoring({ saved, table, rows, predictions }: Scoring): LabelledRows {
  const groupNames = saved.model.groups.map(({ name }) => name);
  return {
    lines: table.lines,
    skippedLines: table.skipped.map(({ line }) => line),
    decimal: table.decimal,
    rows,
    groupNames,
    responses: saved.responses,
    predictions,
  };
}

export function tableWithLabels(table: LabelledTable): Generator<Uint8Array> {
  const { rows, groupNames, predictions } = table;
  const predicted = predictions?.expected.at(0)?.length ? predictions : undefined;
  const headings = [...HEADINGS, ...(predicted ? table.responses.map((name) => `cwm_expected_${name}`) : [])];
  const skipped = new Set(table.skippedLines);
  const write = (value: number): string =>
    Number.isNaN(value) ? '' : String(value).replace('.', table.decimal === 'comma' ? ',' : '.');
  return rewriteTable(readLayout(table.source, parseOptions(table.reading)), {
    headings,
    change: (line) => {
      const row = rowOfLine(table.lines, line);
      if (row < 0)
        return skipped.has(line) ? headings.map((heading) => (heading === 'cwm_label' ? 'skipped' : '')) : undefined;
      const group = rows.groups[row];
      const probabilities = [rows.groupProbability, rows.outlierProbability, rows.leverageProbability].map((values) =>
        rounded(values[row]),
      );
      const expected =
        predicted?.expected.map((values) =>
          predicted.entryOfRow[row] < 0 ? NaN : Number(values[predicted.entryOfRow[row]].toPrecision(12)),
        ) ?? [];
      return [
        groupNames[group] ?? String(group + 1),
        LABELS[rows.labels[row]],
        ...[...probabilities, ...expected].map(write),
      ];
    },
  });
}

export function tableWithout(table: LabelledTable, dropped: readonly Label[]): Generator<Uint8Array> {
  return rewriteTable(readLayout(table.source, parseOptions(table.reading)), {
    headings: [],
    change: (line) => {
      const row = rowOfLine(table.lines, line);
      return row >= 0 && dropped.includes(LABELS[table.rows.labels[row]]) ? 'drop' : undefined;
    },
  });
}

function rowOfLine(lines: Int32Array, line: number): number {
  const row = firstAtLeast(lines, line);
  return lines[row] === line ? row : -1;
}
