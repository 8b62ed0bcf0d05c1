import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** Draws that are thrown away, because the generator's first ones are alike for nearby seeds. */
const WARM_UP = 8;

/** A stream of its own for each list of keys, so that no task's draws depend on another's. */
export function seededRandom(...keys: number[]): Random {
  const generator = xoroshiro128plus(
    keys.reduce((seed, key) => Math.imul(seed ^ (seed >>> 15) ^ key, 0x9e3779b1) + 1, 0),
  );
  for (let draw = 0; draw < WARM_UP; draw++) generator.next();
  return () => uniformFloat64(generator);
}

export function randomIndex(random: Random, length: number): number {
  return Math.floor(random() * length);
}

/** A standard normal draw, by Box and Muller's transform. */
export function randomNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** `count` distinct indices below `length`, by Floyd's algorithm. */
export function randomIndices(random: Random, length: number, count: number): number[] {
  const chosen = new Set<number>();
  for (let limit = Math.max(0, length - count); limit < length; limit++) {
    const index = randomIndex(random, limit + 1);
    chosen.add(chosen.has(index) ? limit : index);
  }
  return [...chosen];
}
