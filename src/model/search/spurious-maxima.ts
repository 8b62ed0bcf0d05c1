// Spurious maxima (McLachlan and Peel, 2000, section 3.10). A line can be threaded through half of a block's rows, which
// gives a tiny covariance and a high likelihood. Such a core is spurious when its contamination is not significant, yet it
// puts ordinary rows out of reach. The block is then refitted with room for no more atypical rows than it has extreme ones.
// Wild counts have no line, so any share of them that is not significant only bends the line of the others.
import { tabulate } from '../../common/arrays';
import { knownLabel, NO_LABEL, type Dataset } from '../data/dataset';
import { STARTING_CONTAMINATION } from '../families/contaminated';
import { hasFixedShare } from '../families/family';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { posteriorsOf } from '../kernel/posteriors';
import {
  chargeForCore,
  supportedFlags,
  threadedRows,
  typicalReach,
  weighEvidence,
  type Evidence,
} from '../labels/evidence';
import { withKnownFlags } from '../labels/known';
import { choleskyRoot, logDeterminantOfRoot } from '../maths/matrices';
import { decode, encode, type Parameters } from '../mixture/parameters';
import { hasTail, ownerOf, restraintsOf } from '../mixture/specification';
import { runEcm, type Stopping } from './ecm';
import { startAt, type Solution } from './solution';

/** A bound on one block's typical share. */
interface Bound {
  readonly group: number;
  readonly side: number;
  readonly evidence: Evidence;
  readonly leastShare: number;
}

/** The bound is the share at which only the block's extreme rows are atypical. */
type Examined = Bound & { readonly isSpurious: boolean };

/** With more rows than this for each one that a line can be laid through, no core of half of them is tight by chance. */
const THREADABLE_MULTIPLE = 20;
/** A wide core holds at least this share of the rows, and has this many times the variance of the tight one. */
const WIDE_SHARE = 0.85;
const MUCH_WIDER = 1.5;
/** Enough to tell whether a wide core wins. Only one that does is taken further. */
const RIVAL_TOLERANCE = 0.05;

/** The groups that hold a spurious core, once for each such block. */
export function groupsWithSpuriousCores(likelihood: Likelihood, parameters: Parameters): number[] {
  if (!familyOf(likelihood.specification).hasCore) return [];
  return examine(likelihood, parameters, weighEvidence(likelihood, parameters)).flatMap(({ group, isSpurious }) =>
    isSpurious ? group : [],
  );
}

/** The same solution when it has no spurious core. */
export function withoutSpuriousCores(data: Dataset, solution: Solution, stopping: Stopping): Solution {
  const { specification } = solution;
  const likelihood = new Likelihood(specification, data);
  if (solution.degeneracy || !familyOf(specification).hasCore || hasFixedShare(specification.bounds)) return solution;
  const loosest = specification.bounds.leastShare;
  const restraints = restraintsOf(specification);
  const { evidence = weighEvidence(likelihood, solution.parameters) } = solution;
  // A core can pass through an outlier, which shows only once the block is Gaussian. No block is bounded a third time.
  const due = examine(likelihood, solution.parameters, evidence).filter(({ group, side, isSpurious, leastShare }) => {
    const present = restraints[group].leastShares[side];
    return leastShare > loosest && (present === loosest ? isSpurious : present === 1 && leastShare < 1);
  });
  const mended =
    due.length > 0 ? bounded(data, solution, due, stopping) : withWiderCore(data, solution, evidence, stopping);
  return mended ? withoutSpuriousCores(data, mended, stopping) : { ...solution, evidence };
}

/**
 * Real outliers make a block's contamination significant even if its core is spurious. So where a line could have been
 * threaded through the core, the core is also tested against a much wider one. Undefined when every core passes.
 */
