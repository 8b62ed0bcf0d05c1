import { positionsWhere } from '../../common/arrays';
import { digitsOf, type Slip } from './slip';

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
