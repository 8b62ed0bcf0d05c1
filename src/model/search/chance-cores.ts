// A line can be threaded through half of a block's rows, which gives a tiny covariance and a high likelihood.
// Such a core is chance when its contamination does not pay for itself, yet it puts ordinary rows out of reach.
// The block is then climbed again with room for no more atypical rows than it has extreme ones.
import { tabulate } from '../arrays';
import { climb, unclimbed, type Fit, type Stopping } from '../ascent';
import { supportedFlags, typicalReach, weighEvidence, type Evidence } from '../evidence';
import type { Likelihood } from '../kernel/likelihood';
import { choleskyRoot } from '../matrices';
import { decode, encode, type Parameters } from '../parameters';
import { posteriorsOf } from '../posteriors';
import { hasFixedShare, leastSharesOf } from '../specification';

export interface ChanceCore {
  readonly group: number;
  readonly side: number;
  readonly evidence: Evidence;
  /** The typical share at which only the block's extreme rows are atypical. */
  readonly leastShare: number;
}

export function chanceCores(likelihood: Likelihood, parameters: Parameters): ChanceCore[] {
  const { family, k, sides } = likelihood.specification;
  if (family === 'gaussian') return [];
  const evidence = weighEvidence(likelihood, parameters);
  if (evidence.flat().every(({ paysForItself }) => paysForItself)) return [];
  const posteriors = posteriorsOf(likelihood, parameters);
  const { groups } = posteriors;
  const far = new Uint8Array(groups.length);
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < far.length; row++)
      if (distance[row] > evidence[groups[row]][side].extremeDistance) far[row] |= 1 << side;
  });
  const supported = supportedFlags(likelihood, parameters, evidence, posteriors, far);
  const tallies = tabulate(k, () => sides.map(() => ({ rows: 0, extreme: 0, outOfReach: 0 })));
  posteriors.sides.forEach(({ distance }, side) => {
    for (let row = 0; row < far.length; row++) {
      const tally = tallies[groups[row]][side];
      tally.rows++;
      if (supported[row] & (1 << side)) tally.extreme++;
      else if (distance[row] > typicalReach(evidence[groups[row]][side])) tally.outOfReach++;
    }
  });
  return tallies.flatMap((blocks, group) =>
    blocks.flatMap(({ rows, extreme, outOfReach }, side) =>
      outOfReach > 0 ? { group, side, evidence: evidence[group][side], leastShare: 1 - extreme / rows } : [],
    ),
  );
}

/** The fit itself when it has no chance core. Each block is bounded once at most, so this ends. */
export function withoutChanceCores(likelihood: Likelihood, fit: Fit, stopping: Stopping): Fit {
  const { specification } = likelihood;
  if (fit.flaw || hasFixedShare(specification)) return fit;
  const { leastShare: loosest } = specification.bounds;
  const leastShares = (fit.leastShares ?? leastSharesOf(specification)).map((shares) => [...shares]);
  const cores = chanceCores(likelihood, fit.parameters).filter(
    ({ group, side, leastShare }) => leastShares[group][side] === loosest && leastShare > loosest,
  );
  if (cores.length === 0) return fit;

  const groups = decode(specification, fit.parameters);
  for (const { group, side, evidence, leastShare } of cores) {
    const block = groups[group].blocks[side];
    groups[group].blocks[side] = { ...block, root: choleskyRoot(evidence.plainCovariance) ?? block.root };
    leastShares[group][side] = leastShare;
  }
  const bounded = likelihood.within(leastShares);
  // A covariance that the groups share is the same in each of them again after one step.
  const { next, flaw } = bounded.step(encode(bounded.specification, groups));
  if (!next) return { ...fit, flaw };
  return withoutChanceCores(likelihood, climb(likelihood, unclimbed(next, leastShares), stopping), stopping);
}
