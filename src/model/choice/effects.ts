// What predictors do to the measurements. One robust regression takes all the measurements at once: with
// weights of its own for each, a sum or a product among them would no longer hold once the effects are out.
import { countWhere, indices, sum } from '../../common/arrays';
import { createDatasetToFit } from '../data/dataset';
import { sampleColumns } from '../data/sample';
import { profileColumn, type ColumnProfile } from '../data/scaling';
import { isTransformed, withoutImpossible, type Transformation } from '../data/transforms';
import type { Rows } from '../maths/matrices';
import { selectForward, termPenalty } from '../mixture/term-selection';
import { choosingRows, fitOneGroup, type OneGroup } from './one-group';

/** Columns with their profiles. */
export interface Columns {
  readonly values: readonly Float64Array[];
  readonly profiles: readonly ColumnProfile[];
}

/** One way to use a column as a predictor. Of those with the same `source`, at most one is chosen. */
export interface PredictorOption extends Columns {
  readonly source: number;
}

const ESTIMATING_ROWS = 20_000;
const MOST_TERMS = 50;
const ROWS_PER_TERM = 5;

/** Per term, its effect on each measurement, in transformed units. */
export function sharedEffects(terms: Columns, measurements: Columns): Rows {
  if (terms.values.length === 0) return [];
  const found = regress(sampled([terms, measurements], ESTIMATING_ROWS));
  return terms.profiles.map((term, index) =>
    measurements.profiles.map(
      ({ scale }, column) => ((found?.block.coefficients[1 + index][column] ?? 0) * scale) / term.scale,
    ),
  );
}

/** The positions of the options that raise the criterion, beside the terms that are `given`. */
export function choosePredictors(options: readonly PredictorOption[], given: Columns, measurements: Columns): number[] {
  if (options.length === 0) return [];
  const count = choosingRows(measurements.values.length);
  const [measured, always, ...optional] = sampled([measurements, given, ...options], count);
  const [rows, width] = [measured.values[0].length, measured.values.length];
  const fewest = Math.min(...measured.values.map((values) => countWhere(rows, (row) => !Number.isNaN(values[row]))));
  const room = Math.min(MOST_TERMS, (fewest - 2 * (width + 1)) / ROWS_PER_TERM);
  const termsOf = (chosen: readonly number[]): number => sum(chosen.map((option) => optional[option].values.length));
  const fits = new Map<string, OneGroup | undefined>();
  const scoreOf = (chosen: readonly number[]): number => {
    const terms = termsOf(chosen);
    const isTwice = new Set(chosen.map((option) => options[option].source)).size < chosen.length;
    if (isTwice || (terms > 0 && terms + always.values.length > room)) return -Infinity;
    // A term is one parameter for BIC, however many measurements it bears on, and gains 1 in each by chance. In a short table it gains more.
    const inflation = rows / Math.max(1, rows - width - terms - 1);
    const parts = [always, ...chosen.map((option) => optional[option]), measured];
    // The fit with no option runs twice, so that no option is credited with what it had left to gain.
    const found = regress(parts, chosen.length > 0 ? fits.get(chosen.slice(0, -1).join()) : regress(parts));
    fits.set(chosen.join(), found);
    const logLikelihood = found?.logLikelihood ?? -Infinity;
    return logLikelihood - termPenalty(chosen.length, terms * inflation, rows) - terms * width * inflation;
  };
  return selectForward(indices(options.length), scoreOf).sort((left, right) => left - right);
}

export function sampled(parts: readonly Columns[], rows?: number): Columns[] {
  const columns = parts.flatMap(({ values }) => values);
  const sample = sampleColumns(columns, rows);
  return parts.map(({ profiles }) => ({ profiles, values: sample.splice(0, profiles.length) }));
}

/** The last part on the others. */
export function regress(parts: readonly Columns[], nested?: OneGroup): OneGroup | undefined {
  const data = createDatasetToFit(
    parts.flatMap(({ values }) => values),
    parts.flatMap(({ profiles }) => profiles),
  );
  return fitOneGroup(data, data.columns - parts[parts.length - 1].values.length, { nested });
}

/** The measurements on their scales, with a gap for each value that a scale cannot take. */
export function transformedColumns(
  values: readonly Float64Array[],
  transformations: readonly Transformation[],
  plain: readonly ColumnProfile[],
): Columns {
  return {
    values: values.map((cells, column) => withoutImpossible(cells, transformations[column])),
    profiles: values.map((cells, column) =>
      isTransformed(transformations[column]) ? profileColumn(cells, transformations[column]) : plain[column],
    ),
  };
}
