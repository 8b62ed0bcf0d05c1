import { positionsWhere } from '../../common/arrays';
import { digitsOf, type Origin, type Slip } from './slip';

/** It is spread over the digits of the value that was meant. */
const SHARE = 0.03;

export const DOUBLED_DIGIT: Slip = {
  name: 'doubled digit',
  origins({ value }) {
    const [sign, whole, fraction] = digitsOf(value);
    return positionsWhere(whole.length, (at) => whole[at] === whole[at - 1]).map((at) => ({
      meant: Number(sign + whole.slice(0, at) + whole.slice(at + 1) + fraction),
      share: SHARE / (whole.length - 1),
    }));
  },
  sentence: (correction) => `It may be ${correction} with a digit doubled.`,
};

export const LOST_DIGIT: Slip = {
  name: 'lost digit',
  origins({ value }, reach) {
    const [[sign, whole, fraction], origins] = [digitsOf(value), [] as Origin[]];
    for (let at = 0; at <= whole.length && whole !== '' && 10 ** whole.length <= reach; at++)
      for (let digit = at === 0 ? 1 : 0; digit <= 9; digit++) {
        const digits = `${whole.slice(0, at)}${digit}${whole.slice(at)}`;
        origins.push({ meant: Number(sign + digits + fraction), share: SHARE / digits.length });
      }
    return origins;
  },
  sentence: (correction) => `It may be ${correction} with a digit lost.`,
  vagueSentence: 'It may have lost a digit.',
};
