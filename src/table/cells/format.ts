// A column's format, which both reads and writes its cells.
import { isDateOrder, type Notation } from '../columns/table';
import { readDate, writeDate } from './dates';
import { readNumber } from './numbers';
import { splitSuffix } from './suffixes';
import { writeNumber } from './write-number';

export interface Format {
  /** NaN for a gap, and for text that is not written as the column's cells are. */
  read(text: string): number;
  /** `like` is the text to be replaced. Its currency, unit and the like are kept. */
  write(value: number, like: string): string;
}

export function formatOf({ convention, suffixes, refusesBare, ...style }: Notation): Format {
  if (isDateOrder(convention))
    return { read: (text) => readDate(text, convention), write: (days, like) => writeDate(days, like, convention) };
  return {
    read(text) {
      const parts = splitSuffix(text);
      if (parts) return suffixes.includes(parts.suffix) ? readNumber(parts.number, convention) : NaN;
      const value = readNumber(text, convention);
      return refusesBare && value !== 0 ? NaN : value;
    },
    write(value, like) {
      // Only a 0 goes without such a column's unit.
      const unit = refusesBare && !splitSuffix(like) ? suffixes[0] : '';
      return writeNumber(value, like, convention, style) + unit;
    },
  };
}
