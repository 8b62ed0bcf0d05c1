// The evidence rule. Where the inflation is small the likelihood is flat in the typical share, so
// a posterior below one half proves little. A flag needs one of two further reasons.
import { indices, sum, tabulate } from '../../common/arrays';
import type { Likelihood, Moments } from '../kernel/likelihood';
import type { Posteriors } from '../kernel/posteriors';
import { chiSquareUpperQuantile } from '../maths/chi-square';
import { choleskyRoot, inversePositive, logDeterminantOfRoot, quadraticForm, type Rows } from '../maths/matrices';
import { factorUpdate } from '../mixture/factor-update';
import { aboveFloor } from '../mixture/floor';
import { decode, encode, type Parameters } from '../mixture/parameters';
import { isDiagonal, type Side } from '../mixture/specification';
import { factorsOf } from '../mixture/structures';

export interface Evidence {
  /** The block's contamination raises the likelihood by more than it is charged. All its flags stand. */
  readonly paysForItself: boolean;
  /** The covariance of the block's residuals with no allowance for contamination. */
  readonly plainCovariance: Rows;
  /** A row further out than this under the plain covariance is extreme, and its flag stands. */
  readonly extremeDistance: number;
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
  const { specification, data } = likelihood;
  const groups = decode(specification, parameters);
  const moments = likelihood.moments(parameters);
  const sharersOf = (group: number, side: Side): number[] => (side.isCommon ? indices(groups.length) : [group]);
  const plain = groups.map(({ weight, blocks }, group) =>
    specification.sides.map((side, index) =>
      // A count's deviations are deviance residuals, and its rival keeps its dispersion.
      side.distribution
        ? { rows: weight * data.rows, covariance: [[1]], root: blocks[index].root }
        : plainBlock(
            sharersOf(group, side).map((each) => moments[each][index]),
            side,
            data.floors,
          ),
    ),
  );
  const rivals = specification.sides.map((_, side) =>
    encode(
      specification,
      groups.map(({ weight, blocks }, group) => {
        const { root } = plain[group][side];
        return { weight, blocks: root ? blocks.with(side, { ...blocks[side], root, inflation: 1 }) : blocks };
      }),
    ),
  );
  const [own, ...others] = groupLogLikelihoods(likelihood, [parameters, ...rivals]);
  return groups.map(({ blocks }, group) =>
    specification.sides.map((side, index) => {
      const { rows, covariance, root } = plain[group][index];
      const tightening = root ? (logDeterminantOfRoot(root) - logDeterminantOfRoot(blocks[index].root)) / 2 : NaN;
      const charge = Math.log(rows) + chargeForCore(side, tightening, 1 - blocks[index].typicalShare);
      const gain = sum(sharersOf(group, side).map((each) => own[each] - others[index][each]));
      return {
        paysForItself: !root || gain > charge,
        plainCovariance: covariance,
        extremeDistance: extremeDistanceOf(rows, side.targets.length),
      };
    }),
  );
}

export function extremeDistanceOf(rows: number, columns: number): number {
  return chiSquareUpperQuantile(FALSE_ALARM_RATE / Math.max(1, rows), columns);
}

/** Per row, bit s is kept from `candidates` when the evidence supports a flag on side s. */
export function supportedFlags(
  likelihood: Likelihood,
  parameters: Parameters,
  evidence: readonly (readonly Evidence[])[],
  { groups }: Posteriors,
  candidates: Uint8Array,
): Uint8Array {
  const { sides } = likelihood.specification;
  const flags = candidates.slice();
  const precisions = evidence.map((blocks) =>
    // Counts are lumpy, so one has to be extreme whatever its block's contamination has gained.
    blocks.map(({ paysForItself, plainCovariance }, side) =>
      paysForItself && !sides[side].distribution ? undefined : inversePositive(plainCovariance),
    ),
  );
  if (precisions.flat().every((precision) => !precision)) return flags;
  likelihood.inspect(parameters, (tile, first, rows) => {
    sides.forEach(({ targets }, side) => {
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

/** There is no root when an error is so gross that it swamps every other row. */
function plainBlock(
  parts: readonly Moments[],
  side: Side,
  floors: readonly number[],
): { rows: number; covariance: Rows; root?: Rows } {
  const [first, targets] = [1 + side.design.length, side.targets.length];
  const total = (i: number, j: number): number =>
    sum(parts.map(({ typical, atypical }) => typical[i][j] + atypical[i][j]));
  const entry = (i: number, j: number): number =>
    isDiagonal(side) && i !== j ? 0 : total(first + Math.max(i, j), first + Math.min(i, j)) / total(0, 0);
  const scatter = tabulate(targets, (i) => tabulate(targets, (j) => entry(i, j)));
  const [own, factors] = [side.targets.map((column) => floors[column]), factorsOf(side.structure)];
  const covariance = factors > 0 ? factorUpdate(scatter, factors, own).covariance : aboveFloor(scatter, own);
  return { rows: total(0, 0), covariance, root: choleskyRoot(covariance) };
}

/** Per model and group, the sum of z ln f, where f is the group's density and z the membership under the first model. */
function groupLogLikelihoods(likelihood: Likelihood, models: readonly Parameters[]): number[][] {
  const memberships = tabulate(likelihood.specification.k, () => new Float32Array(likelihood.data.rows));
  return models.map((parameters, model) => {
    const totals = memberships.map(() => 0);
    likelihood.inspect(parameters, (tile, first, rows) => {
      tile.groups.forEach(({ membership, logDensity, factor }, group) => {
        const weights = memberships[group];
        if (model === 0) weights.set(membership.subarray(0, rows), first);
        let total = 0;
        for (let row = 0; row < rows; row++) {
          const weight = weights[first + row];
          if (weight > NEGLIGIBLE_MEMBERSHIP) total += weight * (logDensity[row] + Math.log(factor[row]));
        }
        totals[group] += total;
      });
    });
    return totals;
  });
}

/** What a core has to gain, for being tighter (half the log of the ratio of determinants) and for a share of atypical rows. */
export function chargeForCore(side: Side, tightening: number, atypicalShare: number): number {
  return threadedRows(side) * tightening + CHARGE_PER_ATYPICAL_SHARE * atypicalShare;
}

/** A line or a plane can be laid through this many rows, so their closeness to it proves nothing. */
export function threadedRows(side: Side): number {
  const factors = factorsOf(side.structure);
  return side.design.length + (factors > 0 || isDiagonal(side) ? factors + 1 : side.targets.length);
}
