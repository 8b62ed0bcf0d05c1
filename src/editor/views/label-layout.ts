// Where the labels of the lines in view go: after the lines, or on a wide file before them.
import * as vscode from 'vscode';
import type { Labelled } from '../../analysis/report/labelled';
import { indices, quantileOfSorted } from '../../common/arrays';
import { LABELS, type Label } from '../../model/labels/labels';
import type { Placement } from '../state/placement';
import { inlineMode } from '../workbench/settings';
import { displayWidth, labelText, longestLabel } from './label-text';

export type LabelKind = Label | 'skipped';

export interface LineLabel {
  readonly kind: LabelKind;
  readonly options: vscode.DecorationOptions;
}

/** Beside the panel, a label after more characters than this would be out of sight. */
const WIDEST_NARROW_LINE = 36;
/** Labels line up after the longest of this many rows, but no further right than this column. */
const MEASURED_ROWS = 500;
const FURTHEST_COLUMN = 100;
const GAP = 2;
const SKIPPED = '○ skipped';
const USUAL_TAB_SIZE = 4;

const wideFiles = new WeakMap<Labelled['table'], boolean>();

/** It is settled once for a result, so that the text does not jump about. */
export function isWide(document: vscode.TextDocument, placement: Placement): boolean {
  const { table } = placement.labelled;
  const wide =
    wideFiles.get(table) ??
    quantileOfSorted(Float64Array.from(rowWidths(document, placement, USUAL_TAB_SIZE)).sort(), 0.5) >
      WIDEST_NARROW_LINE;
  wideFiles.set(table, wide);
  return wide;
}

function rowWidths(document: vscode.TextDocument, placement: Placement, tabSize: number): number[] {
  const rows = placement.labelled.table.lines.length;
  const stride = Math.ceil(rows / MEASURED_ROWS);
  return indices(Math.ceil(rows / stride))
    .flatMap((index) => placement.snapshot.locate(placement.labelled.table.lines[index * stride]) ?? [])
    .map((line) => displayWidth(document.lineAt(line).text, tabSize));
}

export function labelsOn(
  lines: readonly number[],
  { document, options }: vscode.TextEditor,
  placement: Placement,
): LineLabel[] {
  const showsTypical = inlineMode() === 'all';
  const labels = lines.map((line): { line: number; kind: LabelKind; text: string } => {
    const placed = placement.rowAt(line);
    if (!placed)
      return placement.skippedAt(line) ? { line, kind: 'skipped', text: SKIPPED } : { line, kind: 'typical', text: '' };
    const kind = LABELS[placed.labelled.rows.labels[placed.row]];
    const isShown = placed.line === line && (showsTypical || kind !== 'typical');
    return isShown ? { line, kind, text: labelText(placed.labelled, placed.row) } : { line, kind: 'typical', text: '' };
  });

  if (isWide(document, placement)) {
    // Every line is indented alike, so the columns stay under one another.
    const width = `${longestLabel(placement.labelled) + 1}ch`;
    return labels.map(({ line, kind, text }) => ({
      kind,
      options: {
        range: new vscode.Range(line, 0, line, 0),
        renderOptions: { before: { contentText: text || '\u00a0', width } },
      },
    }));
  }

  const tabSize = Number(options.tabSize);
  const widthOf = (line: number): number => displayWidth(document.lineAt(line).text, tabSize);
  const shown = labels.filter(({ text }) => text !== '');
  const widths = [
    ...rowWidths(document, placement, tabSize),
    ...shown.filter(({ kind }) => kind !== 'skipped').map(({ line }) => widthOf(line)),
  ];
  const column = Math.max(0, ...widths.filter((width) => width <= FURTHEST_COLUMN));
  return shown.map(({ line, kind, text }) => {
    const { end } = document.lineAt(line).range;
    const margin = `0 0 0 ${GAP + Math.max(0, column - widthOf(line))}ch`;
    return {
      kind,
      options: { range: new vscode.Range(end, end), renderOptions: { after: { contentText: text, margin } } },
    };
  });
}
