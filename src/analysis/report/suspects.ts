// Ways to look at the suspects.
import type { Findings, Suspect } from '../../checking/witnesses/cell-score';
import { groupBy, positionsWhere } from '../../common/arrays';
import { isSound, type Model } from '../../fitting/fitted/fit-report';
import type { Frame } from '../../fitting/frame/frame';
import { FAMILIES } from '../../model/families/list';
import type { Edit } from '../../table/csv/edits';
import type { SuspectReport } from './report';

const byRow = new WeakMap<Findings, Map<number, Suspect[]>>();

export function suspectsOf(findings: Findings, row: number): readonly Suspect[] {
  const index = byRow.get(findings) ?? groupBy(findings.suspects, (suspect) => suspect.row);
  byRow.set(findings, index);
  return index.get(row) ?? [];
}

export function worstFirst({ scores, suspects }: Findings): Suspect[] {
  return suspects.toSorted((left, right) => scores[right.row] - scores[left.row]);
}

/** Of one row's suspects, those that were not called correct. A slip that would change such a value is no explanation. */
export function withoutAccepted(suspects: readonly Suspect[], isAccepted: (suspect: Suspect) => boolean): Suspect[] {
  const accepted = suspects.filter(isAccepted).map(({ cell }) => cell.position);
  return suspects
    .filter(({ cell }) => !accepted.includes(cell.position))
    .map((suspect) =>
      suspect.fix?.some(({ cell }) => accepted.includes(cell.position))
        ? { ...suspect, slip: undefined, correction: undefined, fix: undefined }
        : suspect,
    );
}

/** The edits of every named fix, each cell once. None of them empties a cell. */
export function editsOf(suspects: readonly Suspect[]): Edit[] {
  return suspects.flatMap(({ fix }) => fix?.slice(0, 1) ?? []);
}

export function reportSuspect(
  { columns }: Frame,
  { column, value, expected, low, high, slip, correction }: Suspect,
): SuspectReport {
  // A saved fit is read back with rounding error, which should not show.
  const digits = Math.min(15, 6 + Math.max(0, Math.ceil(Math.log10(Math.abs(expected) / (high - low)) || 0)));
  const rounded = (number: number): number =>
    Number(Math.max(-Number.MAX_VALUE / 2, Math.min(number, Number.MAX_VALUE / 2)).toPrecision(digits));
  return {
    column: columns[column].name,
    value,
    expected: rounded(expected),
    low: rounded(low),
    high: rounded(high),
    ...(slip && { slip }),
    ...(correction !== undefined && { correction }),
  };
}

/** The models by which cells are judged: the sound ones of the first family that allows for atypical rows, if there is one. */
export function judgingModels({ models }: { readonly models: readonly Pick<Model, 'family' | 'status'>[] }): number[] {
  const sound = positionsWhere(models.length, (index) => isSound(models[index]));
  const ofFamily = FAMILIES.filter(({ labelsRows }) => labelsRows).map(({ name }) =>
    sound.filter((index) => models[index].family === name),
  );
  return ofFamily.find(({ length }) => length > 0) ?? sound;
}
