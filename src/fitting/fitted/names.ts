// What models and groups are called.
import { printable, shorten } from '../../common/words';
import { familyOf } from '../../model/families/list';
import type { GroupReport, Model } from './fit-report';

export function familyName(model: Pick<Model, 'family'>): string {
  return familyOf(model).title;
}

export function modelName(model: Pick<Model, 'family' | 'k'>): string {
  return `${familyName(model)} model with k = ${model.k}`;
}

/** "group 2", or after "group" its known name, or the level that it matches. */
export function groupName({ groups }: Pick<Model, 'groups'>, group: number): string {
  const { name, level } = groups[group];
  return `group ${printable(name ?? (level ? levelText(level) : String(group + 1)))}`;
}

/** "yes" or "4" means nothing without its column. */
export function levelText({ column, name }: NonNullable<GroupReport['level']>): string {
  const speaks = /\p{L}{3}/u.test(name) && !/^(?:yes|true|false|none|other|low|medium|high)$/i.test(name);
  return `${speaks ? '' : `${shorten(column)} = `}${shorten(name)}`;
}
