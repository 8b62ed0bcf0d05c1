import { DECIMAL_POINT } from './decimal-point';
import { LOST_SIGN } from './lost-sign';
import type { Slip } from './slip';
import { DOUBLED_DIGIT, LOST_DIGIT } from './stray-digit';
import { ADDED_ZERO, LOST_ZERO } from './stray-zero';
import { SWAPPED_CELLS } from './swapped-cells';
import { SWAPPED_DIGITS } from './swapped-digits';
import { OTHER_UNIT } from './unit';
import { ZERO_FOR_MISSING } from './zero-for-missing';

export const SLIPS: readonly Slip[] = [
  DECIMAL_POINT,
  OTHER_UNIT,
  LOST_SIGN,
  SWAPPED_DIGITS,
  ADDED_ZERO,
  LOST_ZERO,
  DOUBLED_DIGIT,
  LOST_DIGIT,
  ZERO_FOR_MISSING,
  SWAPPED_CELLS,
];
