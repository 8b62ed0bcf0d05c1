// A first look at a file, from which a user chooses columns.
import { quickFingerprintOf } from '../common/fingerprint';
import { isRefusal } from '../fitting/choosing/refusals';
import { withLine } from '../fitting/choosing/choose-line';
import { planOf } from '../fitting/choosing/planner';
import { openProposal } from '../fitting/choosing/proposal';
import type { ColumnRole } from '../fitting/choosing/roles';
import type { Options } from '../fitting/request/options';
import { chosenColumns, columnsOf, type ColumnChoice } from '../fitting/request/request';
import type { Transform } from '../model/data/transforms';
import type { ColumnPreview } from '../table/columns/table';
import type { Source } from '../table/csv/dialect';
import { openSheet } from '../table/open';

export interface ColumnOverview extends Pick<ColumnPreview, 'name' | 'reference' | 'samples'> {
  readonly role: ColumnRole;
  /** Whether it can be read as numbers. */
  readonly isNumeric: boolean;
  /** It holds two words, and so can be a response too. */
  readonly hasTwoWords?: boolean;
  /** Why it has its part in the suggestion, or has none. */
  readonly reason?: string;
  /** The one that `check` would choose. */
  readonly transform?: Transform;
}

export interface Overview {
  /** Tells whether the file still has these columns. */
  readonly fingerprint: string;
  readonly columns: readonly ColumnOverview[];
  /** What `check` would fit. */
  readonly suggestion: ColumnChoice;
}

export function overview(input: Source, options: Options): Overview {
  const sheet = openSheet(input, options);
  // Transforms that were named belong to an earlier choice of columns.
  const transform = { ...options.transform, columns: [] };
  const request = { command: 'check' as const, responses: [], covariates: [], options: { ...options, transform } };
  const proposal = withLine(openProposal(sheet, request));
  // Another choice of columns may still be fitted, so a refusal waits for the fit.
  const settled = planOf({ proposal, preset: 'check' });
  const plan = isRefusal(settled) ? undefined : settled;
  const suggestion = columnsOf((plan ?? proposal).request);
  const { reasons } = plan?.dimensions.distribution ? proposal : (proposal.otherwise ?? proposal);
  const columns = sheet.previews().map(({ name, reference, samples, kind, distinct }, position): ColumnOverview => {
    const surveyed = proposal.surveyed?.[position]?.position === position ? proposal.surveyed[position] : undefined;
    return {
      name,
      reference,
      samples,
      role: surveyed?.role ?? (kind === 'text' ? 'text' : 'measurement'),
      reason: reasons?.get(reference),
      isNumeric: surveyed ? surveyed.numbers > 0 : kind !== 'text',
      hasTwoWords: (kind === 'text' && distinct === 2) || undefined,
      transform: plan?.transformations[chosenColumns(suggestion).indexOf(reference)]?.transform,
    };
  });
  return { fingerprint: quickFingerprintOf(input), columns, suggestion };
}
