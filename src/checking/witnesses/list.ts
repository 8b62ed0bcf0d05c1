import type { Witness } from '../witness';
import { BLOCKS } from './blocks';
import { CELL_SCORE } from './cell-score';
import { CODES } from './codes';
import { PARTS_OF_DATES } from './date-parts';
import { FORM } from './form';
import { HEADER } from './header';
import { KEYS } from './keys';
import { MALFORMED } from './malformed';
import { NEIGHBOURS } from './neighbours';
import { ORDER } from './order';
import { OWN_SUBJECT } from './own-subject';
import { RANGE } from './range';
import { REPEATS } from './repeats';
import { SPELLING } from './spelling';
import { STUCK } from './stuck';
import { SUMS } from './sums';

export const WITNESSES: readonly Witness<unknown>[] = [
  CELL_SCORE,
  SUMS,
  NEIGHBOURS,
  OWN_SUBJECT,
  RANGE,
  BLOCKS,
  ORDER,
  PARTS_OF_DATES,
  KEYS,
  STUCK,
  CODES,
  FORM,
  SPELLING,
  REPEATS,
  MALFORMED,
  HEADER,
];
