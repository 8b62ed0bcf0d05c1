// A slip that a rule has found, as the part of a finding that names and mends it.
import { usualDecimals } from '../../model/data/rounding';
import type { Numbers } from '../columns';
import { soleSlip, type SoleSlip } from '../slips/sole-slip';
import type { RawFinding } from '../witness';

export function mendedBy(position: number, found: SoleSlip | undefined): Pick<RawFinding, 'slip' | 'corrections'> {
  if (!found) return {};
  const { slip, meant } = found;
  return {
    slip: { name: slip.name, sentence: ({ number }) => slip.sentence(number(position, meant), '') },
    corrections: [{ position, value: meant }],
  };
}

/** Dates and times are not written in the digits of their values, so no slip is looked for in them. */
export function mendedWithin(
  column: Numbers,
  value: number,
  low: number,
  high: number,
): Pick<RawFinding, 'slip' | 'corrections'> {
  if (!hasPlainDigits(column)) return {};
  const written = { value, decimals: usualDecimals(column.values) };
  return mendedBy(
    column.position,
    soleSlip(written, (meant) => meant >= low && meant <= high),
  );
}

export function hasPlainDigits({ isDate, notation }: Numbers): boolean {
  return !isDate && notation.scale !== 'duration';
}
