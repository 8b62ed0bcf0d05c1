// Seeded starts that owe nothing to any other solution.
import { positionsWhere, tabulate } from '../../../common/arrays';
import { knownGroup, NO_GROUP } from '../../data/dataset';
import { familyOf } from '../../families/list';
import type { Likelihood, Update } from '../../kernel/likelihood';
import { randomIndex, randomIndices, type Random } from '../../maths/random';
import { determiningRows } from '../../mixture/specification';
import { concentrate, startFromGroups } from '../assignment';
import { distancesFrom, lowest, nearestOf } from './geometry';
import type { Start, StartContext } from './starter';

/** With more groups such a start seldom places them all, and the effort is better spent on additions to a smaller solution. */
const MOST_GROUPS_FOUND_AFRESH = 3;

export function randomPartitions({ specification, randomStarts, random }: StartContext): Start[] {
  const [{ k }, { labelsRows }] = [specification, familyOf(specification)];
  if (k === 1 && !labelsRows) return [];
  const ways = k === 1 ? [randomSubsets, smallPatches] : [nearestCentres, nearestLines, smallPatches];
  const share = k === 1 ? 1 : k <= MOST_GROUPS_FOUND_AFRESH ? 1 / 2 : 1 / 6;
  return tabulate(Math.ceil(share * randomStarts), (index) => (likelihood) => {
    const start = ways[index % ways.length](likelihood, random);
    const isRobust = labelsRows && Math.floor(index / ways.length) % 2 === 0;
    return isRobust ? concentrate(likelihood, start) : start;
  });
}

function nearestCentres(likelihood: Likelihood, random: Random): Update {
  const weights = randomMetric(likelihood, random);
  const distances = randomCentres(likelihood, random).map((centre) => distancesFrom(likelihood.data, centre, weights));
  return startFromGroups(likelihood, nearestOf(distances));
}

function nearestLines(likelihood: Likelihood, random: Random): Update {
  const { specification, data } = likelihood;
  const lines = randomSubsets(likelihood, random);
  const regression = specification.sides.find(({ role }) => role === 'responses');
  if (!lines.next || !regression) return lines;
  const residuals = tabulate(specification.k, () => new Float64Array(data.rows));
  likelihood.inspect(lines.next, (tile, first, rows) => {
    tile.groups.forEach(({ deviations }, group) => {
      for (const deviation of regression.targets.map((column) => deviations[column])) {
        for (let row = 0; row < rows; row++) residuals[group][first + row] += deviation[row] ** 2;
      }
    });
  });
  return startFromGroups(likelihood, nearestOf(residuals));
}

/** Each group begins as a handful of rows from anywhere. */
function randomSubsets(likelihood: Likelihood, random: Random): Update {
  const { specification, data } = likelihood;
  const size = determiningRows(specification.sides) + 1;
  const groups = new Int8Array(data.rows).fill(NO_GROUP);
  randomIndices(random, data.rows, size * specification.k).forEach(
    (row, index) => (groups[row] = index % specification.k),
  );
  return startFromGroups(likelihood, coverGrossRows(likelihood, groups, random));
}

/** Each group begins as the neighbours of one row, which finds narrow groups that a partition blurs. */
function smallPatches(likelihood: Likelihood, random: Random): Update {
  const groups = new Int8Array(likelihood.data.rows).fill(NO_GROUP);
  randomCentres(likelihood, random).forEach((centre, group) => {
    for (const row of patchAround(likelihood, centre, random)) groups[row] = group;
  });
  return startFromGroups(likelihood, coverGrossRows(likelihood, groups, random));
}

/** Neighbours of a row: between the fewest that determine a group and an even share of the rows. */
export function patchAround(likelihood: Likelihood, centre: number, random: Random): number[] {
  const { specification, data } = likelihood;
  const fewest = determiningRows(specification.sides) + 2;
  const size = fewest * Math.max(1, data.rows / (specification.k + 1) / fewest) ** random();
  return lowest(distancesFrom(data, centre, randomMetric(likelihood, random)), size);
}

/** A gross row must start in some group, so that the group's inflation is ready for it. */
function coverGrossRows({ specification, data }: Likelihood, groups: Int8Array, random: Random): Int8Array {
  const host = randomIndex(random, specification.k);
  for (const row of data.grossRows) if (groups[row] === NO_GROUP) groups[row] = host;
  return groups;
}

/** A row for each group: one of its own, if it has known rows. */
function randomCentres({ specification, data }: Likelihood, random: Random): number[] {
  return randomIndices(random, data.rows, specification.k).map((row, group) => {
    const own = group < data.knownGroups ? positionsWhere(data.rows, (other) => knownGroup(data, other) === group) : [];
    return own.length > 0 ? own[randomIndex(random, own.length)] : row;
  });
}

/** A column's overall spread says little about its spread within a group, so each start weighs them anew. */
function randomMetric({ data }: Likelihood, random: Random): number[] {
  return tabulate(data.columns, (column) => (data.terms.includes(column) ? 0 : 10 ** (2 * random() - 1)));
}
