// Joins a model's components into groups (Hennig, 2010).
import { indices, tabulate } from '../../common/arrays';
import type { Category } from '../data/dataset';
import type { Likelihood } from '../kernel/likelihood';
import type { Parameters } from '../mixture/parameters';
import { membersOf } from './members';
import { separationOf, type Separation } from './separation';

export interface Joining {
  /** Per component, its group. */
  readonly groupOf: readonly number[];
  readonly groups: number;
  /** That of the two components which are the least parted, and the same among those of different groups. */
  readonly margin: number;
  readonly marginBetweenGroups: number;
}

interface Link extends Separation {
  readonly first: number;
  readonly second: number;
}

/** The evidence has to beat the usual bar by `surcharge`. */
export function join(
  likelihood: Likelihood,
  parameters: Parameters,
  categories: readonly Category[],
  surcharge: number,
): Joining {
  const [{ k }, { knownGroups }] = [likelihood.specification, likelihood.data];
  if (k === 1) return { groupOf: [0], groups: 1, margin: Infinity, marginBetweenGroups: Infinity };
  const members = membersOf(likelihood, parameters);
  const linkOf = (first: number, second: number): Link => {
    if (second < knownGroups) return { first, second, margin: Infinity, isFirm: true };
    const pair = [members.components[first], members.components[second]] as const;
    const { margin, isFirm } = separationOf(members, pair, categories);
    return { first, second, margin: margin - surcharge, isFirm: isFirm && margin >= surcharge };
  };
  const links = indices(k).flatMap((second) => tabulate(second, (first) => linkOf(first, second)));
  const groupOf = chained(k, links);
  const least = (some: readonly Link[]): number => Math.min(...some.map(({ margin }) => margin));
  const between = links.filter(({ first, second }) => groupOf[first] !== groupOf[second]);
  return { groupOf, groups: Math.max(...groupOf) + 1, margin: least(links), marginBetweenGroups: least(between) };
}

/** Components are joined wherever a chain of unparted pairs connects them, the nearest first, but never two that are firmly parted. */
function chained(k: number, links: readonly Link[]): number[] {
  const steps = tabulate(k, () => tabulate(k, () => Infinity));
  for (const { first, second, margin } of links)
    if (margin < 0) steps[first][second] = steps[second][first] = Math.exp(margin);
  for (const via of indices(k))
    for (const row of steps) for (const to of indices(k)) row[to] = Math.min(row[to], row[via] + steps[via][to]);
  const lengthOf = ({ first, second }: Link): number => steps[first][second];
  const connected = links.filter((link) => lengthOf(link) < Infinity);

  let groupOf = indices(k);
  const groupsAt = ({ first, second }: Link): number[] =>
    [groupOf[first], groupOf[second]].sort((left, right) => left - right);
  for (const link of connected.sort((one, other) => lengthOf(one) - lengthOf(other))) {
    const [kept, gone] = groupsAt(link);
    const isBarred = links.some((each) => each.isFirm && groupsAt(each).join() === [kept, gone].join());
    if (!isBarred) groupOf = groupOf.map((group) => (group === gone ? kept : group));
  }
  const distinct = [...new Set(groupOf)];
  return groupOf.map((group) => distinct.indexOf(group));
}
