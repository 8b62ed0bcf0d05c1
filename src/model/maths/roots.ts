const HALVINGS = 40;

/** Where a rising function that is known to cross 0 between the two ends does so. */
export function rootBetween(low: number, high: number, rising: (value: number) => number): number {
  for (let step = 0; step < HALVINGS && low < high; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
