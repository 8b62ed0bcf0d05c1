// The step to which a column was rounded, found from its values so that no unit is special, and the variance floor that it sets.
import { countWhere, indices, tiesOf, valuesWhere } from '../../common/arrays';
import { remembered } from '../../common/remembered';

/** The smallest gap between values may be up to this many steps. */
const MOST_STEPS_IN_SMALLEST_GAP = 1000;
const GAPS_TRIED = 200;
const COMMON_SHARE = 0.7;
/** Fewer values may lie on a coarse grid by accident. */
const FEWEST_COMMON_VALUES = 5;

const DECIMALS = { most: 8, share: 0.95, sample: 500 };

interface Gap {
  readonly size: number;
  /** How far floating point may have moved the size. */
  readonly error: number;
}

/** The variance at which a Gaussian's density peaks at 1 / step. */
export function floorOf(step: number): number {
  return step ** 2 / (2 * Math.PI);
}

export function stepOf(floor: number): number {
  return Math.sqrt(2 * Math.PI * floor);
}

/** The greatest common divisor of the gaps between sorted values, or 0 when they lie on no grid. */
export function roundingStep(sorted: Float64Array): number {
  const { gaps, smallest } = gapsAmong(sorted);
  if (gaps.length < 2) return gaps.length === 0 ? 0 : smallest.size;
  for (let steps = 1; steps <= MOST_STEPS_IN_SMALLEST_GAP; steps++) {
    const step = smallest.size / steps;
    if (gaps.every((gap) => isMultiple(gap, step, smallest.error / smallest.size))) return step;
  }
  return 0;
}

/** The first few that are no floating-point error, and the smallest of all. */
function gapsAmong(sorted: Float64Array): { gaps: Gap[]; smallest: Gap } {
  const found = { gaps: [] as Gap[], smallest: { size: Infinity, error: NaN } };
  for (let index = 1; index < sorted.length; index++) {
    const size = sorted[index] - sorted[index - 1];
    const error = 8 * Number.EPSILON * Math.max(Math.abs(sorted[index]), Math.abs(sorted[index - 1]));
    if (size <= error) continue;
    if (found.gaps.length < GAPS_TRIED) found.gaps.push({ size, error });
    if (size < found.smallest.size) found.smallest = { size, error };
  }
  return found;
}

/**
 * The step of the values that most rows share, or 0 when they share none. One 172.5 among heights in whole
 * centimetres halves the rounding step, and would make every tie of the others look remarkable.
 */
export function commonStep(sorted: Float64Array): number {
  let covered = 0;
  const commonest = tiesOf(sorted)
    .sort((left, right) => right.rows - left.rows)
    .filter(({ rows }) => (covered += rows) - rows < COMMON_SHARE * sorted.length);
  if (covered < COMMON_SHARE * sorted.length || commonest.length < FEWEST_COMMON_VALUES) return 0;
  return roundingStep(Float64Array.from(commonest, ({ value }) => value).sort());
}

function isMultiple(gap: Gap, step: number, relativeStepError: number): boolean {
  const ratio = gap.size / step;
  return Math.abs(ratio - Math.round(ratio)) <= gap.error / step + ratio * relativeStepError;
}

/** The fewest decimals that write nearly all the values, unless that is more than anyone types. */
export const usualDecimals = remembered((values: Float64Array): number | undefined => {
  const sample = valuesWhere(values.subarray(0, DECIMALS.sample), (value) => !Number.isNaN(value));
  const isEnough = (decimals: number): boolean => {
    const power = Number(`1e${decimals}`);
    const isWritten = (row: number): boolean => Math.round(sample[row] * power) / power === sample[row];
    return countWhere(sample.length, isWritten) >= DECIMALS.share * sample.length;
  };
  return indices(DECIMALS.most + 1).find(isEnough);
});
