// Labels that the file gives.
import { knownLabel, NO_LABEL } from '../data/dataset';
import type { Likelihood } from '../kernel/likelihood';
import { LEVERAGE, OUTLYING } from './labels';

/** `flags` has a bit per side for each row. Those of the rows whose label is known are replaced. */
export function withKnownFlags({ specification: { sides }, data }: Likelihood, flags: Uint8Array): Uint8Array {
  if (!data.hasKnownLabels) return flags;
  return flags.map((own, row) => {
    const label = knownLabel(data, row);
    if (label === NO_LABEL) return own;
    return sides.length === 1 ? label : (label & LEVERAGE ? 0b01 : 0) | (label & OUTLYING ? 0b10 : 0);
  });
}
