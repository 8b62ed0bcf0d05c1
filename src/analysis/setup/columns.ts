import type { Scaling } from '../../model/data/scaling';

export interface ColumnReport extends Scaling {
  readonly name: string;
  /** How to find the column in another file. */
  readonly reference: string;
  readonly isDate: boolean;
  /** The values that stand for "missing", if there are any. */
  readonly missingCodes?: readonly number[];
}
