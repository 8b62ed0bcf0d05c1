import { quantileOfSorted } from '../../src/common/arrays';

export function timed<T>(work: () => T) {
  const began = performance.now();
  const result = work();
  return { seconds: (performance.now() - began) / 1000, result };
}

/** Runs the rivals in turn, so that a busy moment costs them all alike, and keeps each one's median time. */
export function inTurn<T extends { seconds: number }>(rounds: number, rivals: readonly (() => T)[]): T[] {
  const runs = Array.from({ length: rounds }, () => rivals.map((rival) => rival()));
  return rivals.map((_, index) => {
    const times = Float64Array.from(runs, (round) => round[index].seconds).sort();
    return { ...runs[0][index], seconds: quantileOfSorted(times, 0.5) };
  });
}
