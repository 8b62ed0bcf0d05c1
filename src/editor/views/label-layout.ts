// Where the labels of the lines in view go: after the lines, or on a wide file before them and short.
import * as vscode from 'vscode';
import type { Labelled } from '../../analysis/report/labelled';
import { indices, quantileOfSorted } from '../../common/arrays';
import type { Label } from '../../model/labels/labels';
import type { Placement } from '../state/placement';
import { inlineMode } from '../workbench/settings';
import { startOfLine } from './cell-range';
import { displayWidth, labelOf, labelTexts, shortLabelWidth, type LabelTexts } from './label-text';

export type LabelKind = Label | 'skipped' | 'suspect';

interface LineLabel {
  readonly kind: LabelKind;
  readonly options: vscode.DecorationOptions;
}

/** Beside the panel, a label after more characters than this would be out of sight. */
const WIDEST_NARROW_LINE = 36;
/** The labels stand after the long rows, so it is this quantile of the widths that counts. */
const LONG_ROW = 0.9;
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
    quantileOfSorted(Float64Array.from(rowWidths(document, placement, USUAL_TAB_SIZE)).sort(), LONG_ROW) >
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
  const labels = lines.map((line) => ({ line, ...labelAt(line, placement) }));
  const after = (line: number, kind: LabelKind, contentText: string, gap: number): LineLabel => {
    const { end } = document.lineAt(line).range;
    const renderOptions = { after: { contentText, margin: `0 0 0 ${gap}ch` } };
    return { kind, options: { range: new vscode.Range(end, end), renderOptions } };
  };
  if (isWide(document, placement)) {
    // Every line is indented alike, so the columns stay under one another.
    const width = `${shortLabelWidth(placement.labelled) + 1}ch`;
    return labels.flatMap(({ line, kind, short, detail }) => {
      const renderOptions = { before: { contentText: short || '\u00a0', width } };
      const before = { kind, options: { range: startOfLine(line), renderOptions } };
      return detail ? [before, after(line, kind, detail, GAP)] : [before];
    });
  }
  const tabSize = Number(options.tabSize);
  const widthOf = (line: number): number => displayWidth(document.lineAt(line).text, tabSize);
  const shown = labels.filter(({ whole, detail }) => whole + detail !== '');
  const widths = [
    ...rowWidths(document, placement, tabSize),
    ...shown.filter(({ kind }) => kind !== 'skipped').map(({ line }) => widthOf(line)),
  ];
  const column = Math.max(0, ...widths.filter((width) => width <= FURTHEST_COLUMN));
  return shown.map(({ line, kind, whole, detail }) => {
    // A doubtful cell is the greater news, and the end of a label may be out of sight.
    const text = kind === 'suspect' ? `${detail} · ${whole}` : `${whole} ${detail}`;
    return after(line, kind, text.replace(/^ | (?:· )?$/g, ''), GAP + Math.max(0, column - widthOf(line)));
  });
}

function labelAt(line: number, placement: Placement): LabelTexts & { kind: LabelKind } {
  const [placed, cells] = [placement.rowAt(line), placement.findingsAt(line)];
  const none = { kind: 'typical', whole: '', short: '', detail: '' } as const;
  if (!placed && cells.length === 0)
    return placement.skippedAt(line) ? { ...none, kind: 'skipped', whole: SKIPPED, short: SKIPPED } : none;
  const kind = cells.length > 0 ? 'suspect' : labelOf(placed);
  const isShown = (placed ?? cells[0]).line === line && (kind !== 'typical' || inlineMode() === 'all');
  const findings = cells.map(({ finding }) => finding);
  return isShown ? { kind, ...labelTexts(placed, findings) } : none;
}
