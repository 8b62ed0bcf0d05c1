// The slip that stands out, for a witness that knows only which values would suit.
import { groupBy, maxBy, sum } from '../../common/arrays';
import { SLIPS } from './list';
import { toExactDigits, type Slip, type WrittenValue } from './slip';

/** A slip is named when it has this share of all the explanations. */
export const SURE = 0.75;

export type Range = readonly [low: number, high: number];

export interface SoleSlip {
  readonly slip: Slip;
  readonly meant: number;
  readonly share: number;
}

/** Only a slip in the digits counts: some other unit would explain almost any value. */
export function slipsBehind(written: WrittenValue): SoleSlip[] {
  const decimals = written.decimals ?? 15;
  return SLIPS.filter((slip) => !slip.correction && written.value !== 0).flatMap((slip) =>
    (slip.origins?.(written, Infinity) ?? [])
      .map(({ meant, share }) => ({ slip, share, meant: toExactDigits(meant) }))
      .filter(({ meant }) => Number(meant.toFixed(decimals)) === meant),
  );
}

export function soleSlip(written: WrittenValue, suits: (meant: number) => boolean): SoleSlip | undefined {
  const all = slipsBehind(written).filter(({ meant }) => suits(meant));
  const total = sum(all.map(({ share }) => share));
  const sure = [...groupBy(all, ({ meant }) => meant).values()].find(
    (same) => sum(same.map(({ share }) => share)) > SURE * total,
  );
  return maxBy(sure ?? [], ({ share }) => share);
}

export function isWithin(value: number, [low, high]: Range): boolean {
  return value >= low && value <= high;
}
