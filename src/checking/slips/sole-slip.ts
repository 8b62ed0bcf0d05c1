// The slip that stands out, for a witness that knows only which values would suit.
import { groupBy, maxBy, sum } from '../../common/arrays';
import { SLIPS } from './list';
import type { Slip, WrittenValue } from './slip';

/** It has to have this share of all the slips that would do. */
const SURE = 0.75;

export interface SoleSlip {
  readonly slip: Slip;
  readonly meant: number;
}

/** Only a slip in the digits counts: some other unit would explain almost any value. */
export function slipsBehind(
  written: WrittenValue,
  suits: (meant: number) => boolean,
): (SoleSlip & { share: number })[] {
  const decimals = written.decimals ?? 15;
  return SLIPS.filter((slip) => !slip.correction && written.value !== 0).flatMap((slip) =>
    (slip.origins?.(written, Infinity) ?? [])
      .map(({ meant, share }) => ({ slip, share, meant: Number(meant.toPrecision(14)) }))
      .filter(({ meant }) => Number(meant.toFixed(decimals)) === meant && suits(meant)),
  );
}

export function soleSlip(written: WrittenValue, suits: (meant: number) => boolean): SoleSlip | undefined {
  const all = slipsBehind(written, suits);
  const total = sum(all.map(({ share }) => share));
  const sure = [...groupBy(all, ({ meant }) => meant).values()].find(
    (same) => sum(same.map(({ share }) => share)) > SURE * total,
  );
  return maxBy(sure ?? [], ({ share }) => share);
}
