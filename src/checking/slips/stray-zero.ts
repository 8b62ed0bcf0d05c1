import { digitsOf, type Slip } from './slip';

/** After the first digit, where a 0 is easily typed too soon or too late. */
const SHARE = 0.075;

export const ADDED_ZERO: Slip = {
  name: 'added zero',
  origins({ value }) {
    const [sign, whole, fraction] = digitsOf(value);
    return whole[1] === '0' ? [{ meant: Number(sign + whole[0] + whole.slice(2) + fraction), share: SHARE }] : [];
  },
  sentence: (correction) => `It may be ${correction} with a 0 added.`,
};

export const LOST_ZERO: Slip = {
  name: 'lost zero',
  origins({ value }) {
    const [sign, whole, fraction] = digitsOf(value);
    return whole === '' ? [] : [{ meant: Number(`${sign}${whole[0]}0${whole.slice(1)}${fraction}`), share: SHARE }];
  },
  sentence: (correction) => `It may be ${correction} with a 0 lost.`,
};
