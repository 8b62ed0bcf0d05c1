// What can be done about a suspect. Each Quick Fix is a command, so that the text is looked at again when it is chosen.
import * as vscode from 'vscode';
import { cellOf, type CellReference } from '../../analysis/text/cell-list';
import { entriesOf, type Finding } from '../../checking/findings';
import { SWAPPED_CELLS } from '../../checking/slips/swapped-cells';
import { capitalised, counted, listed, shorten } from '../../common/words';
import type { Edit } from '../../table/csv/edits';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { rangeOfCell } from '../views/cell-range';
import { withoutIcons } from '../workbench/plain-text';
import { inlineMode, SECTION } from '../workbench/settings';
import { applyFix, replacementFor } from './editing';
import { REOPEN_COMMAND, reopeningTitle, wrongDecodingIn } from './reopening';
import { callCorrect } from './accepting';

export const CONFIRM_COMMAND = 'confirmValue';
export const FIX_COMMAND = 'applyFix';

/** The argument of both commands. */
interface Target {
  readonly uri: string;
  readonly cells?: readonly CellReference[];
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
    const ofRow = placement.findingsAt(range.start.line);
    if (ofRow.length === 0) return [];
    const touched = ofRow.filter((cell) => rangeOfCell(cell).intersection(range));
    const cells = (touched.length > 0 ? touched : ofRow).map(({ finding }) => finding);
    const wrong = await wrongDecodingIn(fit);
    if (wrong)
      return [action(reopeningTitle(wrong), REOPEN_COMMAND, uri, true), ...cells.map((cell) => confirming(fit, cell))];
    const fixable = placement.findings().filter(({ finding }) => finding.fix).length;
    const actions = [
      ...cells.flatMap((cell) => [...fixesFor(fit, cell), confirming(fit, cell), ...confirmingAll(fit, cell)]),
      ...(fixable > ofRow.filter(({ finding }) => finding.fix).length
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

/** Only a fix is preferred, because Auto Fix makes a preferred action without showing it. */
function fixesFor(fit: FileFit, { line, lastLine, cells, slip, fix, suggestion }: Finding): vscode.CodeAction[] {
  const editing = (title: string, edits: readonly Edit[], isPreferred?: boolean): vscode.CodeAction[] =>
    replacementFor(fit, edits) ? [action(title, FIX_COMMAND, { uri: fit.uri.toString(), edits }, isPreferred)] : [];
  const inOrder = (fix ?? suggestion ?? []).toSorted((one, other) => one.cell.position - other.cell.position);
  const change =
    slip?.name === SWAPPED_CELLS.name
      ? `swap ${listed(inOrder.map(({ column }) => shorten(column)))}`
      : `change ${listed(inOrder.map(({ column, text }) => `${shorten(column)} to ${shorten(text)}`))}`;
  // Of a broken sum, no one cell is known to be wrong.
  const emptying = cells
    .slice(0, Number(cells.length === 1))
    .flatMap(({ column, position, text: previous }) =>
      editing(`Empty this cell (${shorten(column)})`, [{ cell: { line, lastLine, position }, previous, text: '' }]),
    );
  return [...editing(fix ? capitalised(change) : `Perhaps ${change}`, inOrder, fix !== undefined), ...emptying];
}

function confirming({ uri }: FileFit, finding: Finding): vscode.CodeAction {
  const { cells } = finding;
  const title = cells.length > 0 ? `This value is correct (${shorten(cells[0].column)})` : 'This row is correct';
  return action(title, CONFIRM_COMMAND, { uri: uri.toString(), cells: [cellOf(finding)] });
}

/** For the findings that share a cause with this one. */
function confirmingAll({ uri, result }: FileFit, own: Finding): vscode.CodeAction[] {
  const findings = result?.placement.findings().map(({ finding }) => finding) ?? [];
  const cells = (entriesOf(findings, (each) => each).find((entry) => entry.includes(own)) ?? []).map(cellOf);
  return cells.length > 1
    ? [action(`All ${cells.length} are correct (${own.cause ?? ''})`, CONFIRM_COMMAND, { uri: uri.toString(), cells })]
    : [];
}

function action(title: string, name: string, argument: Target | vscode.Uri, isPreferred?: boolean): vscode.CodeAction {
  const command = { title, command: `${SECTION}.${name}`, arguments: [argument] };
  return Object.assign(new vscode.CodeAction(withoutIcons(title), vscode.CodeActionKind.QuickFix), {
    command,
    isPreferred,
  });
}

export async function applyQuickFix(fits: Fits, argument: unknown): Promise<void> {
  const { uri, edits = [] } = argument as Target;
  const fit = fits.get(vscode.Uri.parse(uri));
  if (fit) await applyFix(fit, edits);
}

export async function confirmValue(fits: Fits, argument: unknown, store: vscode.Memento): Promise<void> {
  const { uri, cells } = argument as Target;
  const fit = fits.get(vscode.Uri.parse(uri));
  if (fit && cells) await callCorrect(fits, fit, cells, store);
}
