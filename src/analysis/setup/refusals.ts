// The reasons for which a table cannot be fitted, each with its remedy.
import { countWhere } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import type { Dataset } from '../../model/data/dataset';
import { firstDependence } from '../../model/data/rank';
import type { ColumnProfile } from '../../model/data/scaling';
import { isDiagonal, type Side } from '../../model/mixture/specification';
import type { ReadColumn, Table } from '../../table/columns/table';
import type { FitOptions } from './options';
import type { Request } from './request';
import type { Dimensions } from './sides';
import { ColumnError } from './suggested';

/** Beyond these, a variance in the file's units is no longer a double. */
const [SMALLEST_SCALE, LARGEST_SCALE] = [1e-100, 1e60];

export function checkChoice({ covariates, responses }: Dimensions, options: FitOptions): void {
  if (covariates === 0)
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
  { covariates }: Dimensions,
  needed: number,
  purpose: string,
): void {
  if (lines.length >= needed) return;
  const gaps = whole.map(({ values }) => countWhere(values.length, (row) => Number.isNaN(values[row])));
  const mostGaps = Math.max(...gaps);
  const { name, position } = whole[mostGaps > 0 ? gaps.lastIndexOf(mostGaps) : covariates - 1];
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
      mostGaps > 0
        ? `${quote(name)} was left out, because its gaps leave too few rows.`
        : `${quote(name)} was left out, because there are too few rows for so many columns.`,
  });
}

export function checkSpread(table: Table, profiles: readonly ColumnProfile[], dimensions: Dimensions): void {
  profiles.forEach(({ distinctValues, centre, scale }, index) => {
    const { name, position } = table.columns[index];
    const role = index < dimensions.covariates ? 'covariate' : 'response';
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
  data: Dataset,
  { covariates, responses, suggested = [] }: Request,
  structures: readonly Side[][],
): void {
  if (responses.length === 0 && structures.some(([side]) => isDiagonal(side))) return;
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
