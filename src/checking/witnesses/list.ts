import type { Witness } from '../witness';
import { CELL_SCORE } from './cell-score';
import { FORM } from './form';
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
  FORM,
  SPELLING,
  REPEATS,
];
