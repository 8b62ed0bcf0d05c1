// Trimming (García-Escudero and others, 2010): the least likely rows are in no estimate, and not in the likelihood.

import { selectQuantile, countWhere } from '../../common/arrays';

/** Where the trimmed rows are far out, or there are none, a new row is trimmed once it is this much less likely than any that was kept. */
const FURTHEST_CUT = 5;

export interface Trimming {
  /** Per row, 1 if it counts. */
  readonly kept: Uint8Array;
  readonly logLikelihood: number;
  /** Midway between the last row that is kept and the first that is not. */
  readonly leastLogDensity: number;
}

/** The trimmed rows are rounded down, though 0.29 times 100 is a little less than 29 in floating point. */
export function keptCount(rows: number, trim: number = 0): number {
  return rows - Math.floor(trim * rows * (1 + 2 * Number.EPSILON));
}

export function trimmingOf(logDensities: Float64Array, trim: number): Trimming {
  const rows = logDensities.length;
  const left = rows - keptCount(rows, trim);
  const ranked = logDensities.map((value) => (Number.isNaN(value) ? -Infinity : value));
  const edge = selectQuantile(ranked, left / (rows - 1));
  const below = ranked.subarray(0, left).reduce((highest, value) => Math.max(highest, value), -Infinity);

  let ties = countWhere(rows - left, (rank) => ranked[left + rank] === edge);
  const kept = new Uint8Array(rows);
  let logLikelihood = 0;
  for (let row = 0; row < rows; row++) {
    kept[row] = Number(logDensities[row] > edge || (logDensities[row] === edge && ties-- > 0));
    if (kept[row]) logLikelihood += logDensities[row];
  }
  return {
    kept,
    logLikelihood: edge > -Infinity ? logLikelihood : edge,
    leastLogDensity: Math.max((edge + below) / 2, edge - FURTHEST_CUT),
  };
}
