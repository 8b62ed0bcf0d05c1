// The columns and options, to change and fit again.
import type { ColumnOverview } from '../../src/analysis/overview';
import { describeRole, TRANSFORM_NAMES } from '../../src/analysis/text/roles';
import { capitalised, shorten } from '../../src/common/words';
import {
  OPTION_KEYS,
  OPTIONS,
  READING_KEYS,
  SWITCH_KEYS,
  writeOption,
  type OptionKey,
  type Options,
} from '../../src/fitting/request/options';
import {
  choiceOf,
  chosenColumns,
  DEFAULTS,
  NO_SUBJECT,
  useOf,
  USES,
  type Use,
} from '../../src/fitting/request/request';
import {
  choosesTransforms,
  namedTransforms,
  transformsByColumn,
  withTransforms,
} from '../../src/fitting/request/written';
import { TRANSFORMS, type Transform } from '../../src/model/data/transforms';
import { familyOf } from '../../src/model/families/list';
import type { FileState } from '../../src/protocol';
import { breakable, element, folded, render, table, type Child } from '../dom';
import { send } from '../host';
import { bareDropdown, button, checkbox, choicesOf, dropdown, textField, type Choice } from '../toolkit';
import { Section } from './section';

type Form = Pick<FileState, 'request' | 'fitted' | 'columns'>;

/** The fields of a request that name one column. */
type ColumnKey = 'subject' | 'offset' | 'known' | 'knownLabels' | 'compare';

/** The request as it is being edited. */
interface Draft extends Partial<Record<ColumnKey, string>> {
  readonly uses: Map<string, Use | undefined>;
  readonly transforms: Map<string, Transform>;
  options: Partial<Record<OptionKey, string>>;
}

const USE_NAMES: Readonly<Record<Use, string>> = {
  responses: 'response',
  covariates: 'covariate',
  categorical: 'category',
  allowForLevels: 'allowed for, by level',
  allowFor: 'allowed for',
};

const NO_COLUMN_CHOICES = [{ value: '', text: 'no column' }];
const SUBJECT_CHOICES = [
  { value: '', text: 'automatic' },
  { value: NO_SUBJECT, text: 'no column' },
];

/** Beyond these, only the columns that are in use are listed. */
const MOST_COLUMNS = 200;

export function requestSection(onSubmit: () => void): Section<FileState> {
  const body = element('div');
  let drawn: string | undefined;
  const draw = ({ uri, request, fitted, columns }: FileState): void => {
    // Redrawing would throw away what the user has typed since, which is right only for another file.
    const content = JSON.stringify([uri, request, fitted, columns]);
    if (content === drawn) return;
    drawn = content;
    const wasOpen = [...body.querySelectorAll('details')].map(({ open }) => open);
    render(body, ...formOf({ request, fitted, columns }, onSubmit));
    body.querySelectorAll('details').forEach((part, index) => (part.open ||= wasOpen[index] ?? false));
  };
  return new Section('options', 'Columns and options', draw, body);
}

function formOf({ request, fitted, columns: all }: Form, onSubmit: () => void): Child[] {
  const before = chosenColumns(request).length > 0 ? request : (fitted ?? request);
  const columns = all.filter(({ reference }, index) => index < MOST_COLUMNS || useOf(before, reference));
  const references = columns.map(({ reference }) => reference);
  const draft: Draft = {
    uses: new Map(references.map((reference) => [reference, useOf(before, reference)])),
    transforms: namedTransforms(request),
    subject: request.subject,
    offset: request.offset,
    known: request.known,
    knownLabels: request.knownLabels,
    compare: request.compare,
    options: { ...request.options },
  };
  const submit = (): void => {
    const { uses, transforms, ...rest } = draft;
    const isAsBefore =
      references.every((reference) => uses.get(reference) === useOf(before, reference)) && transforms.size === 0;
    const choice = isAsBefore
      ? request
      : { ...choiceOf(references, (reference) => uses.get(reference)), isComplete: true };
    send({
      kind: 'refit',
      request: withTransforms({ ...choice, ...rest, command: request.command, dispensable: undefined }, transforms),
    });
    onSubmit();
  };
  const control = (key: OptionKey): HTMLElement => optionControl(key, draft, DEFAULTS[request.command ?? 'fit']);
  const chooser = (label: string, key: ColumnKey, opening: readonly Choice[] = NO_COLUMN_CHOICES): HTMLElement => {
    const choices = [...opening, ...columns.map(({ name, reference }) => ({ value: reference, text: shorten(name) }))];
    return dropdown(label, choices, draft[key] ?? '', (reference) => (draft[key] = reference || undefined));
  };
  const isAutomatic = choosesTransforms(request);
  const found = fitted && transformsByColumn(fitted.options.transform);
  const rows = columns.map((column) =>
    columnRow(column, draft, isAutomatic && ((found ? found.get(column.reference) : column.transform) ?? 'none')),
  );
  const advanced = [
    ...advancedKeys({ request, fitted }).map(control),
    chooser('Subjects', 'subject', request.command === 'check' ? SUBJECT_CHOICES : undefined),
    chooser('Exposure of a count', 'offset'),
    chooser('Known groups', 'known'),
    chooser('Known labels', 'knownLabels'),
    chooser('Compare groups with', 'compare'),
  ];
  return [
    rows.length > 0 && element('div', { class: 'columns' }, table('Columns', ['Column', 'Use as', 'Scale'], rows)),
    rows.length > 0 && element('div', { class: 'grid' }, control('k')),
    folded('Advanced', rows.length === 0, element('div', { class: 'grid' }, ...advanced)),
    element('div', { class: 'submit' }, button('Fit with these', submit, { appearance: 'primary' })),
  ];
}

