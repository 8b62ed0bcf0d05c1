// The observed information: the change in the exact gradient along each free direction, at a pass for each.
import { groupBy, positionsOfEach, positionsWhere, tabulate } from '../../common/arrays';
import { columnOf, selectRows } from '../data/dataset';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { weightsOf, type Parameters } from '../mixture/parameters';
import type { Direction } from './directions';

/** In standard errors: small enough for a forward difference, and far above the gradient's rounding error. */
const STEP = 1e-5;
/** Rows that together hold less than this share of a group have no bearing on its parameters. */
const NEGLIGIBLE_SHARE = 1e-5;

const MOST_BATCHES = 300;

/** One of several parts into which the passes are dealt. */
export interface Part {
  readonly index: number;
  readonly count: number;
}

/** A lower triangle. */
export type Information = Float64Array[];

/** Each entry is the mean of two estimates, one from each direction's pass. So any number of parts add up to the same bits. */
export function observedInformation(
  likelihood: Likelihood,
  parameters: Parameters,
  directions: readonly Direction[],
  part: Part = { index: 0, count: 1 },
): Information {
  const members = membersOf(likelihood, parameters);
  const information = tabulate(directions.length, (index) => new Float64Array(index + 1));
  const dealt = positionsWhere(directions.length, (index) => index % part.count === part.index);
  const { k, sides } = likelihood.specification;
  // One line of counts has the expected information, as in R's `glm`.
  const expected = k === 1 && sides.at(-1)?.distribution ? 1 : familyOf(likelihood.specification).cuspInformation;
  if (expected) {
    // Each direction is one Gaussian standard error long, when the groups are taken as known.
    for (const index of dealt) information[index][index] = expected;
    return information;
  }
  for (const [group, own] of groupBy(dealt, (index) => directions[index].group)) {
    const rows =
      group === undefined || members[group].length === likelihood.data.rows
        ? likelihood
        : new Likelihood(likelihood.specification, selectRows(likelihood.data, members[group]));
    const slopes = slopesAlong(directions, rows.gradient(parameters));
    for (const i of own) {
      const nudged = parameters.slice();
      for (const { slot, amount } of directions[i].moves) nudged[slot] += STEP * amount;
      slopesAlong(directions, rows.gradient(nudged)).forEach((slope, j) => {
        information[Math.max(i, j)][Math.min(i, j)] += (slopes[j] - slope) / STEP / (i === j ? 1 : 2);
      });
    }
  }
  return information;
}

/** The gradient along the directions, for each subject. Beyond so many they are dealt into batches, which serves as well. */
export function subjectScores(
  { specification, data }: Likelihood,
  parameters: Parameters,
  directions: readonly Direction[],
): Float64Array[] {
  const batches = positionsOfEach(columnOf(data, data.columns).map((subject) => subject % MOST_BATCHES));
  return batches.map((rows) =>
    slopesAlong(directions, new Likelihood(specification, selectRows(data, rows)).gradient(parameters)),
  );
}

export function sumOfParts(parts: readonly Information[]): Information {
  return parts.reduce((total, part) => total.map((row, i) => row.map((entry, j) => entry + part[i][j])));
}

/** Per group, the rows that might belong to it. No other row's gradient changes with the group's parameters. */
function membersOf(likelihood: Likelihood, parameters: Parameters): number[][] {
  const least = weightsOf(likelihood.specification, parameters).map((weight) => NEGLIGIBLE_SHARE * weight);
  const members = least.map((): number[] => []);
  likelihood.inspect(parameters, (tile, first, rows) => {
    tile.groups.forEach(({ membership }, group) => {
      for (let row = 0; row < rows; row++) if (membership[row] > least[group]) members[group].push(first + row);
    });
  });
  return members;
}

function slopesAlong(directions: readonly Direction[], gradient: Float64Array): Float64Array {
  const slopes = new Float64Array(directions.length);
  for (let index = 0; index < directions.length; index++) {
    const { moves } = directions[index];
    for (let move = 0; move < moves.length; move++) slopes[index] += moves[move].amount * gradient[moves[move].slot];
  }
  return slopes;
}
