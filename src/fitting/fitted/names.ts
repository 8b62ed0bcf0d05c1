// What models and groups are called.
import { printable } from '../../common/words';
import { familyOf } from '../../model/families/list';
import type { Model } from './fit-report';

export function familyName(model: Pick<Model, 'family'>): string {
  return familyOf(model).title;
}

export function modelName(model: Pick<Model, 'family' | 'k'>): string {
  return `${familyName(model)} model with k = ${model.k}`;
}

/** "group 2", or a known group's own name after "group". */
export function groupName({ groups }: Pick<Model, 'groups'>, group: number): string {
  return `group ${printable(groups[group].name ?? String(group + 1))}`;
}
