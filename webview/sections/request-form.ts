// The columns and options, to change and fit again.
import { OPTION_KEYS, OPTIONS, READING_KEYS, SWITCH_KEYS, type OptionKey } from '../../src/analysis/setup/options';
import type { Request } from '../../src/analysis/setup/request';
import { capitalised, shorten } from '../../src/common/words';
import type { FileState } from '../../src/protocol';
import type { ColumnPreview } from '../../src/table/columns/table';
import { element, render, type Child } from '../dom';
import { send } from '../host';
import { button, checkbox, dropdown, textField } from '../toolkit';
import { Section } from './section';

type Form = Pick<FileState, 'request' | 'columns'>;

/** The request as it is being edited. */
interface Draft {
  readonly responses: Set<string>;
  readonly covariates: Set<string>;
  known?: string;
  compare?: string;
  readonly options: Partial<Record<OptionKey, string>>;
}

const SEARCH_KEYS: readonly OptionKey[] = ['seed', 'starts', 'tolerance', 'maxIterations'];
const MODEL_KEYS = OPTION_KEYS.filter((key) => !SEARCH_KEYS.includes(key) && !READING_KEYS.includes(key));

export function requestSection(): Section<Form> {
  const body = element('div');
  let drawn: string | undefined;
  const draw = ({ request, columns }: Form): void => {
    // Redrawing would throw away what the user has typed since.
    const content = JSON.stringify([request, columns]);
    if (content !== drawn) render(body, ...formOf(request, columns));
    drawn = content;
  };
  return new Section('options', 'Columns and options', false, draw, body);
}

function formOf(request: Request, columns: readonly ColumnPreview[]): Child[] {
  const draft: Draft = {
    ...request,
    responses: new Set(request.responses),
    covariates: new Set(request.covariates),
    options: { ...request.options },
  };
  const inOrder = (chosen: Set<string>): string[] =>
    columns.map(({ reference }) => reference).filter((reference) => chosen.has(reference));
  const submit = (): void =>
    send({
      kind: 'refit',
      request: {
        ...draft,
        suggested: undefined,
        responses: inOrder(draft.responses),
        covariates: inOrder(draft.covariates),
      },
    });
  const controls = (keys: readonly OptionKey[]): HTMLElement[] => keys.map((key) => optionControl(key, draft));
  const hasNumbers = columns.some(({ kind }) => kind !== 'text');
  return [
    hasNumbers && fieldset('Responses (y). With none, no line is fitted', columnTicks(columns, draft.responses, 'y')),
    hasNumbers && fieldset('Covariates (x)', columnTicks(columns, draft.covariates, 'x')),
    hasNumbers &&
      fieldset('Groups that you already know', [
        columnChooser('Known groups', columns, draft.known, (known) => (draft.known = known)),
        columnChooser('Compare groups with', columns, draft.compare, (compare) => (draft.compare = compare)),
      ]),
    fieldset('Model', controls(MODEL_KEYS)),
    fieldset('Search', controls(SEARCH_KEYS)),
    fieldset('Reading the file', controls(READING_KEYS)),
    element('div', { class: 'submit' }, button('Fit with these', submit, { appearance: 'primary' })),
  ];
}

function fieldset(legend: string, controls: readonly HTMLElement[]): HTMLElement {
  return element('fieldset', {}, element('legend', {}, legend), element('div', { class: 'grid' }, ...controls));
}

function columnTicks(columns: readonly ColumnPreview[], chosen: Set<string>, role: string): HTMLElement[] {
  return columns
    .filter(({ kind, reference }) => kind !== 'text' || chosen.has(reference))
    .map(({ name, reference }) =>
      checkbox(
        shorten(name),
        chosen.has(reference),
        (checked) => chosen[checked ? 'add' : 'delete'](reference),
        `${role}:${reference}`,
      ),
    );
}

function columnChooser(
  label: string,
  columns: readonly ColumnPreview[],
  value: string | undefined,
  onChange: (value: string | undefined) => void,
): HTMLElement {
  const choices = [
    { value: '', text: 'no column' },
    ...columns.map(({ name, reference }) => ({ value: reference, text: shorten(name) })),
  ];
  return dropdown(label, choices, value ?? '', (reference) => onChange(reference || undefined));
}

function optionControl(key: OptionKey, { options }: Draft): HTMLElement {
  const { title, help, choices, fallback } = OPTIONS[key];
  const value = options[key] || fallback;
  const set = (text: string): void => {
    options[key] = text;
  };
  const unset = key === 'fixedTypicalShare' || key === 'maxInflation' ? 'none' : 'automatic';
  const listed =
    choices && [...(fallback ? [] : ['']), ...choices].map((choice) => ({ value: choice, text: choice || unset }));
  const control = SWITCH_KEYS.includes(key)
    ? checkbox(title, value === 'true', (checked) => set(String(checked)), key)
    : listed
      ? dropdown(title, listed, value, set)
      : textField(title, value, fallback || unset, set);
  return element('div', {}, control, element('small', {}, `${capitalised(help)}.`));
}
