// ECM is slowest along a block's typical share, inflation and scale, which trade off against each other.
// Given the memberships, those three depend only on the rows' distances. So they are fitted to a
// histogram of the distances, at no cost per row, and the run is offered the result as a step.
import { tabulate } from '../../common/arrays';
import { familyOf } from '../families/list';
import type { Likelihood } from '../kernel/likelihood';
import { layoutOf, setTail, tailAt, widen, type Parameters } from '../mixture/parameters';
import { blockBounds, isShared } from '../mixture/specification';
import { fitTail, type Bin } from './tail-fit';

/** On fewer rows, such a step costs more than the passes that it saves. */
const FEWEST_ROWS = 20_000;
const NEGLIGIBLE_MEMBERSHIP = 1e-9;

/** The leading bits of a float32 are its bin: the exponent, and four more that part each doubling in 16. */
const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);
const BITS_DROPPED = 19;
const BIN_COUNT = 2 ** (31 - BITS_DROPPED);

/** A gap or a known label gives a row a density of another form, and a shared covariance has no scale of its own. */
export function suitsTailSteps({ specification, data }: Likelihood): boolean {
  return (
    data.rows >= FEWEST_ROWS &&
    familyOf(specification).hasCore &&
    !data.hasGaps &&
    !data.hasKnownLabels &&
    !specification.sides.some((side) => isShared(side) || side.isCommon === true || side.distribution)
  );
}

/** The same parameters, with each block's tail and scale refitted. */
export function withRefittedTails(likelihood: Likelihood, parameters: Parameters): Parameters {
  const { specification } = likelihood;
  const refitted = parameters.slice();
  const histograms = histogramsOf(likelihood, parameters);
  layoutOf(specification).groups.forEach(({ blocks }, group) =>
    blocks.forEach((slots, side) => {
      const { tail, spread } = fitTail(
        { bins: histograms[group][side], columns: slots.side.targets.length },
        tailAt(slots, parameters),
        blockBounds(specification, group, side),
      );
      setTail(slots, refitted, tail);
      widen(slots, refitted, spread);
    }),
  );
  return refitted;
}

/** Per group and side. */
function histogramsOf(likelihood: Likelihood, parameters: Parameters): Bin[][][] {
  const { k, sides } = likelihood.specification;
  const sums = tabulate(k, () => sides.map(() => new Float64Array(2 * BIN_COUNT)));
  likelihood.inspect(parameters, (tile, _first, rows) =>
    tile.groups.forEach(({ membership, blocks }, group) =>
      blocks.forEach(({ distance }, side) => addRows(sums[group][side], membership, distance, rows)),
    ),
  );
  return sums.map((blocks) => blocks.map(filledBins));
}

/** `sums` has two entries a bin: its rows, and their total distance. */
function addRows(sums: Float64Array, membership: Float64Array, distance: Float64Array, rows: number): void {
  for (let row = 0; row < rows; row++) {
    if (membership[row] < NEGLIGIBLE_MEMBERSHIP) continue;
    FLOAT[0] = distance[row];
    const at = 2 * (FLOAT_BITS[0] >> BITS_DROPPED);
    sums[at] += membership[row];
    sums[at + 1] += membership[row] * distance[row];
  }
}

function filledBins(sums: Float64Array): Bin[] {
  const bins: Bin[] = [];
  for (let at = 0; at < sums.length; at += 2)
    if (sums[at] > 0) bins.push({ rows: sums[at], distance: sums[at + 1] / sums[at] });
  return bins;
}
