// What a fit says about each row, in the row's most probable group.
import type { Parameters } from '../mixture/parameters';
import type { Likelihood } from './likelihood';

export interface Posteriors {
  readonly groups: Int8Array;
  /** z */
  readonly membership: Float32Array;
  /** Per side: the squared Mahalanobis distance δ, and the probability 1 - u of being atypical. */
  readonly sides: readonly { readonly distance: Float64Array; readonly atypical: Float32Array }[];
}

export function posteriorsOf(likelihood: Likelihood, parameters: Parameters): Posteriors {
  const { specification, data } = likelihood;
  const groups = new Int8Array(data.rows);
  const membership = new Float32Array(data.rows);
  const sides = specification.sides.map(() => ({
    distance: new Float64Array(data.rows),
    atypical: new Float32Array(data.rows),
  }));
  likelihood.inspect(parameters, (tile, first, rows) => {
    tile.groups.forEach(({ membership: own }, group) => {
      for (let row = 0; row < rows; row++) {
        if (own[row] <= membership[first + row]) continue;
        membership[first + row] = own[row];
        groups[first + row] = group;
      }
    });
    sides.forEach(({ distance, atypical }, side) => {
      const blocks = tile.groups.map((group) => group.blocks[side]);
      for (let row = 0; row < rows; row++) {
        const own = blocks[groups[first + row]];
        distance[first + row] = own.distance[row];
        atypical[first + row] = own.atypical[row];
      }
    });
  });
  return { groups, membership, sides };
}

export function logDensities(likelihood: Likelihood, parameters: Parameters): Float64Array {
  const densities = new Float64Array(likelihood.data.rows);
  likelihood.inspect(parameters, ({ peak, total }, first, rows) => {
    for (let row = 0; row < rows; row++) densities[first + row] = peak[row] + Math.log(total[row]);
  });
  return densities;
}

/** Per row, a bit for each side on which it is more probably atypical than not. */
export function atypicalBits({ groups, sides }: Posteriors): Uint8Array {
  const bits = new Uint8Array(groups.length);
  sides.forEach(({ atypical }, side) => {
    for (let row = 0; row < bits.length; row++) if (atypical[row] > 0.5) bits[row] |= 1 << side;
  });
  return bits;
}
