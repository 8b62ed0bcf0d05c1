// What can be done about a suspect. Each fix is an ordinary edit, which is neither applied nor saved unasked.
import * as vscode from 'vscode';
import type { CellReference } from '../../analysis/text/cell-list';
import { listed, shorten } from '../../common/words';
import { emptied, retyped } from '../../table/csv/retype';
import type { Fits } from '../state/fits';
import type { PlacedCell } from '../state/placement';
import { rangeOfCell } from '../views/cell-range';
import { withoutIcons } from '../workbench/plain-text';
import { inlineMode, SECTION } from '../workbench/settings';

export const CONFIRM_COMMAND = 'confirmValue';

export function offerQuickFixes(fits: Fits): vscode.Disposable {
  const provideCodeActions = ({ uri }: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] => {
    const placement = fits.get(uri)?.result?.placement;
    if (!placement || inlineMode() === 'none') return [];
    const cells = placement.cellsOf(placement.rowAt(range.start.line));
    const touched = cells.filter((cell) => rangeOfCell(cell).intersection(range));
    const fixes = (touched.length > 0 ? touched : cells).flatMap((cell) => fixesFor(uri, cell, cells));
    return fixes.filter(({ title }, index) => fixes.findIndex((other) => other.title === title) === index);
  };
  return vscode.languages.registerCodeActionsProvider(
    '*',
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

function fixesFor(uri: vscode.Uri, cell: PlacedCell, ofRow: readonly PlacedCell[]): vscode.CodeAction[] {
  const { slip, correction, place } = cell.suspect;
  const action = (title: string, more: Partial<vscode.CodeAction>): vscode.CodeAction =>
    Object.assign(new vscode.CodeAction(withoutIcons(title), vscode.CodeActionKind.QuickFix), more);
  const editing = (cells: readonly PlacedCell[], textOf: (cell: PlacedCell) => string): Partial<vscode.CodeAction> => {
    const edit = new vscode.WorkspaceEdit();
    for (const each of cells) edit.replace(uri, rangeOfCell(each), textOf(each));
    return { edit };
  };
  const isSwap = slip === 'swapped cells' && ofRow.length === 2;
  const title = isSwap ? `Swap ${listed(ofRow.map(nameOf))}` : `Change ${nameOf(cell)} to ${corrected(cell)}`;
  const command = {
    title: 'Confirm',
    command: `${SECTION}.${CONFIRM_COMMAND}`,
    arguments: [{ uri: uri.toString(), row: cell.origin, column: cell.suspect.column }],
  };
  return [
    ...(correction === undefined
      ? []
      : [action(title, { ...editing(isSwap ? ofRow : [cell], corrected), isPreferred: true })]),
    action(`Empty this cell (${nameOf(cell)})`, {
      ...editing([cell], () => emptied(place)),
      isPreferred: slip === 'zero for missing',
    }),
    action(`This value is correct (${nameOf(cell)})`, { command }),
  ];
}

function nameOf({ labelled, suspect }: PlacedCell): string {
  return shorten(labelled.subject.columns[suspect.column].name);
}

function corrected({ labelled, suspect: { place, value, correction = value, column } }: PlacedCell): string {
  return retyped(place, value, correction, {
    decimal: labelled.table.decimal,
    decimals: labelled.subject.columns[column].decimals,
  });
}

/** Carries out "This value is correct". The argument is the one that its Quick Fix gave. */
export async function confirmValue(fits: Fits, argument: unknown): Promise<void> {
  const { uri, row, column } = argument as CellReference & { readonly uri: string };
  const fit = fits.get(vscode.Uri.parse(uri));
  const cells = fit?.result?.placement
    .cells()
    .filter(({ origin, suspect }) => origin === row && suspect.column === column);
  if (fit && cells) await fits.confirm(fit, cells);
}
