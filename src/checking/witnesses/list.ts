import type { Witness } from '../witness';
import { CELL_SCORE } from './cell-score';

export const WITNESSES: readonly Witness<unknown>[] = [CELL_SCORE];
