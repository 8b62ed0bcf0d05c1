// A quick robust fit of one group, from which the choices that come before the search are made.
import { indices } from '../../common/arrays';
import type { Dataset } from '../data/dataset';
import { SAMPLE_ROWS } from '../data/sample';
import { CONTAMINATED } from '../families/contaminated';
import { GREATEST_INFLATION, type Bounds } from '../families/family';
import { Likelihood } from '../kernel/likelihood';
import { decode, encode, type Block } from '../mixture/parameters';
import type { Side } from '../mixture/specification';
import type { Structure } from '../mixture/structures';
import { runEcm } from '../search/ecm';
import { startAt } from '../search/solution';
import { concentrate, startFromGroups } from '../search/assignment';

export interface OneGroup {
  readonly side: Side;
  readonly block: Block;
  readonly logLikelihood: number;
}

/** The choices that rest on it charge twenty times as much for each row. */
const STOPPING = { tolerancePerRow: 1e-3, maxIterations: 16 };

const CHOOSING = { cells: 6000, fewestRows: 300 };

/** A core of this share keeps clear of gross errors, and is too large to be one of several groups. */
export const USUAL_BOUNDS: Bounds = { leastShare: 0.8, greatestShare: 0.99, greatestInflation: GREATEST_INFLATION };

interface Manner {
  readonly structure?: Structure;
  readonly bounds?: Bounds;
  /** A fit of the same rows and targets on the first columns of this design, from which to start. */
  readonly nested?: OneGroup;
}

/** Of a dataset's later columns on its first `design` ones. */
export function regressionOf({ columns }: Dataset, design: number, structure: Structure = 'VVV'): Side {
  return { role: 'responses', design: indices(design), targets: indices(columns).slice(design), structure };
}

/** Fits that regression. Undefined when it overflows. */
export function fitOneGroup(
  data: Dataset,
  design: number,
  { structure, bounds = USUAL_BOUNDS, nested }: Manner = {},
): OneGroup | undefined {
  const side = regressionOf(data, design, structure);
  const specification = { family: CONTAMINATED.name, k: 1, sides: [side], bounds } as const;
  const likelihood = new Likelihood(specification, data);
  // Its missing slopes are left at 0.
  const start = nested
    ? { next: encode(specification, [{ weight: 1, blocks: [nested.block] }]) }
    : startFromGroups(likelihood, new Int8Array(data.rows));
  const stopping = { ...STOPPING, tolerance: STOPPING.tolerancePerRow * Math.min(data.rows, 1000) };
  const robust = bounds.leastShare < USUAL_BOUNDS.leastShare ? concentrate(likelihood, start) : start;
  const fit = runEcm(data, startAt(specification, robust), stopping);
  if (fit.degeneracy) return undefined;
  return { side, block: decode(specification, fit.parameters)[0].blocks[0], logLikelihood: fit.logLikelihood };
}

/** How many rows a choice rests on. A wide table has more fits to make, and each row says more. */
export function choosingRows(columns: number): number {
  return Math.min(SAMPLE_ROWS, Math.max(CHOOSING.fewestRows, Math.round(CHOOSING.cells / columns)));
}
