import { mapped } from '../../common/arrays';
import type { Slip } from './slip';

/** Later digits are too small to show. */
const SWAPS_TRIED = 3;

export const SWAPPED_DIGITS: Slip = {
  name: 'swapped digits',
  origins: ({ value }) => mapped(digitSwaps(value), (meant) => ({ meant, share: 0.075 })),
  sentence: (correction) => `It may be ${correction} with two digits swapped.`,
};

function digitSwaps(value: number): number[] {
  const text = String(value);
  const swaps: number[] = [];
  for (let at = 0; at + 1 < text.length && swaps.length < SWAPS_TRIED && !text.includes('e'); at++) {
    const next = text[at + 1] === '.' ? at + 2 : at + 1;
    const putsZeroFirst = next === at + 1 && text[next] === '0' && at === Number(value < 0);
    if (text[at] < '0' || text[at] === text[next] || putsZeroFirst) continue;
    swaps.push(Number(text.slice(0, at) + text[next] + text.slice(at + 1, next) + text[at] + text.slice(next + 1)));
  }
  return swaps;
}
