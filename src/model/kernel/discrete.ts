// What the kernel calls for a discrete response. assembly/discrete.ts is the other end.
import { devianceResidual, type Distribution, type Tile } from '../distributions/distribution';

export const TILE_COLUMNS = [
  'responses',
  'linear',
  'exponential',
  'logProbability',
  'weight',
  'residual',
  'score',
] as const;

let present: { readonly distribution: Distribution; readonly tile: Tile };

/** Until it is given another. `columnAt` maps the memory that the two exchange. */
export function useDistribution(distribution: Distribution, columnAt: (index: number) => Float64Array): void {
  const tile = Object.fromEntries(TILE_COLUMNS.map((name, index) => [name, columnAt(index)])) as Record<
    keyof Tile,
    Float64Array
  >;
  present = { distribution, tile };
}

export const DISCRETE_IMPORTS = {
  startOf: (response: number): number => present.distribution.link.start(response),

  /** A caller who inspects the tile gets deviance residuals, in place of the working ones. */
  weighTile(rows: number, dispersion: number, isInspected: number): void {
    const { distribution, tile } = present;
    const { responses, residual, logProbability } = tile;
    distribution.weigh(tile, rows, dispersion);
    for (let row = 0; row < rows && isInspected; row++)
      residual[row] = devianceResidual(distribution, responses[row], residual[row], logProbability[row], dispersion);
  },
};
