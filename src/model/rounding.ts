// The step to which a column was rounded, found from its values so that no unit is special.

/** The smallest gap between values may be up to this many steps. */
const MOST_STEPS_IN_SMALLEST_GAP = 1000;
const GAPS_TRIED = 200;

interface Gap {
  readonly size: number;
  /** How far floating point may have moved the size. */
  readonly error: number;
}

/** The greatest common divisor of the gaps between sorted values, or 0 when they lie on no grid. */
export function roundingStep(sorted: Float64Array): number {
  const gaps: Gap[] = [];
  let smallest: Gap = { size: Infinity, error: 0 };
  for (let index = 1; index < sorted.length; index++) {
    const size = sorted[index] - sorted[index - 1];
    const error = 8 * Number.EPSILON * Math.max(Math.abs(sorted[index]), Math.abs(sorted[index - 1]));
    if (size <= error) continue;
    if (gaps.length < GAPS_TRIED) gaps.push({ size, error });
    if (size < smallest.size) smallest = { size, error };
  }
  if (gaps.length < 2) return gaps.length === 0 ? 0 : smallest.size;
  for (let steps = 1; steps <= MOST_STEPS_IN_SMALLEST_GAP; steps++) {
    const step = smallest.size / steps;
    if (gaps.every((gap) => isMultiple(gap, step, smallest.error / smallest.size))) return step;
  }
  return 0;
}

function isMultiple(gap: Gap, step: number, relativeStepError: number): boolean {
  const ratio = gap.size / step;
  return Math.abs(ratio - Math.round(ratio)) <= gap.error / step + ratio * relativeStepError;
}
