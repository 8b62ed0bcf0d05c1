// The panel's controls. The webview UI toolkit is archived upstream, so only this file knows of it.
import {
  Button,
  Checkbox,
  Dropdown,
  Option,
  ProgressRing,
  provideVSCodeDesignSystem,
  TextField,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeProgressRing,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { element, fill, onClick, type Child } from './dom';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeProgressRing(),
  vsCodeTextField(),
);

export interface Choice<Value = string> {
  readonly value: Value;
  readonly text: string;
}

export function choicesOf<Value>(values: readonly Value[], textOf: (value: Value) => string = String): Choice<Value>[] {
  return values.map((value) => ({ value, text: textOf(value) }));
}

interface ButtonStyle {
  readonly appearance?: 'primary' | 'secondary' | 'icon';
  /** Names a button whose text is a symbol. */
  readonly label?: string;
  readonly disabled?: boolean;
}

export function button(
  text: string,
  action: () => void,
  { appearance = 'secondary', label, disabled }: ButtonStyle = {},
): HTMLElement {
  // Left unnamed, a button with the icon appearance calls itself "Icon Button".
  const name = appearance === 'icon' ? (label ?? text) : label;
  const attributes = { 'aria-label': name, appearance, title: label, disabled, 'data-key': label ?? text };
  const control = fill(new Button(), attributes, [text]);
  return disabled ? control : onClick(control, action);
}

export function checkbox(
  text: Child,
  checked: boolean,
  onChange: (checked: boolean) => void,
  key: string,
): HTMLElement {
  const control = fill(new Checkbox(), { checked, 'data-key': key }, [text]);
  // The toolkit also fires `change` when it first applies the attribute.
  let last = checked;
  control.addEventListener('change', () => {
    if (control.checked !== last) onChange((last = control.checked));
  });
  return control;
}

export function dropdown(...settings: Parameters<typeof bareDropdown<string>>): HTMLElement {
  const label = element('span', { 'aria-hidden': 'true' }, settings[0]);
  return element('div', { class: 'field' }, label, bareDropdown(...settings));
}

/** Its label is only for screen readers. */
export function bareDropdown<Value>(
  label: string,
  choices: readonly Choice<Value>[],
  value: Value,
  onChange: (value: Value) => void,
): HTMLElement {
  const options = choices.map((choice, index) =>
    fill(new Option(), { value: String(index), selected: choice.value === value }, [choice.text]),
  );
  const control = fill(new Dropdown(), { 'aria-label': label, 'data-key': label }, options);
  control.addEventListener('change', () => onChange(choices[control.selectedIndex].value));
  return control;
}

export function textField(
  label: string,
  value: string,
  placeholder: string,
  onInput: (value: string) => void,
): HTMLElement {
  const control = fill(new TextField(), { value, placeholder, class: 'field', 'data-key': label }, [label]);
  control.addEventListener('input', () => onInput(control.value));
  return control;
}

export function spinner(label: string): HTMLElement {
  return fill(new ProgressRing(), { 'aria-label': label }, []);
}
