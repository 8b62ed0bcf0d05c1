// Deterministic starts, which part one of the smaller solution's groups in two.
import {
  doublesOf,
  entriesAt,
  indices,
  maxBy,
  positionsOfEach,
  positionsWhere,
  sum,
  valuesWhere,
} from '../../../common/arrays';
import { columnOf } from '../../data/dataset';
import { Likelihood } from '../../kernel/likelihood';
import { atypicalBits, posteriorsOf } from '../../kernel/posteriors';
import { combined, dot, spreadOf } from '../../maths/weighted';
import { sideIndex } from '../../mixture/specification';
import type { Parameters } from '../../mixture/parameters';
import { startFromGroups } from '../assignment';
import type { Start, StartContext } from './starter';

type Column = Float64Array;

const POWER_ITERATIONS = 20;

export function splits({ data, smaller }: StartContext): Start[] {
  const partitions = smaller ? splitsOf(new Likelihood(smaller.specification, data), smaller.parameters) : [];
  return partitions.map((groups) => (likelihood) => startFromGroups(likelihood, groups));
}

/** Each gives every row a group. */
function splitsOf(likelihood: Likelihood, parameters: Parameters): Int8Array[] {
  const { specification, data } = likelihood;
  const posteriors = posteriorsOf(likelihood, parameters);
  const [{ groups }, atypical] = [posteriors, atypicalBits(posteriors)];
  const residuals = residualsOf(likelihood, parameters, groups);
  const columns = indices(data.columns).flatMap((column) =>
    data.terms.includes(column) ? [] : [columnOf(data, column)],
  );
  const moved = (rows: readonly number[]): Int8Array[] => {
    const split = groups.slice();
    for (const row of rows) split[row] = specification.k;
    return rows.length > 1 ? [split] : [];
  };

  const halves = positionsOfEach(groups, specification.k).flatMap((members) => {
    const typical = doublesOf(members, (row) => Number(atypical[row] === 0));
    const cut = (values: Column): Cut => bestCut(valuesWhere(values, (_, at) => typical[at] === 1).sort());
    const beyond = (values: Column, at: number = cut(values).at): number[] =>
      members.filter((_, index) => values[index] > at);
    const centred = columns.map((values) => centre(entriesAt(values, members), typical));
    const along = principalScores(centred, typical);
    const off = residuals && entriesAt(residuals, members);
    const twoPeaked = maxBy(centred, (values) => cut(values).share) ?? along;
    // Two lines that cross are on opposite sides of their common line at its two ends.
    const crossing = off?.map((value, index) => value * along[index]);
    const lines = off && crossing ? [beyond(off), beyond(crossing, 0), beyond(off.map(Math.abs))] : [];
    return [beyond(along), beyond(twoPeaked), ...lines].flatMap(moved);
  });
  return [...halves, ...moved(positionsWhere(data.rows, (row) => atypical[row] !== 0))];
}

/** Of the last response, in each row's own group. */
function residualsOf(likelihood: Likelihood, parameters: Parameters, groups: Int8Array): Float64Array | undefined {
  const { specification, data } = likelihood;
  if (sideIndex(specification, 'responses') < 0) return undefined;
  const residuals = new Float64Array(data.rows);
  likelihood.inspect(parameters, (tile, first, rows) => {
    for (let row = 0; row < rows; row++)
      residuals[first + row] = tile.groups[groups[first + row]].deviations[data.columns - 1][row];
  });
  return residuals;
}

/** A gap is at the centre. */
function centre(values: Column, weights: Column): Column {
  let [total, count] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    total += weights[row] * values[row];
    count += weights[row];
  }
  const centred = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) centred[row] = values[row] - total / count || 0;
  return centred;
}

/** Each row's place along the direction in which the rows that have weight are most spread. */
function principalScores(columns: readonly Column[], weights: Column): Column {
  const { covariance } = spreadOf(columns, weights);
  let axis = maxBy(covariance, (row) => Math.hypot(...row)) ?? [];
  for (let step = 0; step < POWER_ITERATIONS; step++) {
    const length = Math.hypot(...axis) || 1;
    axis = covariance.map((row) => dot(row, axis) / length);
  }
  return combined(columns, [0, ...axis], weights.length);
}

/** Where to part some values, and the share of their variance that then lies between the parts. */
interface Cut {
  readonly at: number;
  readonly share: number;
}

function bestCut(sorted: Column): Cut {
  const [rows, mean] = [sorted.length, sum(sorted) / sorted.length];
  let [at, between, below, total] = [Infinity, 0, 0, (sorted[rows - 1] - mean) ** 2];
  for (let count = 1; count < rows; count++) {
    below += sorted[count - 1] - mean;
    total += (sorted[count - 1] - mean) ** 2;
    const own = (below ** 2 * rows) / (count * (rows - count));
    if (!(sorted[count] > sorted[count - 1] && own > between)) continue;
    at = (sorted[count - 1] + sorted[count]) / 2;
    between = own;
  }
  return { at, share: between / total || 0 };
}
