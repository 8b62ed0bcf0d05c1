// Starts that are made from another fit.
import { indices, positionsWhere, selectQuantile, tabulate } from '../../common/arrays';
import { cell } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood, type Update } from '../kernel/likelihood';
import { atypicalBits, posteriorsOf, type Posteriors } from '../kernel/posteriors';
import { randomIndex, randomNormal, type Random } from '../maths/random';
import { constrain, decode, encode, layoutOf, setTail, widen, type Parameters } from '../mixture/parameters';
import { determiningRows, isShared, type Specification } from '../mixture/specification';
import { concentrate, startFromAssignment, withStartingTails } from './assignment';
import { patchAround } from './fresh-starts';
import { lowest } from './geometry';

/** Picks the rows of a fit with one group fewer that are to form the new group. */
type NewGroupPicker = (parent: Parent, turn: number, random: Random) => number[];

interface Parent {
  readonly likelihood: Likelihood;
  readonly posteriors: Posteriors;
  readonly densities: Float64Array;
}

const NEW_GROUP_PICKERS: readonly NewGroupPicker[] = [halfOfGroup, patchAnywhere, coreOfGroup, patchOfMisfits, misfits];
/** This many starts in a row take each way once, and the next as many go on to another group. */
export const WAYS_TO_ADD_GROUP = NEW_GROUP_PICKERS.length;
const MISFIT_SHARE = 0.1;

/** Starts from a fit with k - 1 groups, by splitting a group or growing a new one. */
export function startsFromSmaller(
  likelihood: Likelihood,
  smaller: Parameters,
  count: number,
  random: Random,
  firstTurn: number = 0,
): Update[] {
  const { specification, data } = likelihood;
  const parentLikelihood = new Likelihood({ ...specification, k: specification.k - 1 }, data);
  const posteriors = posteriorsOf(parentLikelihood, smaller);
  const parent = { likelihood, posteriors, densities: parentLikelihood.logDensities(smaller) };
  const atypical = atypicalBits(posteriors);
  return tabulate(count, (index) => {
    const assignment = { groups: posteriors.groups.slice(), atypical: atypical.slice() };
    const pick = NEW_GROUP_PICKERS[index % NEW_GROUP_PICKERS.length];
    for (const row of pick(parent, firstTurn + Math.floor(index / NEW_GROUP_PICKERS.length), random)) {
      assignment.groups[row] = specification.k - 1;
      if (!data.grossRows.includes(row)) assignment.atypical[row] = 0;
    }
    return startFromAssignment(likelihood, assignment);
  });
}

/** Starts from the nested family's fit with as many groups. */
export function startsFromNested(likelihood: Likelihood, nested: Parameters): Update[] {
  const start = { next: withStartingTails(likelihood, nested) };
  return [start, concentrate(likelihood, start)];
}

/** The same fit, with one block at a time moved to another kind of tail. */
export function startsWithOtherTails({ specification }: Likelihood, fit: Parameters): Update[] {
  const blocks = layoutOf(specification).groups.flatMap((group) => group.blocks);
  return blocks.flatMap((slots) =>
    familyOf(specification).otherTails.map(({ tail, spread }) => {
      const next = fit.slice();
      setTail(slots, next, tail);
      // A shared covariance has to stay the same in every group.
      if (!isShared(slots.side)) widen(slots, next, spread);
      return { next: constrain(specification, next) };
    }),
  );
}

function halfOfGroup(parent: Parent, turn: number, random: Random): number[] {
  const { data } = parent.likelihood;
  const direction = tabulate(data.columns, (column) => (data.terms.includes(column) ? 0 : randomNormal(random)));
  const position = (row: number): number =>
    direction.reduce((total, weight, column) => total + weight * (cell(data, row, column) || 0), 0);
  return lowestOfGroup(parent, turn, position, 0.25 + random() / 2);
}

function coreOfGroup(parent: Parent, turn: number, random: Random): number[] {
  const { sides } = parent.posteriors;
  const { distance } = sides[randomIndex(random, sides.length)];
  return lowestOfGroup(parent, turn, (row) => distance[row], 0.3 + 0.6 * random());
}

function lowestOfGroup(
  { likelihood, posteriors }: Parent,
  turn: number,
  value: (row: number) => number,
  share: number,
): number[] {
  const group = turn % (likelihood.specification.k - 1);
  const members = positionsWhere(likelihood.data.rows, (row) => posteriors.groups[row] === group);
  const values = members.map(value);
  const limit = selectQuantile(new Float64Array(values), share);
  return members.filter((_, index) => values[index] <= limit);
}

function patchAnywhere({ likelihood }: Parent, _turn: number, random: Random): number[] {
  return patchAround(likelihood, randomIndex(random, likelihood.data.rows), random);
}

function patchOfMisfits(parent: Parent, turn: number, random: Random): number[] {
  const rows = misfits(parent, turn, random);
  return patchAround(parent.likelihood, rows[randomIndex(random, rows.length)], random);
}

function misfits({ likelihood, densities }: Parent, _turn: number, random: Random): number[] {
  const fewest = determiningRows(likelihood.specification.sides) + 2;
  return lowest(densities, fewest + 2 * MISFIT_SHARE * random() * densities.length);
}

/** Starts that give up one of a fit's groups, and place it anew. They lead from a maximum to its neighbours. */
export function startsByRegrouping(likelihood: Likelihood, fit: Parameters, count: number, random: Random): Update[] {
  const { specification, data } = likelihood;
  const rests = specification.k > 1 ? withoutEachGroup(specification, fit, data.knownGroups) : [];
  return rests.flatMap((rest) =>
    startsFromSmaller(
      likelihood,
      rest,
      Math.ceil(count / rests.length),
      random,
      randomIndex(random, specification.k - 1),
    ),
  );
}

/** The fit less each group in turn, but for the known ones. */
export function withoutEachGroup(specification: Specification, fit: Parameters, knownGroups: number): Parameters[] {
  const [groups, fewer] = [decode(specification, fit), { ...specification, k: specification.k - 1 }];
  return indices(specification.k)
    .slice(knownGroups)
    .map((group) => encode(fewer, groups.toSpliced(group, 1)));
}