function withWiderCore(
  data: Dataset,
  solution: Solution,
  evidence: readonly Evidence[][],
  stopping: Stopping,
): Solution | undefined {
  const { specification } = solution;
  const restraints = restraintsOf(specification);
  for (const [group, { weight, blocks }] of decode(specification, solution.parameters).entries()) {
    for (const [side, block] of blocks.entries()) {
      const shape = specification.sides[side];
      const isThreadable =
        !shape.isCommon && !shape.distribution && weight * data.rows < THREADABLE_MULTIPLE * threadedRows(shape);
      const isOpen = restraints[group].leastShares[side] < WIDE_SHARE && block.typicalShare < WIDE_SHARE;
      if (!isThreadable || !isOpen || !evidence[group][side].paysForItself) continue;
      const rival = bounded(
        data,
        solution,
        [{ group, side, evidence: evidence[group][side], leastShare: WIDE_SHARE }],
        { ...stopping, tolerance: Math.max(stopping.tolerance, RIVAL_TOLERANCE) },
      );
      const wider = decode(specification, rival.parameters)[group].blocks[side];
      const tightening = (logDeterminantOfRoot(wider.root) - logDeterminantOfRoot(block.root)) / 2;
      const charge = chargeForCore(shape, tightening, wider.typicalShare - block.typicalShare);
      const isMuchWider = 2 * tightening > shape.targets.length * Math.log(MUCH_WIDER);
      const wins = !rival.degeneracy && isMuchWider && solution.logLikelihood - rival.logLikelihood < charge;
      const finished = wins ? runEcm(data, { ...rival, converged: false }, stopping) : undefined;
      if (finished && !finished.degeneracy) return finished;
    }
  }
  return undefined;
}

/** Refits, with each of these blocks under its new bound and started from its plain covariance. */
function bounded(data: Dataset, solution: Solution, bounds: readonly Bound[], stopping: Stopping): Solution {
  const { specification } = solution;
  const restraints = restraintsOf(specification).map((each) => ({ ...each, leastShares: [...each.leastShares] }));
  const groups = decode(specification, solution.parameters);
  for (const { group, side, evidence, leastShare } of bounds) {
    const block = groups[group].blocks[side];
    const root =
      (specification.sides[side].distribution ? undefined : choleskyRoot(evidence.plainCovariance)) ?? block.root;
    groups[group].blocks[side] = { ...block, ...STARTING_CONTAMINATION, root, typicalShare: leastShare };
    restraints[group].leastShares[side] = leastShare;
  }
  const restrained = new Likelihood({ ...specification, restraints }, data);
  // A covariance that the groups share is the same in each of them again after one step.
  const { next, degeneracy } = restrained.step(encode(restrained.specification, groups));
  return next ? runEcm(data, startAt(restrained.specification, { next }), stopping) : { ...solution, degeneracy };
}

function examine(likelihood: Likelihood, parameters: Parameters, evidence: readonly Evidence[][]): Examined[] {
  const { k, sides } = likelihood.specification;
  if (evidence.flat().every(({ paysForItself }) => paysForItself)) return [];
  const posteriors = posteriorsOf(likelihood, parameters);
  const { groups } = posteriors;
  const far = new Uint8Array(groups.length);
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < far.length; row++)
      if (distance[row] > evidence[groups[row]][side].extremeDistance) far[row] |= 1 << side;
  });
  const supported = withKnownFlags(likelihood, supportedFlags(likelihood, parameters, evidence, posteriors, far));
  const tallies = tabulate(k, () => sides.map(() => ({ rows: 0, extreme: 0, outOfReach: 0 })));
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < far.length; row++) {
      const tally = tallies[ownerOf(likelihood.specification, groups[row], side)][side];
      tally.rows++;
      if (supported[row] & (1 << side)) tally.extreme++;
      else if (
        knownLabel(likelihood.data, row) === NO_LABEL &&
        distance[row] > typicalReach(evidence[groups[row]][side])
      )
        tally.outOfReach++;
    }
  });
  return tallies.flatMap((blocks, group) =>
    blocks.flatMap(({ rows, extreme, outOfReach }, side) =>
      rows === 0 || !hasTail(sides[side])
        ? []
        : {
            group,
            side,
            evidence: evidence[group][side],
            isSpurious: sides[side].distribution ? !evidence[group][side].paysForItself : outOfReach > 0,
            leastShare: 1 - extreme / rows,
          },
    ),
  );
}
