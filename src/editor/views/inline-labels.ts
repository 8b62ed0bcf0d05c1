// The labels at the ends of the lines. Only lines near the visible ones get text, because VS Code
// freezes for many seconds when it is given thousands of distinct ones.
import * as vscode from 'vscode';
import { firstAtLeast, indices } from '../../common/arrays';
import { LABELS, type Label } from '../../model/labels/labels';
import type { Fits } from '../state/fits';
import type { Placement } from '../state/placement';
import { inlineMode, SECTION } from '../workbench/settings';
import { displayWidth, labelText } from './label-text';

type Kind = Label | 'skipped';

const COLOUR_IDS: Record<Kind, string> = {
  typical: 'typical',
  outlier: 'outlier',
  'good leverage': 'goodLeverage',
  'bad leverage': 'badLeverage',
  skipped: 'skipped',
};
const KINDS = Object.keys(COLOUR_IDS) as Kind[];

const LINES_BEYOND_VIEW = 30;
/** Labels line up after the longest of this many rows, but no further right than this column. */
const MEASURED_ROWS = 500;
const FURTHEST_COLUMN = 100;
const GAP = 2;
/** More marks than the ruler has pixels would show nothing more. */
const RULER_SLOTS = 1000;

export function showInlineLabels(fits: Fits): vscode.Disposable {
  const textTypes = new Map(KINDS.map((kind) => [kind, textDecoration(kind)]));
  const rulerTypes = new Map(LABELS.slice(1).map((label) => [label, rulerDecoration(label)]));
  const placementIn = (editor: vscode.TextEditor): Placement | undefined =>
    inlineMode() === 'none' ? undefined : fits.get(editor.document.uri)?.result?.placement;

  const paintText = (editor: vscode.TextEditor): void => {
    const placement = placementIn(editor);
    const labels = placement ? visibleLabels(editor, placement) : [];
    for (const [kind, type] of textTypes)
      editor.setDecorations(
        type,
        labels.filter((label) => label.kind === kind).map(({ options }) => options),
      );
  };
  const paint = (editor: vscode.TextEditor): void => {
    paintText(editor);
    const placement = placementIn(editor);
    for (const [label, type] of rulerTypes)
      editor.setDecorations(
        type,
        placement ? rulerMarks(placement, LABELS.indexOf(label), editor.document.lineCount) : [],
      );
  };
  const paintAll = (): void => vscode.window.visibleTextEditors.forEach(paint);
  const ifFitted = (editor: vscode.TextEditor): void => {
    if (fits.get(editor.document.uri)) paintText(editor);
  };

  return vscode.Disposable.from(
    ...textTypes.values(),
    ...rulerTypes.values(),
    fits.onDidChange(({ uri }) =>
      vscode.window.visibleTextEditors
        .filter((editor) => editor.document.uri.toString() === uri.toString())
        .forEach(paint),
    ),
    vscode.window.onDidChangeVisibleTextEditors(paintAll),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => ifFitted(textEditor)),
    vscode.window.onDidChangeTextEditorOptions(({ textEditor }) => ifFitted(textEditor)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(`${SECTION}.inlineLabels`)) paintAll();
    }),
  );
}

function colourOf(kind: Kind): vscode.ThemeColor {
  return new vscode.ThemeColor(`${SECTION}.${COLOUR_IDS[kind]}`);
}

function textDecoration(kind: Kind): vscode.TextEditorDecorationType {
  const isAtypical = kind !== 'typical' && kind !== 'skipped';
  return vscode.window.createTextEditorDecorationType({
    // The tint shows an atypical row even when its end is off the screen.
    isWholeLine: isAtypical,
    backgroundColor: isAtypical ? new vscode.ThemeColor(`${SECTION}.atypicalBackground`) : undefined,
    after: {
      color: colourOf(kind),
      fontWeight: isAtypical ? 'bold' : undefined,
      fontStyle: kind === 'skipped' ? 'italic' : undefined,
    },
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

function rulerDecoration(label: Label): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    overviewRulerColor: colourOf(label),
    overviewRulerLane: vscode.OverviewRulerLane.Right,
  });
}

function visibleLabels(
  editor: vscode.TextEditor,
  placement: Placement,
): { kind: Kind; options: vscode.DecorationOptions }[] {
  const { document } = editor;
  const { rows } = placement.labelled;
  const widthOf = (line: number): number => displayWidth(document.lineAt(line).text, Number(editor.options.tabSize));
  const stride = Math.ceil(rows.labels.length / MEASURED_ROWS);
  const measured = indices(Math.ceil(rows.labels.length / stride)).flatMap(
    (index) => placement.lineOf(index * stride) ?? [],
  );
  const showsTypical = inlineMode() === 'all';

  const labels = nearbyLines(editor).flatMap((line): { line: number; kind: Kind; text: string }[] => {
    const row = placement.rowAt(line);
    if (row === undefined) return placement.skippedAt(line) ? [{ line, kind: 'skipped', text: '○ skipped' }] : [];
    const kind = LABELS[rows.labels[row]];
    return placement.lineOf(row) === line && (showsTypical || kind !== 'typical')
      ? [{ line, kind, text: labelText(placement.labelled, row) }]
      : [];
  });
  const widths = [...measured, ...labels.filter(({ kind }) => kind !== 'skipped').map(({ line }) => line)].map(widthOf);
  const column = Math.max(0, ...widths.filter((width) => width <= FURTHEST_COLUMN));
  return labels.map(({ line, kind, text }) => {
    const { end } = document.lineAt(line).range;
    const margin = `0 0 0 ${GAP + Math.max(0, column - widthOf(line))}ch`;
    return {
      kind,
      options: { range: new vscode.Range(end, end), renderOptions: { after: { contentText: text, margin } } },
    };
  });
}

function nearbyLines({ visibleRanges, document }: vscode.TextEditor): number[] {
  const lines = new Set<number>();
  for (const { start, end } of visibleRanges) {
    const last = Math.min(document.lineCount - 1, end.line + LINES_BEYOND_VIEW);
    for (let line = Math.max(0, start.line - LINES_BEYOND_VIEW); line <= last; line++) lines.add(line);
  }
  return [...lines];
}

/** At most one mark for each slot of the ruler. It leaps from slot to slot, so its time hardly grows with the rows. */
function rulerMarks(placement: Placement, label: number, lineCount: number): vscode.Range[] {
  const { rows, table } = placement.labelled;
  const marks: vscode.Range[] = [];
  for (let row = rows.labels.indexOf(label); row >= 0;) {
    const line = placement.lineOf(row);
    if (line !== undefined) marks.push(new vscode.Range(line, 0, line, 0));
    row = rows.labels.indexOf(label, firstAtLeast(table.lines, table.lines[row] + lineCount / RULER_SLOTS));
  }
  return marks;
}
