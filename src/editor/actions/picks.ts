// Asks which columns to fit. A sensible answer is preselected, so Enter, Enter accepts it.
import * as vscode from 'vscode';
import type { ColumnOverview, Overview } from '../../analysis/overview';
import { describeRole } from '../../analysis/text/roles';
import { capitalised, shorten } from '../../common/words';
import type { ColumnRole } from '../../fitting/choosing/roles';
import { choiceOf, chosenColumns, useOf, type Use } from '../../fitting/request/request';
import { choosesTransforms, namedTransforms, type WrittenRequest } from '../../fitting/request/written';
import { withoutIcons } from '../workbench/plain-text';

interface ColumnItem extends vscode.QuickPickItem {
  readonly reference: string;
}

interface Question {
  readonly step: 1 | 2;
  readonly title: string;
  readonly placeholder: string;
  readonly columns: readonly ColumnOverview[];
  readonly preselected: readonly string[];
}

/** How a column is used when it is ticked as a covariate for the first time. */
const USUAL_USES: Partial<Record<ColumnRole, Use>> = {
  category: 'categorical',
  code: 'categorical',
  spiked: 'allowFor',
};

/** Undefined when the user escapes. A suggestion that is merely accepted names no columns, just like a bare `cwm check`. */
export async function pickColumns(
  { columns: all, suggestion }: Overview,
  earlier: WrittenRequest | undefined,
): Promise<Omit<WrittenRequest, 'options'> | undefined> {
  const usable = all.filter(({ isNumeric, role }) => isNumeric || role === 'category');
  const references = usable.map(({ reference }) => reference);
  const chosenBefore = earlier ? chosenColumns(earlier) : [];
  const isRepeatable = chosenBefore.length > 0 && chosenBefore.every((column) => references.includes(column));
  const remembered = isRepeatable ? earlier : undefined;
  const usual = remembered ?? suggestion;
  // With nothing to fit, there is nothing to ask.
  if (chosenColumns(usual).length === 0) return { command: 'check', responses: [], covariates: [] };
  const command = remembered ? remembered.command : 'check';
  const asked = remembered ?? { command, options: earlier?.options ?? {} };
  // The transforms that were found belong to the suggestion. Other columns may be given others.
  const columnsFor = (isSuggested: boolean): ColumnOverview[] => {
    const named = namedTransforms(asked);
    const showsFound = isSuggested && !remembered && choosesTransforms(asked);
    return usable.map((column) => ({
      ...column,
      transform: named.get(column.reference) ?? (showsFound ? column.transform : undefined),
    }));
  };

  for (let responses = usual.responses; ;) {
    const first = await ask({
      step: 1,
      title: 'Responses (y)',
      placeholder: 'Which columns do you want to explain?',
      columns: columnsFor(true).filter(({ isNumeric, hasTwoWords }) => isNumeric || hasTwoWords),
      preselected: responses,
    });
    if (typeof first === 'string') return undefined;
    responses = first;

    const explaining = chosenColumns({ ...usual, responses: [] });
    const keepsCovariates = remembered && explaining.some((reference) => !first.includes(reference));
    const ticked = await ask({
      step: 2,
      title: first.length > 0 ? 'Covariates (x)' : 'Columns to group by',
      placeholder:
        first.length > 0
          ? 'Which columns explain them?'
          : 'With no response, rows are grouped by these columns and no line is fitted',
      columns: columnsFor(first.join() === suggestion.responses.join()).filter(
        ({ reference }) => !first.includes(reference),
      ),
      preselected: keepsCovariates ? explaining : chosenColumns(usual),
    });
    if (ticked === 'escape') return undefined;
    if (ticked === 'back') continue;
    const choice = choiceOf(references, (reference) => {
      if (!ticked.includes(reference)) return first.includes(reference) ? 'responses' : undefined;
      const before = useOf(usual, reference);
      return before === 'responses'
        ? 'covariates'
        : (before ?? USUAL_USES[usable[references.indexOf(reference)].role] ?? 'covariates');
    });
    const isAccepted =
      !remembered && references.every((reference) => useOf(choice, reference) === useOf(suggestion, reference));
    if (isAccepted) return { command, responses: [], covariates: [] };
    const dispensable = chosenColumns(choice).filter(
      (reference) => useOf(suggestion, reference) === useOf(choice, reference),
    );
    return { command, ...choice, dispensable, isComplete: true };
  }
}

function ask({ step, title, placeholder, columns, preselected }: Question): Promise<string[] | 'back' | 'escape'> {
  const pick = vscode.window.createQuickPick<ColumnItem>();
  Object.assign(pick, {
    title: `Fit Contaminated CWM: ${title}`,
    step,
    totalSteps: 2,
    placeholder,
    canSelectMany: true,
    ignoreFocusOut: true,
  });
  pick.buttons = step === 2 ? [vscode.QuickInputButtons.Back] : [];
  // In a long list, what Enter would accept has to be in sight.
  const isTicked = ({ reference }: ColumnOverview): number => Number(preselected.includes(reference));
  pick.items = columns.toSorted((one, other) => isTicked(other) - isTicked(one)).map(itemOf);
  pick.selectedItems = pick.items.filter(({ reference }) => preselected.includes(reference));
  return new Promise<string[] | 'back' | 'escape'>((resolve) => {
    pick.onDidTriggerButton(() => resolve('back'));
    pick.onDidHide(() => resolve('escape'));
    pick.onDidAccept(() => {
      const chosen = columns.filter(({ reference }) => pick.selectedItems.some((item) => item.reference === reference));
      if (step === 2 && chosen.length === 0) pick.placeholder = 'Tick at least one column, or go back';
      else resolve(chosen.map(({ reference }) => reference));
    });
    pick.show();
  }).finally(() => pick.dispose());
}

function itemOf({ name, reference, role, transform, reason, samples }: ColumnOverview): ColumnItem {
  const description = `${describeRole(role, transform)}: ${samples.map((sample) => shorten(sample)).join('  ·  ')}  …`;
  return {
    label: withoutIcons(shorten(name, 80)),
    description: withoutIcons(description),
    detail: reason && withoutIcons(capitalised(reason)),
    reference,
  };
}
