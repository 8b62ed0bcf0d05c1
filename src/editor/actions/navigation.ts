import * as vscode from 'vscode';
import { cellOf, isSameCell, type CellReference } from '../../analysis/text/cell-list';
import { entriesOf } from '../../checking/findings';
import { firstAtLeast, positionsWhere } from '../../common/arrays';
import { wholeNumber } from '../../common/words';
import type { FileFit } from '../state/file-fit';
import type { Placement } from '../state/placement';
import { rangeOfCell, startOfLine } from '../views/cell-range';
import { showBriefly, showInformation } from '../workbench/messages';
import { editorOf, showFile } from '../workbench/tabs';

/** Where each file's round of suspects was left, so that it goes on from there once that cell has been mended. */
const lastVisited = new WeakMap<FileFit, number>();

/** Moves on (1) or back (-1) through the suspects, the worst first, and then through the other atypical rows. */
export async function goToSuspect(fit: FileFit, direction: 1 | -1): Promise<void> {
  await fit.settled();
  const { uri, result, activity, whyOutOfDate } = fit;
  if (!result) return;
  const { placement } = result;
  // Each entry's worst cell comes before any other cell with the same cause.
  const entries = entriesOf(placement.findings(), ({ finding }) => finding);
  const cells = [...entries.map(([first]) => first), ...entries.flatMap((entry) => entry.slice(1))];
  const listed = new Set(cells.map(({ finding }) => finding.line));
  const rows = [...placement.atypicalRows()].filter(({ origin }) => !listed.has(origin));
  const stops = [...cells.map(rangeOfCell), ...rows.map(({ line }) => stopAt(placement, line))];
  if (stops.length === 0) {
    const none = whyOutOfDate ?? 'No cell of this file is worth checking, and no row is atypical.';
    void showInformation(activity.kind === 'running' ? 'The file is still being checked.' : none);
    return;
  }
  const selection = editorOf(uri)?.selection;
  // A whole row's stop holds those of its cells, so the narrowest is the one that the cursor is on.
  const around = positionsWhere(stops.length, (at) => !!selection && stops[at].contains(selection));
  const narrowest = around.filter((at) => around.every((other) => stops[other].contains(stops[at])));
  const here = narrowest.find((at) => at === lastVisited.get(fit)) ?? narrowest.at(0) ?? -1;
  const wanted = here >= 0 ? here + direction : (lastVisited.get(fit) ?? 0) + Math.min(0, direction);
  const index = (wanted + stops.length) % stops.length;
  lastVisited.set(fit, index);
  await showFile(uri, stops[index]);
  if (index < cells.length) showCount('Cell to check', index, cells.length);
  else showCount('Other atypical row', index - cells.length, rows.length);
}

/** Moves the cursor to the next (1) or previous (-1) atypical row, going round at the ends. */
export async function goToAtypicalRow(fit: FileFit, direction: 1 | -1): Promise<void> {
  await fit.settled();
  const { uri, result, whyOutOfDate } = fit;
  const lines = Array.from(result?.placement.atypicalRows() ?? [], ({ line }) => line);
  if (!result || lines.length === 0) {
    void showInformation(whyOutOfDate ?? 'No row of this file is labelled atypical.');
    return;
  }
  const active = editorOf(uri)?.selection.active.line ?? 0;
  const cursor = result.placement.rowAt(active)?.line ?? active;
  const wanted = direction === 1 ? firstAtLeast(lines, cursor + 1) : firstAtLeast(lines, cursor) - 1;
  const index = (wanted + lines.length) % lines.length;
  await showFile(uri, stopAt(result.placement, lines[index]));
  showCount('Atypical row', index, lines.length);
}

/** Shows a line, given by its 1-based number in the result, at its suspect if it has one. The panel keeps the focus. */
export async function revealLine({ uri, result }: FileFit, line: number): Promise<void> {
  const current = result?.snapshot.currentLine(line);
  if (!result || current === undefined) {
    void showInformation(`Line ${line} has been removed or replaced.`);
    return;
  }
  const placed = result.placement.rowAt(current);
  await showFile(uri, placed ? stopAt(result.placement, placed.line) : startOfLine(current), true);
}

/** The file takes the focus, so that a Quick Fix is one key away. */
export async function revealCell({ uri, result }: FileFit, wanted: CellReference): Promise<void> {
  const cell = result?.placement.findings().find(({ finding }) => isSameCell(cellOf(finding), wanted));
  if (cell) await showFile(uri, rangeOfCell(cell));
}

function stopAt(placement: Placement, line: number): vscode.Range {
  const cell = placement.findingsAt(line).at(0);
  return cell ? rangeOfCell(cell) : startOfLine(line);
}

function showCount(kind: string, index: number, count: number): void {
  showBriefly(`${kind} ${wholeNumber(index + 1)} of ${wholeNumber(count)}`);
}
