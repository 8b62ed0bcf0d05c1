// How the lines may curve: by the powers that were asked for, or by a spline that the table calls for.
import { sortedNumbers, sum, tabulate } from '../../common/arrays';
import { bestCurve, type Curve } from '../../model/choice/curves';
import { transformedColumns, type Columns } from '../../model/choice/effects';
import { roughlyLevelled } from '../../model/choice/subjects';
import { columnOf, createDatasetToFit } from '../../model/data/dataset';
import { profileColumn } from '../../model/data/scaling';
import type { Transformation } from '../../model/data/transforms';
import { combined } from '../../model/maths/weighted';
import { fewestRowsFor } from '../request/sides';
import { tooFewRows, type Refusal } from './refusals';
import { lineValuesOf, scaledMeasurements, subjectsIn, type UsableColumns } from './usable-columns';

/** A row that lacks a curved covariate says nothing about the line. So a curve is not chosen where more than this share do. */
const MOST_GAPS = 0.05;
/** Nor one that would have fewer rows than this for each of its coefficients. */
const ROWS_PER_COEFFICIENT = 10;

export interface Curvature {
  /** Per covariate, its highest power. */
  readonly degrees?: readonly number[];
  readonly spline?: Curve;
}

export function curvatureOf(usable: UsableColumns, transformations: readonly Transformation[]): Curvature | Refusal {
  const { options, dimensions, profiles, table } = usable;
  const { covariates, responses, terms } = dimensions;
  // A polynomial through every distinct value leaves nothing for a higher power to do.
  const limits = profiles.slice(0, covariates).map(({ distinctValues }) => (responses > 0 ? distinctValues - 1 : 1));
  if (options.degree !== 'auto') {
    const degrees = limits.map((limit) => Math.min(limit, Number(options.degree)));
    const needed = fewestRowsFor({ ...dimensions, terms: terms + sum(degrees) - covariates }, options);
    return options.degree > 1 ? (tooFewRows(usable, needed, `a curve of degree ${options.degree}`) ?? { degrees }) : {};
  }
  const values = lineValuesOf(usable);
  const plain = dimensions.distribution ? profiles.with(covariates, profileColumn(values[covariates])) : profiles;
  const all = transformedColumns(values, transformations, plain);
  const part = (from: number, to?: number): Columns => ({
    values: all.values.slice(from, to),
    profiles: all.profiles.slice(from, to),
  });
  const rows = table.lines.length;
  const affordable = limits.map((limit, column) =>
    sortedNumbers(all.values[column]).length < (1 - MOST_GAPS) * rows
      ? 0
      : Math.min(limit - 1, Math.floor(rows / ROWS_PER_COEFFICIENT) - covariates - terms - 1),
  );
  return responses > 0
    ? { spline: bestCurve(part(0, covariates), withoutLevels(usable, transformations) ?? part(covariates), affordable) }
    : {};
}

/** The responses less their subjects' levels, which would hide a curve or feign one. */
function withoutLevels(usable: UsableColumns, transformations: readonly Transformation[]): Columns | undefined {
  const { covariates, responses } = usable.dimensions;
  const subjects = usable.options.subjectLevels && subjectsIn(usable);
  if (!subjects) return undefined;
  const scaled = scaledMeasurements(usable, transformations);
  const data = createDatasetToFit(scaled.values, scaled.profiles, { subjects, exposures: usable.exposures });
  const { levels, line } = roughlyLevelled(data, covariates);
  const values = tabulate(responses, (target) => {
    const coefficients = line.map((row) => row[target]);
    const explained = combined(levels.slice(0, covariates), coefficients, data.rows);
    return columnOf(data, covariates + target).map(
      (value, row) => value - levels[covariates + target][row] + explained[row],
    );
  });
  return { values, profiles: values.map((own) => profileColumn(own)) };
}
