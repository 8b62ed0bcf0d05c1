// The reasons for which a table cannot be fitted, each with its remedy.
import { countWhere, sortedNumbers } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import { createDatasetToFit } from '../../model/data/dataset';
import { firstDependence } from '../../model/data/rank';
import type { ColumnProfile } from '../../model/data/scaling';
import { isDiagonal, type Side } from '../../model/mixture/specification';
import type { ReadColumn, Table } from '../../table/columns/table';
import type { FitOptions, GapRule } from '../request/options';
import { chosenColumns, type ColumnChoice, type Request } from '../request/request';
import { ColumnError } from './suggested';

/** Beyond these, a variance in the file's units is no longer a double. */
const [SMALLEST_SCALE, LARGEST_SCALE] = [1e-100, 1e60];

export type Pair = readonly [ReadColumn, ReadColumn];

export function checkChoice(choice: ColumnChoice, options: FitOptions): void {
  const responses = choice.responses.length;
  if (choice.covariates.length + responses === 0)
    throw new InputError(
      'Only categories are chosen, so there is nothing to model. Choose a numeric column too (--y).',
    );
  if (chosenColumns(choice).length === responses)
    throw new InputError(
      'No covariate is chosen. Choose at least one (--x); to group rows with no regression, choose covariates alone.',
    );
  if (responses === 0 && options.covariates === 'fixed') {
    throw new InputError(
      'With fixed covariates and no response there is nothing to model. Choose a response (--y), or let the covariates be random.',
    );
  }
}

/** `whole` are the chosen columns before any row was left out. */
export function checkRows(
  { lines, skipped }: Table,
  whole: readonly ReadColumn[],
  covariates: number,
  needed: number,
  purpose: string,
): void {
  if (lines.length >= needed) return;
  const gaps = whole.map(({ values }) => countWhere(values.length, (row) => Number.isNaN(values[row])));
  const mostGaps = Math.max(...gaps);
  const { name, position } =
    whole[mostGaps > 0 && skipped.length > 0 ? gaps.lastIndexOf(mostGaps) : Math.max(0, covariates - 1)];
  const sentences = [
    `There are too few rows: ${lines.length} usable, and ${purpose} with ${counted(whole.length, 'column')} would need ${needed}.`,
    ...skipped
      .slice(0, 1)
      .map(
        ({ line, reason }) => `Of ${counted(skipped.length, 'row')} left out, the first is on line ${line}: ${reason}`,
      ),
    'Add rows, or ask for fewer columns or groups.',
  ];
  throw new ColumnError(position, {
    refusal: sentences.join(' '),
    note:
      mostGaps > 0 && skipped.length > 0
        ? `${quote(name)} was left out, because its gaps leave too few rows.`
        : `${quote(name)} was left out, because there are too few rows for so many columns.`,
  });
}

export function checkFilled(columns: readonly ReadColumn[], needed: number): void {
  for (const { name, position, values } of columns) {
    const filled = sortedNumbers(values).length;
    if (filled >= needed) continue;
    throw new ColumnError(position, {
      refusal: `Column ${quote(name)} has only ${counted(filled, 'number')}, and it would need ${needed}. Leave it out, or choose fewer columns.`,
      note: `${quote(name)} was left out, because it has only ${counted(filled, 'number')}.`,
    });
  }
}

export function pairsNeverTogether(columns: readonly ReadColumn[]): Pair[] {
  const partial = columns.filter(({ values }) => values.includes(NaN) && !values.every(Number.isNaN));
  return partial.flatMap((second, index) =>
    partial
      .slice(0, index)
      .filter((first) => first.values.every((value, row) => Number.isNaN(value + second.values[row])))
      .map((first): Pair => [first, second]),
  );
}

export function neverTogether([first, second]: Pair): string {
  return `${quote(first.name)} and ${quote(second.name)} are never filled in the same row.`;
}

/** Two columns that are never filled together. They can be grouped side by side, but neither can explain the other. */
export class PairError extends ColumnError {}

/** A pair is refused when just one of its columns is among `related`, or under `skip` when any is. */
export function checkPairs(pairs: readonly Pair[], related: readonly ReadColumn[], missing: GapRule): void {
  const pair = pairs.find(
    (columns) => missing === 'skip' || columns.filter((column) => related.includes(column)).length === 1,
  );
  if (!pair) return;
  const remedy =
    missing === 'skip'
      ? 'So no row is complete. Leave one out, or set --missing use.'
      : 'So neither can explain the other. Leave one out, or give both as covariates with no response.';
  throw new PairError(pair[0].position, {
    refusal: `${neverTogether(pair)} ${remedy}`,
    note: `${quote(pair[0].name)} was left out, because it is never filled together with ${quote(pair[1].name)}.`,
  });
}

export function checkSpread(
  table: Table,
  profiles: readonly ColumnProfile[],
  covariates: number,
  responses: number,
): void {
  profiles.forEach(({ distinctValues, centre, scale }, index) => {
    const { name, position } = table.columns[index];
    const role = index < covariates || index >= covariates + responses ? 'covariate' : 'response';
    if (distinctValues === 1)
      throw new ColumnError(position, {
        refusal: `Column ${quote(name)} is ${centre} in every row, so it cannot be a ${role}. Leave it out.`,
        note: `${quote(name)} was left out, because it does not vary.`,
      });
    if (scale < SMALLEST_SCALE || scale > LARGEST_SCALE)
      throw new ColumnError(position, {
        refusal: `Column ${quote(name)} varies by about ${scale.toPrecision(1)}, which is too extreme to compute with. Express it in another unit.`,
        note: `${quote(name)} was left out, because its values are too extreme to compute with.`,
      });
  });
}

export function checkRank(
  table: Table,
  profiles: readonly ColumnProfile[],
  { covariates, responses, suggested = [] }: Request,
  structures: readonly Side[][],
): void {
  if (responses.length === 0 && structures.some(([side]) => isDiagonal(side))) return;
  const data = createDatasetToFit(
    table.columns.map(({ values }) => values),
    profiles,
  );
  const mayGo = (reference: string): boolean => suggested.includes(reference) && covariates.length > 1;
  const dependence = firstDependence(data, [
    ...covariates.map((reference) => (mayGo(reference) ? 'all' : 'own')),
    // A response that follows a formula can be fitted, which is worth while if any row breaks it.
    ...responses.map((reference) => (mayGo(reference) && data.grossRows.length === 0 ? 'all' : undefined)),
  ]);
  if (!dependence) return;
  const { name, position } = table.columns[dependence.column];
  const others = listed(dependence.on.map((column) => quote(table.columns[column].name)));
  throw new ColumnError(position, {
    refusal: `Column ${quote(name)} is a linear function of ${others}, so the covariates are collinear. Leave one of them out.`,
    note: `${quote(name)} was left out, because it is computed from ${others}.`,
  });
}
