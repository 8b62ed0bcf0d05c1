// Deterministic starts, which part one of the smaller solution's groups in two.
import { indices, maxBy, positionsWhere, sum } from '../../../common/arrays';
import { cell } from '../../data/dataset';
import { Likelihood } from '../../kernel/likelihood';
import { atypicalBits, posteriorsOf } from '../../kernel/posteriors';
import { sideIndex } from '../../mixture/specification';
import type { Parameters } from '../../mixture/parameters';
import { startFromGroups } from '../assignment';
import type { Start, StartContext } from './starter';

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
  const columns = indices(data.columns).filter((column) => !data.terms.includes(column));
  const moved = (rows: readonly number[]): Int8Array[] => {
    const split = groups.slice();
    for (const row of rows) split[row] = specification.k;
    return rows.length > 1 ? [split] : [];
  };

  const halves = indices(specification.k).flatMap((group) => {
    const members = positionsWhere(data.rows, (row) => groups[row] === group);
    const typical = members.map((row) => atypical[row] === 0);
    const cut = (values: readonly number[]): Cut => bestCut(values.filter((_, at) => typical[at]));
    const beyond = (values: readonly number[], at: number = cut(values).at): number[] =>
      members.filter((_, index) => values[index] > at);
    const centred = columns.map((column) =>
      centre(
        members.map((row) => cell(data, row, column)),
        typical,
      ),
    );
    const along = principalScores(centred, typical);
    const off = residuals && members.map((row) => residuals[row]);
    const twoPeaked = maxBy(centred, (values) => cut(values).share) ?? along;
    // Two lines that cross are on opposite sides of their common line at its two ends.
    const lines = off
      ? [
          beyond(off),
          beyond(
            off.map((value, index) => value * along[index]),
            0,
          ),
          beyond(off.map(Math.abs)),
        ]
      : [];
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
function centre(values: readonly number[], counts: readonly boolean[]): number[] {
  const present = values.filter((value, row) => counts[row] && !Number.isNaN(value));
  const mean = sum(present) / present.length;
  return values.map((value) => value - mean || 0);
}

/** Each row's place along the direction in which the rows that count are most spread. */
function principalScores(columns: readonly number[][], counts: readonly boolean[]): number[] {
  const products = columns.map((one) =>
    columns.map((other) => one.reduce((total, value, row) => total + (counts[row] ? value * other[row] : 0), 0)),
  );
  let axis = maxBy(products, (row) => Math.hypot(...row)) ?? [];
  for (let step = 0; step < POWER_ITERATIONS; step++) {
    const length = Math.hypot(...axis) || 1;
    axis = products.map((row) => sum(row.map((entry, column) => (entry * axis[column]) / length)));
  }
  return counts.map((_, row) => sum(axis.map((weight, column) => weight * columns[column][row])));
}

/** Where to part some values, and the share of their variance that then lies between the parts. */
interface Cut {
  readonly at: number;
  readonly share: number;
}

function bestCut(values: readonly number[]): Cut {
  const sorted = Float64Array.from(values).sort();
  const [rows, mean] = [sorted.length, sum(sorted) / sorted.length];
  const total = sum(sorted.map((value) => (value - mean) ** 2));
  let [best, below] = [{ at: Infinity, share: 0 }, 0];
  for (let count = 1; count < rows; count++) {
    below += sorted[count - 1] - mean;
    const share = (below ** 2 * rows) / (count * (rows - count)) / total;
    if (sorted[count] > sorted[count - 1] && share > best.share)
      best = { at: (sorted[count - 1] + sorted[count]) / 2, share };
  }
  return best;
}
