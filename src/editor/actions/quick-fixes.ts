// What can be done about a suspect. Each Quick Fix is a command, so that the text is looked at again when it is chosen.
import * as vscode from 'vscode';
import { counted, listed, shorten } from '../../common/words';
import type { Edit } from '../../table/csv/edits';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import type { PlacedCell } from '../state/placement';
import { rangeOfCell } from '../views/cell-range';
import { withoutIcons } from '../workbench/plain-text';
import { inlineMode, SECTION } from '../workbench/settings';
import { applyFix, replacementFor } from './editing';
import { REOPEN_COMMAND, reopeningTitle, wrongDecodingIn } from './reopening';

export const CONFIRM_COMMAND = 'confirmValue';
export const FIX_COMMAND = 'applyFix';

/** The argument of both commands. `row` is the row of the result. */
interface Target {
  readonly uri: string;
  readonly row: number;
  readonly column: number;
  readonly edits?: readonly Edit[];
}

export function offerQuickFixes(fits: Fits): vscode.Disposable {
  const provideCodeActions = async (
    { uri }: vscode.TextDocument,
    range: vscode.Range,
  ): Promise<vscode.CodeAction[]> => {
    const fit = fits.get(uri);
    const placement = fit?.result?.placement;
    if (!fit || !placement || inlineMode() === 'none') return [];
    const ofRow = placement.cellsOf(placement.rowAt(range.start.line));
    if (ofRow.length === 0) return [];
    const touched = ofRow.filter((cell) => rangeOfCell(cell).intersection(range));
    const cells = touched.length > 0 ? touched : ofRow;
    const wrong = await wrongDecodingIn(fit);
    if (wrong)
      return [action(reopeningTitle(wrong), REOPEN_COMMAND, uri, true), ...cells.map((cell) => confirming(fit, cell))];
    const fixable = placement.cells().filter(({ suspect }) => suspect.fix).length;
    const actions = [
      ...cells.flatMap((cell) => [...fixesFor(fit, cell, ofRow), confirming(fit, cell)]),
      ...(fixable > ofRow.filter(({ suspect }) => suspect.fix).length
        ? [action(`Preview the fixes of ${counted(fixable, 'cell')}…`, 'fixAll', uri)]
        : []),
    ];
    return actions.filter(({ title }, index) => actions.findIndex((other) => other.title === title) === index);
  };
  return vscode.languages.registerCodeActionsProvider(
    '*',
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

function fixesFor(fit: FileFit, placed: PlacedCell, ofRow: readonly PlacedCell[]): vscode.CodeAction[] {
  const { slip, fix, cell, place } = placed.suspect;
  const editing = (title: string, edits: readonly Edit[], isPreferred: boolean): vscode.CodeAction[] =>
    replacementFor(fit, placed.origin, edits)
      ? [action(title, FIX_COMMAND, { ...targetOf(fit, placed), edits }, isPreferred)]
      : [];
  const title =
    slip === 'swapped cells'
      ? `Swap ${listed(ofRow.map(nameOf))}`
      : `Change ${nameOf(placed)} to ${fix?.[0].text ?? ''}`;
  return [
    ...editing(title, fix ?? [], true),
    ...editing(
      `Empty this cell (${nameOf(placed)})`,
      [{ cell, previous: place.text, text: '' }],
      slip === 'zero for missing',
    ),
  ];
}

function confirming(fit: FileFit, cell: PlacedCell): vscode.CodeAction {
  return action(`This value is correct (${nameOf(cell)})`, CONFIRM_COMMAND, targetOf(fit, cell));
}

function action(title: string, name: string, argument: Target | vscode.Uri, isPreferred?: boolean): vscode.CodeAction {
  const command = { title, command: `${SECTION}.${name}`, arguments: [argument] };
  return Object.assign(new vscode.CodeAction(withoutIcons(title), vscode.CodeActionKind.QuickFix), {
    command,
    isPreferred,
  });
}

function targetOf({ uri }: FileFit, { origin, suspect }: PlacedCell): Target {
  return { uri: uri.toString(), row: origin, column: suspect.column };
}

function nameOf({ labelled, suspect }: PlacedCell): string {
  return shorten(labelled.subject.columns[suspect.column].name);
}

export async function applyQuickFix(fits: Fits, argument: unknown): Promise<void> {
  const { uri, row, edits = [] } = argument as Target;
  const fit = fits.get(vscode.Uri.parse(uri));
  if (fit) await applyFix(fit, row, edits);
}

export async function confirmValue(fits: Fits, argument: unknown): Promise<void> {
  const { uri, row, column } = argument as Target;
  const fit = fits.get(vscode.Uri.parse(uri));
  const cells = fit?.result?.placement
    .cells()
    .filter(({ origin, suspect }) => origin === row && suspect.column === column);
  if (fit && cells) await fits.confirm(fit, cells);
}
