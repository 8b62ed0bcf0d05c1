// A first look at a file, from which a user chooses columns.
import { fingerprintOf } from '../common/fingerprint';
import { InputError } from '../common/input-error';
import { decide, explicitRequest, type Decided } from '../fitting/choosing/decide';
import { load, type Loaded } from '../fitting/choosing/load';
import type { ColumnRole } from '../fitting/choosing/roles';
import { parseOptions, type OptionTexts } from '../fitting/request/options';
import { chosenColumns, columnsOf, type ColumnChoice } from '../fitting/request/request';
import type { Transform } from '../model/data/transforms';
import type { ColumnPreview } from '../table/columns/table';
import type { Source } from '../table/csv/dialect';
import { openSheet } from '../table/open';

export interface ColumnOverview extends Pick<ColumnPreview, 'name' | 'reference' | 'samples'> {
  readonly role: ColumnRole;
  /** Whether it can be read as numbers. */
  readonly isNumeric: boolean;
  /** The one that `check` would choose. */
  readonly transform?: Transform;
}

export interface Overview {
  /** Tells whether the file is as it was. */
  readonly fingerprint: string;
  readonly columns: readonly ColumnOverview[];
  /** What `check` would fit. */
  readonly suggestion: ColumnChoice;
}

export function overview(input: Source, options: OptionTexts): Overview {
  const sheet = openSheet(input, parseOptions(options));
  // Transforms that were named belong to an earlier choice of columns.
  const transform = options.transform === 'none' ? 'none' : 'auto';
  const loaded = load(sheet, { command: 'check', responses: [], covariates: [], options: { ...options, transform } });
  const decided = tryToDecide(loaded);
  const suggestion = columnsOf(decided ? explicitRequest(decided) : loaded.request);
  const columns = sheet.previews().map(({ name, reference, samples, kind }, position): ColumnOverview => {
    const surveyed = loaded.surveyed?.[position]?.position === position ? loaded.surveyed[position] : undefined;
    return {
      name,
      reference,
      samples,
      role: surveyed?.role ?? (kind === 'text' ? 'text' : 'measurement'),
      isNumeric: surveyed ? surveyed.numbers > 0 : kind !== 'text',
      transform: decided?.transformations[chosenColumns(suggestion).indexOf(reference)]?.transform,
    };
  });
  return { fingerprint: fingerprintOf(input), columns, suggestion };
}

/** Another choice of columns may still be fitted, so a refusal waits for the fit. */
function tryToDecide(loaded: Loaded): Decided | undefined {
  try {
    return decide(loaded);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
