// Starts that the table or another solution gives, with no search of their own.
import { NO_GROUP } from '../../data/dataset';
import { familyOf } from '../../families/list';
import { Likelihood } from '../../kernel/likelihood';
import { groupingOf } from '../../kernel/posteriors';
import { constrain, layoutOf, setTail, widen } from '../../mixture/parameters';
import { isShared, structureName, type Specification } from '../../mixture/specification';
import { concentrate, startFromGroups, withStartingTails } from '../assignment';
import { joinedGroupsOf } from '../joined-groups';
import type { Start, StartContext } from './starter';

/** With one group, or with only known ones, there is just one partition. */
export function fromKnownGroups({ data, specification }: StartContext): Start[] {
  if (specification.k !== Math.max(1, data.knownGroups)) return [];
  const groups = new Int8Array(data.rows).fill(data.knownGroups > 0 ? NO_GROUP : 0);
  return withRobustTwin(specification, (likelihood) => startFromGroups(likelihood, groups));
}

export function fromCategories({ categories, specification }: StartContext): Start[] {
  return categories
    .filter(({ levels }) => levels === specification.k)
    .map((category) => (likelihood) => startFromGroups(likelihood, category.ofRow));
}

/** A nested family gives its parameters, and any other sibling its partition. */
export function fromSiblings({ data, specification, siblings = [] }: StartContext): Start[] {
  return siblings.flatMap(({ specification: other, parameters }) => {
    const { groups } = groupingOf(new Likelihood(other, data), parameters);
    const isNested = familyOf(specification).nested?.name === other.family;
    const start: Start = (likelihood) =>
      isNested && structureName(likelihood.specification) === structureName(other)
        ? { next: withStartingTails(likelihood, parameters) }
        : startFromGroups(likelihood, groups);
    return isNested ? withRobustTwin(specification, start) : [start];
  });
}

export function fromJoinedGroups({ data, specification, larger }: StartContext): Start[] {
  if (!larger) return [];
  const groups = joinedGroupsOf(data, larger);
  return withRobustTwin(specification, (likelihood) => startFromGroups(likelihood, groups));
}

/** The leader, with one block at a time moved to another kind of tail. */
export function withOtherTails({ specification, leader }: StartContext): Start[] {
  if (!leader) return [];
  const blocks = layoutOf(specification).groups.flatMap((group) => group.blocks);
  return blocks.flatMap((slots) =>
    familyOf(specification).otherTails.map(({ tail, spread }) => () => {
      const next = leader.parameters.slice();
      setTail(slots, next, tail);
      // A shared covariance has to stay the same in every group.
      if (!isShared(slots.side)) widen(slots, next, spread);
      return { next: constrain(specification, next) };
    }),
  );
}

function withRobustTwin(specification: Specification, start: Start): Start[] {
  return familyOf(specification).labelsRows
    ? [start, (likelihood) => concentrate(likelihood, start(likelihood))]
    : [start];
}
