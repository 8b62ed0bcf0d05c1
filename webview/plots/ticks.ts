// Where the ticks of a transformed axis go: at round values of the file's own units.
import { tabulate } from '../../src/common/arrays';
import { transformed, untransformed, type Transformation } from '../../src/model/data/transforms';
import type { Range } from './view';

const MOST_TICKS = 7;
const MANTISSAS = [[1], [1, 3], [1, 2, 5]];

/** In transformed units. */
export function transformedTicks({ min, max }: Range, transformation: Transformation): number[] {
  const [low, high] = [min, max].map((end) => untransformed(end, transformation));
  const candidates =
    transformation.transform === 'log' && high > 8 * Math.max(low, 0)
      ? powers(low, high, transformation)
      : multiples(low, high);
  return candidates.map((value) => transformed(value, transformation)).filter((tick) => tick >= min && tick <= max);
}

function powers(low: number, high: number, { shift = 0 }: Transformation): number[] {
  const [first, last] = [Math.max(low, shift, Number.MIN_VALUE), Math.min(high, Number.MAX_VALUE)].map((end) =>
    Math.floor(Math.log10(end)),
  );
  const decades = Math.max(1, last - first + 1);
  const stride = Math.ceil(decades / MOST_TICKS);
  const mantissas = MANTISSAS.findLast((each) => each.length * (decades - 1) <= MOST_TICKS) ?? MANTISSAS[0];
  const ticks = tabulate(Math.ceil(decades / stride), (index) =>
    mantissas.map((mantissa) => mantissa * 10 ** (first + index * stride)),
  );
  return [0, ...ticks.flat()];
}

function multiples(low: number, high: number): number[] {
  const least = (high - low) / MOST_TICKS;
  const step =
    [1, 2, 5, 10].map((mantissa) => mantissa * 10 ** Math.floor(Math.log10(least))).find((each) => each >= least) ??
    least;
  return tabulate(MOST_TICKS + 1, (index) => (Math.ceil(low / step) + index) * step);
}
