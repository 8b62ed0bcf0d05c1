// A rounding step and the variance floor that it sets.

/** The variance at which a Gaussian's density peaks at 1 / step. */
export function floorOf(step: number): number {
  return step ** 2 / (2 * Math.PI);
}

export function stepOf(floor: number): number {
  return Math.sqrt(2 * Math.PI * floor);
}
