// A column that fixes some rows' labels.
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import { NO_LABEL } from '../../model/data/dataset';
import { LABELS, LEVERAGE } from '../../model/labels/labels';
import type { CategoryColumn } from '../../table/columns/table';

/** What an export writes for a row that it did not label. */
const SKIPPED = 'skipped';

/** Per row, its index in LABELS or NO_LABEL. `lines` has each row's line. */
export function knownLabelsOf(
  { name, names, ofRow }: CategoryColumn,
  lines: Int32Array,
  hasLeverage: boolean,
): Int8Array {
  const texts = names.map((each) =>
    each
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, ' '),
  );
  const labels = texts.map((text) => LABELS.findIndex((label) => label === text));
  return Int8Array.from(ofRow, (index, row) => {
    if (index < 0 || texts[index] === SKIPPED) return NO_LABEL;
    if (labels[index] >= 0 && (hasLeverage || !(labels[index] & LEVERAGE))) return labels[index];
    const found = `On line ${lines[row]}, ${quote(name)} is ${quote(names[index])}`;
    throw new InputError(
      labels[index] < 0
        ? `${found}, which is no label. The labels are ${listed([...LABELS])}. Write one of them, or empty the cell.`
        : `${found}, but a model with fixed covariates or no response has no leverage. Write typical or outlier, or empty the cell.`,
    );
  });
}
