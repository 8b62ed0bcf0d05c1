// The labels, icons and underlines in the file. Only lines near the visible ones get them, because VS Code
// freezes for many seconds when it is given thousands of distinct ones.
import * as vscode from 'vscode';
import { firstAtLeast } from '../../common/arrays';
import { LABELS } from '../../model/labels/labels';
import type { Fits } from '../state/fits';
import type { Placement } from '../state/placement';
import { areOneFile } from '../workbench/file-key';
import { inlineMode, onDidChangeSetting, SECTION } from '../workbench/settings';
import { rangeOfCell, startOfLine } from './cell-range';
import { gutterDecoration } from './gutter-icons';
import { labelsOn, type LabelKind } from './label-layout';
import { labelOf } from './label-text';

const COLOUR_IDS: Record<LabelKind, string> = {
  typical: 'typical',
  outlier: 'outlier',
  'good leverage': 'goodLeverage',
  'bad leverage': 'badLeverage',
  skipped: 'skipped',
  suspect: 'suspect',
};
const KINDS = Object.keys(COLOUR_IDS) as LabelKind[];

const LINES_BEYOND_VIEW = 30;
/** A mark is several pixels high, so more of them would show nothing more. */
const RULER_SLOTS = 300;
const MOST_SUSPECT_MARKS = 1000;

export function showInlineLabels(fits: Fits): vscode.Disposable {
  const textTypes = new Map(KINDS.map((kind) => [kind, textDecoration(kind)]));
  const rulerTypes = new Map(
    LABELS.slice(1).map((label) => [label, rulerDecoration(COLOUR_IDS[label], vscode.OverviewRulerLane.Right)]),
  );
  const gutterTypes = LABELS.flatMap((label) =>
    (label === 'typical' ? [true] : [false, true]).map((hasSuspect) => ({
      label,
      hasSuspect,
      type: gutterDecoration(label, hasSuspect),
    })),
  );
  const underline = underlineDecoration();
  const suspectRuler = rulerDecoration('suspect', vscode.OverviewRulerLane.Center);
  const placementIn = (editor: vscode.TextEditor): Placement | undefined =>
    fits.get(editor.document.uri)?.result?.placement;
  // The marks of the cells to check stay when the labels are turned off.
  const hasLabels = (): boolean => inlineMode() !== 'none';

  const paintText = (editor: vscode.TextEditor): void => {
    const placement = placementIn(editor);
    const lines = nearbyLines(editor);
    const labels = placement && hasLabels() ? labelsOn(lines, editor, placement) : [];
    const rows = lines.flatMap((line) => {
      const [placed, cells] = [placement?.rowAt(line), placement?.findingsAt(line) ?? []];
      const label = hasLabels() ? labelOf(placed) : 'typical';
      return (placed ?? cells.at(0))?.line === line ? { line, label, cells } : [];
    });
    const underlined = rows.flatMap(({ cells }) => cells.map(rangeOfCell));
    editor.setDecorations(underline, underlined);
    for (const { label, hasSuspect, type } of gutterTypes) {
      const own = rows.filter((row) => row.label === label && row.cells.length > 0 === hasSuspect);
      const starts = own.map(({ line }) => startOfLine(line));
      editor.setDecorations(type, starts);
    }
    for (const [kind, type] of textTypes) {
      const own = labels.filter((label) => label.kind === kind).map(({ options }) => options);
      editor.setDecorations(type, own);
    }
  };
  const paint = (editor: vscode.TextEditor): void => {
    paintText(editor);
    const placement = placementIn(editor);
    editor.setDecorations(suspectRuler, placement?.findings().slice(0, MOST_SUSPECT_MARKS).map(rangeOfCell) ?? []);
    for (const [label, type] of rulerTypes)
      editor.setDecorations(
        type,
        placement && hasLabels() ? rulerMarks(placement, LABELS.indexOf(label), editor.document.lineCount) : [],
      );
  };
  const paintAll = (): void => vscode.window.visibleTextEditors.forEach(paint);
  const ifFitted = (editor: vscode.TextEditor): void => {
    if (fits.get(editor.document.uri)) paintText(editor);
  };

  return vscode.Disposable.from(
    ...textTypes.values(),
    ...rulerTypes.values(),
    ...gutterTypes.map(({ type }) => type),
    underline,
    suspectRuler,
    fits.onDidChange(({ uri }) =>
      vscode.window.visibleTextEditors.filter((editor) => areOneFile(editor.document.uri, uri)).forEach(paint),
    ),
    vscode.window.onDidChangeVisibleTextEditors(paintAll),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => ifFitted(textEditor)),
    vscode.window.onDidChangeTextEditorOptions(({ textEditor }) => ifFitted(textEditor)),
    onDidChangeSetting('inlineLabels', paintAll),
  );
}

function colourOf(id: string): vscode.ThemeColor {
  return new vscode.ThemeColor(`${SECTION}.${id}`);
}

function textDecoration(kind: LabelKind): vscode.TextEditorDecorationType {
  const isAtypical = kind !== 'typical' && kind !== 'skipped';
  const text = {
    color: colourOf(COLOUR_IDS[kind]),
    fontWeight: isAtypical ? 'bold' : undefined,
    fontStyle: kind === 'skipped' ? 'italic' : undefined,
  };
  return vscode.window.createTextEditorDecorationType({
    // The tint shows an atypical row even when its end is off the screen.
    isWholeLine: isAtypical,
    backgroundColor: isAtypical ? colourOf('atypicalBackground') : undefined,
    before: text,
    after: text,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

function rulerDecoration(colourId: string, lane: vscode.OverviewRulerLane): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    overviewRulerColor: colourOf(colourId),
    overviewRulerLane: lane,
  });
}

function underlineDecoration(): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    // The API has no colour for a text decoration, but every theme colour is a CSS variable too.
    textDecoration: `underline wavy var(--vscode-${SECTION}-suspect) 1.5px`,
    backgroundColor: colourOf('suspectBackground'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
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
    const line = placement.snapshot.locate(table.lines[row], table.lastLines[row]);
    if (line !== undefined) marks.push(startOfLine(line));
    row = rows.labels.indexOf(label, firstAtLeast(table.lines, table.lines[row] + lineCount / RULER_SLOTS));
  }
  return marks;
}
