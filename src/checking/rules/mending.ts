// A slip that a rule has found, as the part of a finding that names and mends it.
import { usualDecimals } from '../../model/data/rounding';
import type { Numbers } from '../columns';
import { isWithin, soleSlip, type Range, type SoleSlip } from '../slips/sole-slip';
import type { RawFinding, Saying } from '../witness';

type Mending = Pick<RawFinding, 'slip' | 'corrections'>;

/** `subject` is what the sentence calls the cell. */
export function mendedBy(position: number, { slip, meant }: SoleSlip, subject: string = 'It'): Mending {
  const sentence: Saying = ({ number }) => slip.sentence(number(position, meant), '').replace(/^It/, () => subject);
  return { slip: { name: slip.name, sentence }, corrections: [{ position, value: meant }] };
}

/** Dates and times are not written in the digits of their values, so no slip is looked for in them. */
export function mendedWithin(column: Numbers, value: number, range: Range): Mending {
  if (!hasPlainDigits(column)) return {};
  const found = soleSlip({ value, decimals: usualDecimals(column.values) }, (meant) => isWithin(meant, range));
  return found ? mendedBy(column.position, found) : {};
}

export function hasPlainDigits({ isDate, notation }: Numbers): boolean {
  return !isDate && notation.scale !== 'duration';
}
