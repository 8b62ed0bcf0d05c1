// A column's format, which both reads and writes its cells.
import { isDateOrder, type Notation } from '../columns/table';
import { splitBound, standIn } from './bounds';
import { readDate, writeDate } from './dates';
import { readDuration, underAMinute, writeDuration } from './durations';
import { readNumber } from './numbers';
import { powerOf, scaled, splitSuffix } from './suffixes';
import { writeNumber } from './write-number';

export interface Format {
  /** NaN for a gap, and for text that is not written as the column's cells are. */
  read(text: string): number;
  /** `like` is the text to be replaced. Its currency, unit and the like are kept. */
  write(value: number, like: string): string;
}

export function formatOf(notation: Notation): Format {
  const { convention, suffixes, refusesBare, scale } = notation;
  if (isDateOrder(convention))
    return { read: (text) => readDate(text, convention), write: (days, like) => writeDate(days, like, convention) };
  if (scale === 'duration')
    return {
      read: (text) => (text.includes(':') ? readDuration(text) : underAMinute(readNumber(text, convention))),
      write: writeDuration,
    };
  const read = (text: string): number => {
    const [bound, parts] = [splitBound(text), splitSuffix(text)];
    if (bound) return standIn(bound, read(bound.limit));
    if (parts && scale === 'multiple' && powerOf(parts.suffix) > 0)
      return scaled(readNumber(parts.number, convention), powerOf(parts.suffix));
    if (parts) return suffixes.includes(parts.suffix) ? readNumber(parts.number, convention) : NaN;
    const value = readNumber(text, convention);
    return refusesBare && value !== 0 ? NaN : value;
  };
  return {
    read,
    write(value, written) {
      const like = splitBound(written)?.limit ?? written;
      if (scale === 'multiple') {
        const suffix = suffixes.findLast((each) => Math.abs(value) >= 10 ** powerOf(each)) ?? '';
        const number = splitSuffix(like)?.number ?? like;
        return writeNumber(scaled(value, -powerOf(suffix)), number, convention, notation) + suffix;
      }
      // Only a 0 goes without such a column's unit.
      const unit = refusesBare && !splitSuffix(like) ? suffixes[0] : '';
      return writeNumber(value, like, convention, notation) + unit;
    },
  };
}
