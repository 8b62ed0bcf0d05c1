// What a fit says about each row, in the row's most probable group.
import { columnsOf, offsetsOf } from '../data/dataset';
import { distributionOf } from '../distributions/list';
import { decode, type Parameters } from '../mixture/parameters';
import type { Inspector, Likelihood } from './likelihood';

export interface Grouping {
  readonly groups: Int8Array;
  /** z */
  readonly membership: Float32Array;
}

export interface Posteriors extends Grouping {
  /** Per side: the squared Mahalanobis distance δ, and the probability 1 - u of being atypical. */
  readonly sides: readonly { readonly distance: Float64Array; readonly atypical: Float32Array }[];
}

/** `visit` sees each tile too. */
export function groupingOf(likelihood: Likelihood, parameters: Parameters, visit?: Inspector): Grouping {
  const groups = new Int8Array(likelihood.data.rows);
  const membership = new Float32Array(likelihood.data.rows);
  likelihood.inspect(parameters, (tile, first, rows) => {
    groups.set(tile.likeliest.subarray(0, rows), first);
    membership.set(tile.greatest.subarray(0, rows), first);
    visit?.(tile, first, rows);
  });
  return { groups, membership };
}

export function posteriorsOf(likelihood: Likelihood, parameters: Parameters): Posteriors {
  const { specification, data } = likelihood;
  const sides = specification.sides.map(() => ({
    distance: new Float64Array(data.rows),
    atypical: new Float32Array(data.rows),
  }));
  const grouping = groupingOf(likelihood, parameters, ({ groups, likeliest }, first, rows) => {
    sides.forEach(({ distance, atypical }, side) => {
      for (let row = 0; row < rows; row++) {
        const own = groups[likeliest[row]].blocks[side];
        distance[first + row] = own.distance[row];
        atypical[first + row] = own.atypical[row];
      }
    });
  });
  return { ...grouping, sides };
}

/** Per row, a bit for each side on which it is more probably atypical than not. */
export function atypicalBits({ groups, sides }: Posteriors): Uint8Array {
  const bits = new Uint8Array(groups.length);
  sides.forEach(({ atypical }, side) => {
    for (let row = 0; row < bits.length; row++) if (atypical[row] > 0.5) bits[row] |= 1 << side;
  });
  return bits;
}

/** The table's columns, in which a gap has its expectation in a typical row of the row's group. That is its likeliest by default. */
export function expectedCells(likelihood: Likelihood, parameters: Parameters, groups?: Int8Array): Float64Array[] {
  const { specification, data } = likelihood;
  const columns = columnsOf(data);
  if (!data.hasGaps) return columns;
  const model = decode(specification, parameters);
  const offsets = offsetsOf(data);
  likelihood.inspect(parameters, (tile, first, rows) =>
    specification.sides.forEach((side, at) =>
      side.targets.forEach((column, target) => {
        for (let row = first; row < first + rows; row++) {
          if (!Number.isNaN(columns[column][row])) continue;
          const group = groups?.[row] ?? tile.likeliest[row - first];
          const { coefficients } = model[group].blocks[at];
          let line = coefficients[0][target];
          for (const other of side.design) line += coefficients[1 + other][target] * columns[other][row];
          const centre = distributionOf(side)?.link.mean(line + offsets[row]) ?? line;
          columns[column][row] = centre + tile.groups[group].deviations[column][row - first];
        }
      }),
    ),
  );
  return columns;
}
