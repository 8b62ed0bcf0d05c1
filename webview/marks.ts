// Groups and labels as the panel writes them: a group with its colour, and a label with its symbol.
import { SYMBOLS } from '../src/analysis/text/wording';
import type { Model } from '../src/fitting/fitted/fit-report';
import { groupTag } from '../src/fitting/fitted/names';
import type { Label } from '../src/model/labels/labels';
import { element } from './dom';
import { slotsOf } from './logic/scene';
import { groupClass } from './theme';

export function groupMark(model: Pick<Model, 'groups'>, group: number, name = groupTag(model, group)): HTMLElement {
  const swatch = element('span', { class: `swatch ${groupClass(slotsOf(model)[group])}` });
  return element('span', { class: 'mark' }, swatch, name);
}

export function labelMark(label: Label): HTMLElement {
  const symbol = element('span', { 'aria-hidden': 'true' }, label === 'typical' ? '●' : SYMBOLS[label]);
  return element('span', { class: 'mark' }, symbol, label);
}
