// Whether the rows thin out between two places on an axis. It counts rows, because a fitted mixture ripples over an even spread.
import { tabulate } from '../../common/arrays';

/** The way from one place to the other has this many bins, and half as many lie beyond each. */
const BINS = 16;
/** In bins. Narrower valleys are mostly the luck of where the rows fell. */
const WIDTHS = { valley: [4, 8, 12], peak: [2, 4, 8] };
/** In a long table any ripple is significant. So a valley has to be significantly below this share of the peaks. */
const SHALLOWEST = 0.7;

interface Window {
  readonly from: number;
  readonly width: number;
  readonly rows: number;
}

/**
 * In standard errors, how far the emptiest window between the places is below the fullest at each of them.
 * The places are at 0 and 1, and a row counts for its weight. No peak is taken to be narrower than its place's `breadths`.
 */
export function valleyDepth(positions: Float64Array, weights: Float64Array, breadths: readonly number[]): number {
  const below = rowsBelow(positions, weights);
  const windowAt = (from: number, width: number): Window => ({ from, width, rows: below[from + width] - below[from] });
  const [left, right] = [BINS / 2, 1.5 * BINS].map((place, end) =>
    WIDTHS.peak
      .filter((width, at) => width >= BINS * breadths[end] || at === WIDTHS.peak.length - 1)
      .flatMap((width) => tabulate(width + 1, (shift) => windowAt(place - shift, width))),
  );
  const valleys = WIDTHS.valley.flatMap((width) => tabulate(BINS - width + 1, (at) => windowAt(BINS / 2 + at, width)));
  return Math.max(...valleys.map((valley) => Math.min(rise(left, valley), rise(right, valley))));
}

/** For each edge of a bin. */
function rowsBelow(positions: Float64Array, weights: Float64Array): Float64Array {
  const below = new Float64Array(2 * BINS + 1);
  for (let row = 0; row < positions.length; row++) {
    const bin = Math.floor(BINS * (positions[row] + 0.5));
    if (bin >= 0 && bin < 2 * BINS) below[bin + 1] += weights[row];
  }
  for (let bin = 1; bin < below.length; bin++) below[bin] += below[bin - 1];
  return below;
}

/** To the highest of the peaks that lie clear of the valley. */
function rise(peaks: readonly Window[], valley: Window): number {
  let highest = 0;
  for (const peak of peaks)
    if (peak.from >= valley.from + valley.width || valley.from >= peak.from + peak.width)
      highest = Math.max(highest, excess(peak, valley));
  return highest;
}

/** The root of the binomial likelihood ratio, or 0 where the peak is no higher than it has to be. */
function excess(peak: Window, valley: Window): number {
  const rows = peak.rows + valley.rows;
  const expected = (rows * peak.width) / (peak.width + SHALLOWEST * valley.width);
  if (!(peak.rows > expected)) return 0;
  const term = (found: number, due: number): number => (found > 0 ? found * Math.log(found / due) : 0);
  return Math.sqrt(2 * Math.max(0, term(peak.rows, expected) + term(valley.rows, rows - expected)));
}
