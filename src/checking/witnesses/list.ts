import type { Witness } from '../witness';
import { CELL_SCORE } from './cell-score';
import { CODES } from './codes';
import { FORM } from './form';
import { MALFORMED } from './malformed';
import { NEIGHBOURS } from './neighbours';
import { OWN_SUBJECT } from './own-subject';
import { RANGE } from './range';
import { REPEATS } from './repeats';
import { SPELLING } from './spelling';
import { SUMS } from './sums';

export const WITNESSES: readonly Witness<unknown>[] = [
  CELL_SCORE,
  SUMS,
  NEIGHBOURS,
  OWN_SUBJECT,
  RANGE,
  CODES,
  FORM,
  SPELLING,
  REPEATS,
  MALFORMED,
];
