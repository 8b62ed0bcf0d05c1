// Seeded starts that add a group to a solution, by splitting one or by growing a new one.
import { indices, positionsWhere, selectQuantile, tabulate } from '../../../common/arrays';
import { cell } from '../../data/dataset';
import { Likelihood } from '../../kernel/likelihood';
import { atypicalBits, posteriorsOf, type Posteriors } from '../../kernel/posteriors';
import { randomIndex, randomNormal, type Random } from '../../maths/random';
import { decode, encode, type Parameters } from '../../mixture/parameters';
import { determiningRows, type Specification } from '../../mixture/specification';
import { startFromAssignment } from '../assignment';
import { lowest } from './geometry';
import { patchAround } from './random-partitions';
import type { Start, StartContext } from './starter';

/** Picks the rows of a fit with one group fewer that are to form the new group. */
type NewGroupPicker = (parent: Parent, turn: number, random: Random) => number[];

interface Parent {
  readonly likelihood: Likelihood;
  readonly posteriors: Posteriors;
  readonly densities: Float64Array;
}

const NEW_GROUP_PICKERS: readonly NewGroupPicker[] = [halfOfGroup, patchAnywhere, coreOfGroup, patchOfMisfits, misfits];
const MISFIT_SHARE = 0.1;

export function randomAdditions(context: StartContext): Start[] {
  const { smaller, randomStarts } = context;
  return smaller ? additionsTo(smaller.specification, smaller.parameters, context, randomStarts / 3) : [];
}

/** Gives up each of the leader's groups in turn, but for the known ones, and places it anew. */
export function randomRegroupings(context: StartContext): Start[] {
  const { data, specification, leader, randomStarts, random } = context;
  if (!leader || specification.k === 1) return [];
  const [groups, fewer] = [decode(specification, leader.parameters), { ...specification, k: specification.k - 1 }];
  const free = indices(specification.k).slice(data.knownGroups);
  return free.flatMap((group) => {
    const rest = encode(fewer, groups.toSpliced(group, 1));
    return additionsTo(fewer, rest, context, randomStarts / 3 / free.length, randomIndex(random, fewer.k));
  });
}

/** The starts take each way of adding a group in turn, and then go on to another of the smaller model's groups. */
function additionsTo(
  smaller: Specification,
  parameters: Parameters,
  { data, specification, random }: StartContext,
  count: number,
  firstTurn: number = 0,
): Start[] {
  if (count === 0) return [];
  const own = new Likelihood(smaller, data);
  const posteriors = posteriorsOf(own, parameters);
  const parent = {
    likelihood: new Likelihood(specification, data),
    posteriors,
    densities: own.logDensities(parameters),
  };
  const [atypical, firstWay] = [atypicalBits(posteriors), randomIndex(random, NEW_GROUP_PICKERS.length)];
  return tabulate(Math.ceil(count), (index) => {
    const assignment = { groups: posteriors.groups.slice(), atypical: atypical.slice() };
    const pick = NEW_GROUP_PICKERS[(firstWay + index) % NEW_GROUP_PICKERS.length];
    for (const row of pick(parent, firstTurn + Math.floor(index / NEW_GROUP_PICKERS.length), random)) {
      assignment.groups[row] = smaller.k;
      if (!data.grossRows.includes(row)) assignment.atypical[row] = 0;
    }
    return (likelihood) => startFromAssignment(likelihood, assignment);
  });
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
