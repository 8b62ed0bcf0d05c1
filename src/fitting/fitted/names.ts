// What models and groups are called.
import { printable, shorten } from '../../common/words';
import { distributionOf } from '../../model/distributions/list';
import { familyOf } from '../../model/families/list';
import type { GroupReport, Model } from './fit-report';

export function familyName(model: Pick<Model, 'family' | 'trim' | 'distribution'>): string {
  const [{ title, hasCore }, distribution] = [familyOf(model), distributionOf(model)];
  return distribution ? `${hasCore ? `${title} ` : ''}${distribution.title}` : title;
}

export function modelName(model: Pick<Model, 'family' | 'trim' | 'distribution' | 'k'>): string {
  return `${familyName(model)} model with k = ${model.k}`;
}

/** For a sentence: "group 2", or "group Adelie". */
export function groupName(model: Pick<Model, 'groups'>, group: number): string {
  return `group ${ownName(model, group) ?? group + 1}`;
}

/** For where it stands alone: "group 2", or "Adelie". */
export function groupTag(model: Pick<Model, 'groups'>, group: number): string {
  return ownName(model, group) ?? groupName(model, group);
}

/** Its known name, or the level that it matches. */
function ownName({ groups }: Pick<Model, 'groups'>, group: number): string | undefined {
  const { name, level } = groups[group];
  return name === undefined ? level && levelText(level) : printable(name);
}

/** "yes" or "4" means nothing without its column. */
export function levelText({ column, name }: NonNullable<GroupReport['level']>): string {
  const speaks = /\p{L}{3}/u.test(name) && !/^(?:yes|true|false|none|other|low|medium|high)$/i.test(name);
  return `${speaks ? '' : `${shorten(column)} = `}${shorten(name)}`;
}