/** Those that bear on the present fit, or are set. With no fit, the ways to read the file come first. */
function advancedKeys({ request, fitted }: Omit<Form, 'columns'>): OptionKey[] {
  const hasLine = !fitted || fitted.responses.length > 0;
  const hasCore = !fitted?.options.families || fitted.options.families.some((family) => familyOf({ family }).hasCore);
  const applies: Partial<Record<OptionKey, boolean>> = {
    covariates: hasLine,
    degree: hasLine,
    parallel: hasLine,
    subjectLevels: hasLine,
    yDistribution: hasLine,
    slopes: hasLine && request.command === 'check',
    yCovariance: hasLine,
    xCovariance: fitted?.options.covariates !== 'fixed',
    leastTypicalShare: hasCore,
    fixedTypicalShare: hasCore,
    maxInflation: hasCore,
  };
  // Transforms are set column by column.
  const keys = OPTION_KEYS.filter(
    (key) => key !== 'k' && key !== 'transform' && (applies[key] !== false || request.options[key]),
  );
  return fitted ? keys : [...new Set([...READING_KEYS, ...keys])];
}

/** `automatic` is the transform that was chosen for the column, or false when none is. */
function columnRow(
  { name, reference, role, isNumeric, hasTwoWords }: ColumnOverview,
  { uses, transforms }: Draft,
  automatic: Transform | false,
): Child[] {
  const offered = USES.filter(
    (use) =>
      isNumeric || (use === 'responses' && hasTwoWords === true) || use === 'categorical' || use === 'allowForLevels',
  );
  const useChoices = choicesOf([undefined, ...offered], (use) => (use ? USE_NAMES[use] : 'left out'));
  const scales = TRANSFORMS.filter((transform) => automatic || transform !== 'none');
  const unset = automatic ? `auto: ${automatic}` : TRANSFORM_NAMES.none;
  const scaleChoices = choicesOf([undefined, ...scales], (each) => (each ? TRANSFORM_NAMES[each] : unset));
  const setScale = (transform: Transform | undefined): void => {
    if (transform) transforms.set(reference, transform);
    else transforms.delete(reference);
  };
  const scale = bareDropdown(`Scale of ${name}`, scaleChoices, transforms.get(reference), setScale);
  const setUse = (use: Use | undefined): void => {
    uses.set(reference, use);
    scale.hidden = use !== 'responses' && use !== 'covariates';
  };
  setUse(uses.get(reference));
  return [
    element('span', {}, ...breakable(shorten(name)), element('small', {}, describeRole(role))),
    bareDropdown(`Use ${name} as`, useChoices, uses.get(reference), setUse),
    scale,
  ];
}

function optionControl(key: OptionKey, { options }: Draft, defaults: Options): HTMLElement {
  const { title, help, choices = SWITCH_KEYS.includes(key) ? ['true', 'false'] : undefined } = OPTIONS[key];
  const fallback = defaults[key] === undefined ? '' : writeOption(key, defaults[key]);
  const value = options[key] || fallback;
  const set = (text: string): void => {
    options[key] = text;
  };
  const unset = ['fixedTypicalShare', 'maxInflation', 'trim'].includes(key) ? 'none' : 'automatic';
  const values = choices && [...new Set([...(fallback ? [] : ['']), ...choices, value])];
  const listed = values && choicesOf(values, (choice) => choice || unset);
  const control =
    SWITCH_KEYS.includes(key) && fallback
      ? checkbox(title, value === 'true', (checked) => set(String(checked)), key)
      : listed
        ? dropdown(title, listed, value, set)
        : textField(title, value, fallback || unset, set);
  return element('div', {}, control, element('small', {}, `${capitalised(help)}.`));
}
