// Asks which columns to fit. A sensible answer is preselected, so Enter, Enter accepts it.
import * as vscode from 'vscode';
import type { Overview } from '../../analysis/setup/overview';
import type { ColumnChoice, Request } from '../../analysis/setup/request';
import { shorten } from '../../common/words';
import type { ColumnPreview } from '../../table/columns/table';
import { withoutIcons } from '../workbench/plain-text';

interface ColumnItem extends vscode.QuickPickItem {
  readonly reference: string;
}

interface Question {
  readonly step: 1 | 2;
  readonly title: string;
  readonly placeholder: string;
  readonly columns: readonly ColumnPreview[];
  readonly preselected: readonly string[];
}

const KIND_NOTES: Partial<Record<ColumnPreview['kind'], string>> = {
  counter: 'row counter',
  constant: 'constant',
  date: 'date',
};

/** Undefined when the user escapes. */
export async function pickColumns(
  { columns, suggestion }: Overview,
  earlier: ColumnChoice | undefined,
): Promise<Pick<Request, 'responses' | 'covariates' | 'suggested'> | undefined> {
  const numeric = columns.filter(({ kind }) => kind !== 'text');
  const exists = (reference: string): boolean => numeric.some((column) => column.reference === reference);
  const usual =
    earlier?.covariates.length && [...earlier.responses, ...earlier.covariates].every(exists) ? earlier : suggestion;
  for (let responses = usual.responses; ;) {
    const first = await ask({
      step: 1,
      title: 'Responses (y)',
      placeholder: 'Which columns do you want to explain?',
      columns: numeric,
      preselected: responses,
    });
    if (typeof first === 'string') return undefined;
    responses = first;
    const others = numeric.filter(({ reference }) => !first.includes(reference));
    const keepsCovariates = usual !== suggestion && usual.covariates.some((reference) => !first.includes(reference));
    const covariates = await ask({
      step: 2,
      title: first.length > 0 ? 'Covariates (x)' : 'Columns to group by',
      placeholder:
        first.length > 0
          ? 'Which columns explain them?'
          : 'With no response, rows are grouped by these columns and no line is fitted',
      columns: others,
      preselected: keepsCovariates ? usual.covariates : [...usual.covariates, ...usual.responses],
    });
    if (covariates === 'escape') return undefined;
    if (covariates === 'back') continue;
    const suggested = [
      ...responses.filter((reference) => suggestion.responses.includes(reference)),
      ...covariates.filter((reference) => [...suggestion.covariates, ...suggestion.responses].includes(reference)),
    ];
    return { responses, covariates, suggested };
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
  const isTicked = ({ reference }: ColumnPreview): number => Number(preselected.includes(reference));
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

function itemOf({ name, reference, kind, samples }: ColumnPreview): ColumnItem {
  const note = KIND_NOTES[kind];
  const description = `${note ? `${note}: ` : ''}${samples.map((sample) => shorten(sample)).join('  ·  ')}  …`;
  return { label: withoutIcons(shorten(name, 80)), description: withoutIcons(description), reference };
}
