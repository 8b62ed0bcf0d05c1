// Groups and labels as the panel writes them: a group with its colour, and a label with its symbol.
import { SYMBOLS } from '../src/analysis/text/wording';
import type { Label } from '../src/model/labels/labels';
import { element } from './dom';
import { groupClass } from './theme';

export function groupMark(name: string, slot: number): HTMLElement {
  return element('span', { class: 'mark' }, element('span', { class: `swatch ${groupClass(slot)}` }), name);
}

export function labelMark(label: Label): HTMLElement {
  const symbol = element('span', { 'aria-hidden': 'true' }, label === 'typical' ? '●' : SYMBOLS[label]);
  return element('span', { class: 'mark' }, symbol, label);
}
