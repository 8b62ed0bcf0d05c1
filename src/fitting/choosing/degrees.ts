// The highest power of each covariate.
import { sortedNumbers, sum } from '../../common/arrays';
import { bestCurve } from '../../model/choice/curves';
import { transformedColumns, type Columns } from '../../model/choice/effects';
import type { Transformation } from '../../model/data/transforms';
import { fewestRowsFor } from '../request/sides';
import { tooFewRows, type Refusal } from './refusals';
import { measurementsOf, type UsableColumns } from './usable-columns';

/** A row that lacks a curved covariate says nothing about the line. So a curve is not chosen where more than this share do. */
const MOST_GAPS = 0.05;
/** Nor one that would have fewer rows than this for each of its coefficients. */
const ROWS_PER_COEFFICIENT = 10;

export function degreesOf(usable: UsableColumns, transformations: readonly Transformation[]): number[] | Refusal {
  const { options, dimensions, profiles, table } = usable;
  const { covariates, responses, terms } = dimensions;
  // A polynomial through every distinct value leaves nothing for a higher power to do.
  const limits = profiles.slice(0, covariates).map(({ distinctValues }) => (responses > 0 ? distinctValues - 1 : 1));
  if (options.degree !== 'auto') {
    const degrees = limits.map((limit) => Math.min(limit, Number(options.degree)));
    const needed = fewestRowsFor({ ...dimensions, terms: terms + sum(degrees) - covariates }, options);
    return (options.degree > 1 && tooFewRows(usable, needed, `a curve of degree ${options.degree}`)) || degrees;
  }
  const all = transformedColumns(
    measurementsOf(usable).map(({ values }) => values),
    transformations,
    profiles,
  );
  const part = (from: number, to?: number): Columns => ({
    values: all.values.slice(from, to),
    profiles: all.profiles.slice(from, to),
  });
  const rows = table.lines.length;
  const affordable = limits.map((limit, column) =>
    sortedNumbers(all.values[column]).length < (1 - MOST_GAPS) * rows
      ? 1
      : Math.max(1, Math.min(limit - 1, Math.floor(rows / ROWS_PER_COEFFICIENT) - covariates - terms)),
  );
  const curve = responses > 0 ? bestCurve(part(0, covariates), part(covariates), affordable) : undefined;
  return limits.map((_, column) => (column === curve?.covariate ? curve.degree : 1));
}
