// Puts a plan's columns into a frame, and into a dataset that can be fitted.
import { tabulate } from '../../common/arrays';
import { sharedEffects, transformedColumns } from '../../model/choice/effects';
import { withFormulaFloors } from '../../model/choice/formula';
import { createDatasetToFit, type Dataset, type KnownGroups } from '../../model/data/dataset';
import { usualDecimals } from '../../model/data/rounding';
import type { ColumnProfile } from '../../model/data/scaling';
import { hasZeros } from '../../model/data/transforms';
import { referenceTo } from '../../table/columns/references';
import type { Plan } from '../choosing/plan';
import { termColumns } from '../columns/predictors';
import { inDatasetOrder, scalingsOf, type ColumnReport, type Frame } from './frame';

export function frameOf(
  plan: Plan,
  known: KnownGroups | undefined,
): { frame: Frame; data: Dataset; profiles: readonly ColumnProfile[] } {
  const { table, codes, dimensions, transformations } = plan;
  const values = transformations.map((_, column) => table.columns[column].values);
  const measurements = transformedColumns(values, transformations, plan.profiles);
  const terms = termColumns(plan.predictors);
  const effects = sharedEffects(terms, measurements);
  const columns = measurements.profiles.map(({ centre, scale }, index): ColumnReport => {
    const { name, isDate, position, unit } = table.columns[index];
    const missingCodes = codes[index].values.length > 0 ? codes[index].values : undefined;
    const reference = referenceTo(table.headings, table.headings[position]);
    return {
      name,
      reference,
      isDate,
      centre,
      scale,
      decimals: usualDecimals(values[index]),
      hasZeros: hasZeros(values[index]) || undefined,
      unit,
      missingCodes,
      ...transformations[index],
    };
  });
  const predictors = plan.predictors.map(({ predictor }) => ({
    ...predictor,
    terms: predictor.terms.map((term) => ({ ...term, effects: effects.shift() ?? [] })),
  }));
  const names = columns.map(({ name }) => name);
  const frame = {
    responses: names.slice(dimensions.covariates),
    covariates: names.slice(0, dimensions.covariates),
    columns,
    predictors: predictors.length > 0 ? predictors : undefined,
  };
  const scalings = scalingsOf(frame);
  const profiles = inDatasetOrder(frame, measurements.profiles, terms.profiles).map((profile, column) => ({
    ...profile,
    ...scalings[column],
  }));
  const rounded = createDatasetToFit(inDatasetOrder(frame, values, terms.values), profiles, known);
  const data = withFormulaFloors(rounded, profiles, dimensions.covariates + dimensions.terms);
  return {
    frame,
    data: { ...data, terms: tabulate(dimensions.terms, (term) => dimensions.covariates + term) },
    profiles: measurements.profiles,
  };
}
