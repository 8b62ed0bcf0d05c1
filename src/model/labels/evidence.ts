// The evidence rule. Where the inflation is small the likelihood is flat in the typical share, so
// a posterior below one half proves little. A flag needs one of two further reasons.
import { tabulate } from '../../common/arrays';
import type { Likelihood } from '../kernel/likelihood';
import type { Posteriors } from '../kernel/posteriors';
import type { TileOutputs } from '../kernel/workspace';
import { chiSquareUpperQuantile } from '../maths/chi-square';
import {
  choleskyRoot,
  identity,
  logDeterminantOfRoot,
  quadraticForm,
  solvePositive,
  type Rows,
} from '../maths/matrices';
import { aboveFloor } from '../mixture/floor';
import { decode, type Block, type Parameters } from '../mixture/parameters';
import { isDiagonal, type Side } from '../mixture/specification';

export interface Evidence {
  /** The block's contamination raises the likelihood by more than it is charged. All its flags stand. */
  readonly paysForItself: boolean;
  /** The covariance of the block's residuals with no allowance for contamination. */
  readonly plainCovariance: Rows;
  /** A row further out than this under the plain covariance is extreme, and its flag stands. */
  readonly extremeDistance: number;
}

interface Sums {
  rows: number;
  /** The sum of z ln f, less the normaliser that all rows share. */
  logDensity: number;
  /** The lower triangle, in a full square. */
  readonly scatter: Float64Array;
}

/** The chance that a clean Gaussian block has any extreme row. */
const FALSE_ALARM_RATE = 0.05;
/** A tight core arises by chance, and would have half of its group flagged. So the more a block flags, the more it must gain. */
const CHARGE_PER_ATYPICAL_SHARE = 10;
/** A block's own covariance is somewhat tighter than its plain one even when its rows are clean. */
const REACH = 1.5;
const NEGLIGIBLE_MEMBERSHIP = 1e-9;

/** Per group and side. */
export function weighEvidence(likelihood: Likelihood, parameters: Parameters): Evidence[][] {
  const { sides } = likelihood.specification;
  const groups = decode(likelihood.specification, parameters);
  const sums = groups.map(() =>
    sides.map((side): Sums => ({ rows: 0, logDensity: 0, scatter: new Float64Array(side.targets.length ** 2) })),
  );
  likelihood.inspect(parameters, (tile, _first, rows) => {
    groups.forEach(({ blocks }, group) => {
      sides.forEach((side, index) => addTile(sums[group][index], blocks[index], side, index, tile.groups[group], rows));
    });
  });
  return groups.map(({ blocks }, group) =>
    sides.map((side, index) => evidenceOf(sums[group][index], blocks[index], side, likelihood.data.floors)),
  );
}

/** Per row, bit s is kept from `candidates` when the evidence supports a flag on side s. */
export function supportedFlags(
  likelihood: Likelihood,
  parameters: Parameters,
  evidence: readonly (readonly Evidence[])[],
  { groups }: Posteriors,
  candidates: Uint8Array,
): Uint8Array {
  const flags = candidates.slice();
  const precisions = evidence.map((blocks) =>
    blocks.map(({ paysForItself, plainCovariance }) =>
      paysForItself ? undefined : solvePositive(plainCovariance, identity(plainCovariance.length)),
    ),
  );
  if (precisions.flat().every((precision) => !precision)) return flags;
  likelihood.inspect(parameters, (tile, first, rows) => {
    likelihood.specification.sides.forEach(({ targets }, side) => {
      const residuals = new Float64Array(targets.length);
      for (let row = 0; row < rows; row++) {
        const group = groups[first + row];
        const precision = precisions[group][side];
        if (!precision || !(flags[first + row] & (1 << side))) continue;
        for (let target = 0; target < targets.length; target++)
          residuals[target] = tile.groups[group].deviations[targets[target]][row];
        if (quadraticForm(precision, residuals) <= evidence[group][side].extremeDistance)
          flags[first + row] &= ~(1 << side);
      }
    });
  });
  return flags;
}

/** No row that is further than this from its block's centre, by the block's own covariance, can be called typical. */
export function typicalReach({ extremeDistance }: Evidence): number {
  return REACH * extremeDistance;
}

function addTile(
  sums: Sums,
  block: Block,
  side: Side,
  index: number,
  outputs: TileOutputs['groups'][number],
  rows: number,
): void {
  const { membership, deviations } = outputs;
  const { distance, atypical } = outputs.blocks[index];
  const residuals = side.targets.map((column) => deviations[column]);
  const targets = residuals.length;
  const logTypical = Math.log(block.typicalShare);
  const logAtypical = Math.log1p(-block.typicalShare) - (targets / 2) * Math.log(block.inflation);
  for (let row = 0; row < rows; row++) {
    const weight = membership[row];
    if (weight < NEGLIGIBLE_MEMBERSHIP) continue;
    // The density is a component's density over its posterior. The likelier component gives it accurately.
    const logDensity =
      atypical[row] < 0.5
        ? logTypical - distance[row] / 2 - Math.log(1 - atypical[row])
        : logAtypical - distance[row] / (2 * block.inflation) - Math.log(atypical[row]);
    sums.rows += weight;
    sums.logDensity += weight * logDensity;
    for (let i = 0; i < targets; i++) {
      const weighted = weight * residuals[i][row];
      for (let j = 0; j <= i; j++) sums.scatter[i * targets + j] += weighted * residuals[j][row];
    }
  }
}

function evidenceOf(
  { rows, logDensity, scatter }: Sums,
  block: Block,
  side: Side,
  floors: readonly number[],
): Evidence {
  const targets = side.targets.length;
  const entry = (i: number, j: number): number =>
    isDiagonal(side) && i !== j ? 0 : scatter[Math.max(i, j) * targets + Math.min(i, j)] / rows;
  const { covariance: plainCovariance, meanDistance } = aboveFloor(
    tabulate(targets, (i) => tabulate(targets, (j) => entry(i, j))),
    side.targets.map((column) => floors[column]),
  );
  const plainRoot = choleskyRoot(plainCovariance);
  // Only an error so gross that it swamps every other row makes the plain covariance singular.
  const tightening = plainRoot ? (logDeterminantOfRoot(plainRoot) - logDeterminantOfRoot(block.root)) / 2 : NaN;
  const gain = logDensity + (rows * meanDistance) / 2 + rows * tightening;
  return {
    paysForItself: !plainRoot || gain > Math.log(rows) + chargeForCore(side, tightening, 1 - block.typicalShare),
    plainCovariance,
    extremeDistance: chiSquareUpperQuantile(FALSE_ALARM_RATE / Math.max(1, rows), targets),
  };
}

/** What a core has to gain, for being tighter (half the log of the ratio of determinants) and for a share of atypical rows. */
export function chargeForCore(side: Side, tightening: number, atypicalShare: number): number {
  return threadedRows(side) * tightening + CHARGE_PER_ATYPICAL_SHARE * atypicalShare;
}

/** A line or a plane can be laid through this many rows, so their closeness to it proves nothing. */
export function threadedRows(side: Side): number {
  return side.design.length + (isDiagonal(side) ? 1 : side.targets.length);
}
