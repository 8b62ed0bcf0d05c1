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
  readonly ends: readonly [number, number];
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
    if (second < knownGroups) return { ends: [first, second], margin: Infinity, isFirm: true };
    const { margin, isFirm } = separationOf(
      members,
      [members.components[first], members.components[second]],
      categories,
    );
    return { ends: [first, second], margin: margin - surcharge, isFirm: isFirm && margin >= surcharge };
  };
  const links = indices(k).flatMap((second) => tabulate(second, (first) => linkOf(first, second)));
  const groupOf = chained(k, links);
  const least = (some: readonly Link[]): number => Math.min(...some.map(({ margin }) => margin));
  const between = links.filter(({ ends: [one, other] }) => groupOf[one] !== groupOf[other]);
  return { groupOf, groups: Math.max(...groupOf) + 1, margin: least(links), marginBetweenGroups: least(between) };
}

/** Components are joined wherever a chain of unparted pairs connects them, the nearest first, but never two that are firmly parted. */
function chained(k: number, links: readonly Link[]): number[] {
  const steps = tabulate(k, () => tabulate(k, () => Infinity));
  for (const {
    ends: [one, other],
    margin,
  } of links)
    if (margin < 0) steps[one][other] = steps[other][one] = Math.exp(margin);
  for (const via of indices(k))
    for (const row of steps) for (const to of indices(k)) row[to] = Math.min(row[to], row[via] + steps[via][to]);
  const lengthOf = ({ ends: [one, other] }: Link): number => steps[one][other];

  let groupOf = indices(k);
  const groupsAt = ({ ends }: Link): number[] => ends.map((end) => groupOf[end]).sort((left, right) => left - right);
  for (const link of links
    .filter((each) => lengthOf(each) < Infinity)
    .sort((one, other) => lengthOf(one) - lengthOf(other))) {
    const [kept, gone] = groupsAt(link);
    const isBarred = links.some((each) => each.isFirm && groupsAt(each).join() === [kept, gone].join());
    if (!isBarred) groupOf = groupOf.map((group) => (group === gone ? kept : group));
  }
  const distinct = [...new Set(groupOf)];
  return groupOf.map((group) => distinct.indexOf(group));
}
