// On a large table the starts race on samples, and only the winners meet all the rows.
import { indices, positionsWhere, selectQuantile, spread } from '../../common/arrays';
import { knownGroup, selectRows, type Dataset } from '../data/dataset';
import { Likelihood } from '../kernel/likelihood';
import { randomIndices, seededRandom } from '../maths/random';
import type { Parameters } from '../mixture/parameters';
import { fewestGroupRows, type Specification } from '../mixture/specification';

const FEWEST_SAMPLED = 1000;
/** A sample holds this many times the rows that its groups need. */
const HEADROOM = 8;
const GROWTH = 4;

const MOST_GROSS_ROWS = 20;
const ROWS_PER_KNOWN_GROUP = 50;
/** Misfits are drawn from the least likely rows at each of these depths. */
const MISFIT_SHARES = [0.02, 0.002, 0.0002];
const MISFITS_PER_DEPTH = 100;
const QUANTILE_ROWS = 10_000;

/** A row of this many columns costs no more than a narrower one. One with gaps costs as one of twice its columns. */
export const FEW_COLUMNS = 6;
/** Rows times columns squared. */
const COSTLY = 9e4;

/** Whether a full search of every k would keep the user waiting. */
export function isCostly({ rows, columns, hasGaps }: Pick<Dataset, 'rows' | 'columns' | 'hasGaps'>): boolean {
  return rows * (Math.max(columns, FEW_COLUMNS) * (hasGaps ? 2 : 1)) ** 2 > COSTLY;
}

export function isSampled(data: Dataset, specification: Pick<Specification, 'k' | 'sides'>): boolean {
  return data.rows > 2 * sampleSize(specification);
}

/** A random sample, which always has some of the gross rows and of each known group. */
export function evenSample(whole: Dataset, specification: Specification, seed: number): Likelihood {
  return new Likelihood(specification, selectRows(whole, [...sampledRows(whole, sampleSize(specification), seed)]));
}

/** A sample of four times the rows. It is the whole table once that is not much longer. */
export function grownSample(whole: Dataset, { specification, data }: Likelihood, seed: number): Likelihood {
  const size = GROWTH * data.rows;
  return new Likelihood(
    specification,
    whole.rows <= 2 * size ? whole : selectRows(whole, [...sampledRows(whole, size, seed)]),
  );
}

/** Half a sample, and the rows that a fit explains worst: a group too rare for the sample is among them. */
export function sampleWithMisfits(likelihood: Likelihood, parameters: Parameters, seed: number): Dataset {
  const { data, specification } = likelihood;
  const densities = likelihood.logDensities(parameters);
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

function sampleSize({ k, sides }: Pick<Specification, 'k' | 'sides'>): number {
  return Math.max(FEWEST_SAMPLED, HEADROOM * k * fewestGroupRows(sides));
}

function sampledRows(data: Dataset, size: number, seed: number): Set<number> {
  const random = randomIndices(seededRandom(seed), data.rows, size);
  return new Set([...random, ...spread(data.grossRows, MOST_GROSS_ROWS), ...knownRows(data)]);
}

function knownRows(data: Dataset): number[] {
  const ofGroup = (group: number): number[] => positionsWhere(data.rows, (row) => knownGroup(data, row) === group);
  return indices(data.knownGroups).flatMap((group) => spread(ofGroup(group), ROWS_PER_KNOWN_GROUP));
}
