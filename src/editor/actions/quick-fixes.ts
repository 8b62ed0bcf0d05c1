// What can be done about a suspect. Each Quick Fix is a command, so that the text is looked at again when it is chosen.
import * as vscode from 'vscode';
import { entriesOf, type Finding } from '../../checking/findings';
import { SWAPPED_CELLS } from '../../checking/slips/swapped-cells';
import { capitalised, counted, listed, shorten } from '../../common/words';
import type { Edit } from '../../table/csv/edits';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { rangeOfCell } from '../views/cell-range';
import { withoutIcons } from '../workbench/plain-text';
import { SECTION } from '../workbench/settings';
import { applyFix, replacementFor, type OfferedFix } from './editing';
import { REOPEN_COMMAND, reopeningTitle, wrongDecodingIn } from './reopening';
import { callCorrect, type Confirmation } from './accepting';

export const CONFIRM_COMMAND = 'confirmValue';
export const FIX_COMMAND = 'applyFix';

/** The argument of both commands. The text may be judged again before one is chosen, so it names nothing by its line. */
interface Target {
  readonly uri: vscode.Uri;
  readonly fix?: OfferedFix;
  readonly correct?: Confirmation;
}

export function offerQuickFixes(fits: Fits): vscode.Disposable {
  const provideCodeActions = async (
    document: vscode.TextDocument,
    range: vscode.Range,
  ): Promise<vscode.CodeAction[]> => {
    const [{ uri }, fit] = [document, fits.get(document.uri)];
    await fit?.settled();
    const wrong = fit && (await wrongDecodingIn(fit));
    const placement = fit?.result?.placement;
    if (!fit || !placement) return [];
    const ofRow = placement.findingsAt(range.start.line);
    if (ofRow.length === 0) return [];
    const touched = ofRow.filter((cell) => rangeOfCell(cell).intersection(range));
    const cells = (touched.length > 0 ? touched : ofRow).map(({ finding }) => finding);
    const confirming = (title: string, findings: readonly Finding[]): vscode.CodeAction =>
      action(title, CONFIRM_COMMAND, { uri: fit.uri, correct: { findings, among: placement.allFindings() } });
    const confirmingOne = (cell: Finding): vscode.CodeAction => confirming(confirmingTitle(cell), [cell]);
    if (wrong) return [action(reopeningTitle(wrong), REOPEN_COMMAND, uri, true), ...cells.map(confirmingOne)];

    const open = placement.openFindings();
    const byCause = entriesOf(open, (finding) => finding);
    const actions = cells.flatMap((cell) => {
      const alike = byCause.find((entry) => entry.includes(cell)) ?? [];
      const all = alike.length > 1 ? [confirming(`All ${alike.length} are correct (${cell.cause ?? ''})`, alike)] : [];
      return [...fixesFor(fit, document, cell), confirmingOne(cell), ...all];
    });
    const fixable = open.filter(({ fix }) => fix).length;
    if (fixable > ofRow.filter(({ finding }) => finding.fix).length)
      actions.push(action(`Preview the fixes of ${counted(fixable, 'cell')}…`, 'fixAll', uri));
    return actions.filter(({ title }, index) => actions.findIndex((other) => other.title === title) === index);
  };
  return vscode.languages.registerCodeActionsProvider(
    '*',
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

/** Only a fix is preferred, because Auto Fix makes a preferred action without showing it. */
function fixesFor(
  fit: FileFit,
  document: vscode.TextDocument,
  { line, lastLine, cells, slip, fix, suggestion }: Finding,
): vscode.CodeAction[] {
  const editing = (title: string, edits: readonly Edit[], isPreferred?: boolean): vscode.CodeAction[] => {
    const replacement = replacementFor(fit, edits);
    const fix = replacement && { document, version: document.version, replacement };
    return fix ? [action(title, FIX_COMMAND, { uri: fit.uri, fix }, isPreferred)] : [];
  };
  const inOrder = (fix ?? suggestion ?? []).toSorted((one, other) => one.cell.position - other.cell.position);
  const change =
    slip?.name === SWAPPED_CELLS.name
      ? `swap ${listed(inOrder.map(({ column }) => shorten(column)))}`
      : `change ${listed(inOrder.map(({ column, text }) => `${shorten(column)} to ${shorten(text)}`))}`;
  // Of a broken sum, no one cell is known to be wrong.
  const emptying = (cells.length === 1 ? cells : []).flatMap(({ column, position, text: previous }) =>
    editing(`Empty this cell (${shorten(column)})`, [{ cell: { line, lastLine, position }, previous, text: '' }]),
  );
  return [...editing(fix ? capitalised(change) : `Perhaps ${change}`, inOrder, fix !== undefined), ...emptying];
}

function confirmingTitle({ cells }: Finding): string {
  return cells.length > 0 ? `This value is correct (${shorten(cells[0].column)})` : 'This row is correct';
}

function action(title: string, name: string, argument: Target | vscode.Uri, isPreferred?: boolean): vscode.CodeAction {
  const quickFix = new vscode.CodeAction(withoutIcons(title), vscode.CodeActionKind.QuickFix);
  const command = { title, command: `${SECTION}.${name}`, arguments: [argument] };
  return Object.assign(quickFix, { command, isPreferred });
}

export async function applyQuickFix(fits: Fits, argument: unknown): Promise<void> {
  const { uri, fix } = argument as Target;
  const fit = fits.get(uri);
  if (fit && fix) await applyFix(fit, fix);
}

export async function confirmValue(fits: Fits, argument: unknown, store: vscode.Memento): Promise<void> {
  const { uri, correct } = argument as Target;
  const fit = fits.get(uri);
  if (fit && correct) await callCorrect(fits, fit, correct, store);
}
