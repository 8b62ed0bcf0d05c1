// On a large table the starts race on samples, and only the winners meet all the rows.
import { positionsWhere, selectQuantile, spread, tabulate } from '../../common/arrays';
import { knownGroup, selectRows, type Dataset } from '../data/dataset';
import type { Likelihood } from '../kernel/likelihood';
import { logDensities } from '../kernel/posteriors';
import { randomIndices, seededRandom } from '../maths/random';
import type { Parameters } from '../mixture/parameters';
import { fewestGroupRows, type Specification } from '../mixture/specification';

const FEWEST_SAMPLED = 1000;
/** A sample holds this many times the rows that its groups need. */
const HEADROOM = 8;
const MOST_GROSS_ROWS = 20;
const ROWS_PER_KNOWN_GROUP = 50;
/** Misfits are drawn from the least likely rows at each of these depths. */
const MISFIT_SHARES = [0.02, 0.002, 0.0002];
const MISFITS_PER_DEPTH = 100;
const QUANTILE_ROWS = 10_000;

export function isSampled(data: Dataset, specification: Specification): boolean {
  return data.rows > 2 * sampleSize(specification);
}

/** A random sample, which always has some of the gross rows and of each known group. */
export function evenSample({ data, specification }: Likelihood, seed: number): Dataset {
  return selectRows(data, [...sampledRows(data, sampleSize(specification), seed)]);
}

/** Half a sample, and the rows that a fit explains worst: a group too rare for the sample is among them. */
export function sampleWithMisfits(likelihood: Likelihood, parameters: Parameters, seed: number): Dataset {
  const { data, specification } = likelihood;
  const densities = logDensities(likelihood, parameters);
  const stride = Math.ceil(data.rows / QUANTILE_ROWS);
  const some = new Float64Array(Math.floor(data.rows / stride)).map((_, index) => densities[index * stride]);
  let misfits: number[] | undefined;
  const rows = sampledRows(data, sampleSize(specification) / 2, seed);
  for (const share of MISFIT_SHARES) {
    const limit = selectQuantile(some, share);
    const isMisfit = (row: number): boolean => densities[row] <= limit;
    misfits = misfits?.filter(isMisfit) ?? positionsWhere(data.rows, isMisfit);
    for (const row of spread(misfits, MISFITS_PER_DEPTH)) rows.add(row);
  }
  return selectRows(data, [...rows]);
}

function sampleSize({ k, sides }: Specification): number {
  return Math.max(FEWEST_SAMPLED, HEADROOM * k * fewestGroupRows(sides));
}

function sampledRows(data: Dataset, size: number, seed: number): Set<number> {
  const known = tabulate(data.knownGroups, (group) =>
    spread(
      positionsWhere(data.rows, (row) => knownGroup(data, row) === group),
      ROWS_PER_KNOWN_GROUP,
    ),
  );
  return new Set([
    ...randomIndices(seededRandom(seed), data.rows, size),
    ...spread(data.grossRows, MOST_GROSS_ROWS),
    ...known.flat(),
  ]);
}
